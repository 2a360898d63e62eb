#include "io/deck/spelling.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { longest_word = 32 };

static int lower(char c) {
  return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool same_without(const char *a, const char *b, const char *ignored) {
  for (;; a++, b++) {
    a += strspn(a, ignored);
    b += strspn(b, ignored);
    if (!*a || lower(*a) != lower(*b))
      return *a == *b;
  }
}

bool mf_spelling_same_but_case(const char *a, const char *b) {
  return same_without(a, b, "");
}

bool mf_spelling_has_word(const char *text, const char *word) {
  const char *const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
  while (*(text += strcspn(text, letters))) {
    const size_t length = strspn(text, letters);
    mf_phrase found = {0};
    mf_phrase_append(&found, "%.*s", (int)length, text);
    if (length == 1 ? strcmp(found.text, word) == 0 : mf_spelling_same_but_case(found.text, word))
      return true;
    text += length;
  }
  return false;
}

bool mf_spelling_same(const char *a, const char *b) {
  return same_without(a, b, " -_");
}

static int smaller(int a, int b) {
  return a < b ? a : b;
}

// The letters inserted, deleted or replaced, and the neighbours swapped, to turn a into b.
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
  int edits[longest_word + 1][longest_word + 1] = {{0}};
  for (int i = 0; i <= a_length; i++)
    for (int j = 0; j <= b_length; j++) {
      if (i == 0 || j == 0) {
        edits[i][j] = i + j;
        continue;
      }
      edits[i][j] = smaller(smaller(edits[i - 1][j], edits[i][j - 1]) + 1,
                            edits[i - 1][j - 1] + (lower(a[i - 1]) != lower(b[j - 1])));
      if (i > 1 && j > 1 && lower(a[i - 1]) == lower(b[j - 2]) &&
          lower(a[i - 2]) == lower(b[j - 1]))
        edits[i][j] = smaller(edits[i][j], edits[i - 2][j - 2] + 1);
    }
  return edits[a_length][b_length];
}

void mf_suggestion_consider(mf_suggestion *suggestion, const char *candidate) {
  const int typed = (int)strnlen(suggestion->word, longest_word + 1);
  const int meant = (int)strnlen(candidate, longest_word + 1);
  if (typed > longest_word || meant > longest_word)
    return;
  const int distance = edit_distance(suggestion->word, typed, candidate, meant);
  const bool abbreviated =
      typed >= 3 && distance == meant - typed && lower(*suggestion->word) == lower(*candidate);
  const bool close = abbreviated || 3 * distance <= (typed > meant ? typed : meant);
  if (close && (!suggestion->best || distance < suggestion->distance)) {
    suggestion->best = candidate;
    suggestion->distance = distance;
  }
}

void mf_phrase_append(mf_phrase *phrase, const char *format, ...) {
  const size_t used = strlen(phrase->text);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(phrase->text + used, sizeof phrase->text - used, format, arguments);
  va_end(arguments);
}

void mf_phrase_list(mf_phrase *phrase, const char *word) {
  mf_phrase_append(phrase, "%s%s", *phrase->text ? ", " : "", word);
}

mf_phrase mf_suggestion_phrase(const mf_suggestion *suggestion) {
  mf_phrase phrase = {0};
  if (suggestion->best)
    mf_phrase_append(&phrase, " (did you mean '%s'?)", suggestion->best);
  return phrase;
}
