#include "io/deck/mistakes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "io/deck/text.h"

enum { room_for_last_line = 64 };

mf_phrase mf_deck_place_describe(mf_deck_place place) {
  mf_phrase phrase = {0};
  mf_phrase_append(&phrase, "%.300s", place.source);
  if (place.line > 0)
    mf_phrase_append(&phrase, ":%d", place.line);
  if (place.key && *place.key)
    mf_phrase_append(&phrase, ": %.80s", place.key);
  return phrase;
}

void mf_deck_mistakes_add(mf_deck_mistakes *mistakes, mf_deck_place place, const char *format,
                          ...) {
  char line[2048];
  const int start = snprintf(line, sizeof line, "%s: ", mf_deck_place_describe(place).text);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line + start, sizeof line - (size_t)start, format, arguments);
  va_end(arguments);
  mf_text_make_printable(line);

  mf_error *list = &mistakes->list;
  mistakes->count++;
  if (strlen(list->text) + strlen(line) + room_for_last_line > sizeof list->text)
    return;
  mf_error_set(list, MF_BAD_INPUT, "%s%s%s", list->text, mistakes->listed ? "\n" : "", line);
  mistakes->listed++;
}

mf_status mf_deck_mistakes_report(const mf_deck_mistakes *mistakes, mf_error *error) {
  if (mistakes->count == 0)
    return MF_OK;
  *error = mistakes->list;
  if (mistakes->count > mistakes->listed)
    mf_error_set(error, MF_BAD_INPUT, "%s\nand at least %d more", error->text,
                 mistakes->count - mistakes->listed);
  return MF_BAD_INPUT;
}
