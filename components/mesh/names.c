#include "components/mesh/names.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "components/mesh/sets.h"

enum { max_compared = 64, max_listed_length = 2500 };

typedef struct {
  const char *start;
  size_t length;
} word;

// From the closest to the loosest.
typedef enum { exact, but_for_spaces, but_for_case, different } likeness;

mf_title mf_title_of(int64_t id, const char *name) {
  mf_title title;
  if (*name)
    snprintf(title.text, sizeof title.text, "\"%.256s\" (id %" PRId64 ")", name, id);
  else
    snprintf(title.text, sizeof title.text, "%" PRId64, id);
  return title;
}

static word trim(const char *text) {
  while (isspace((unsigned char)*text))
    text++;
  size_t length = strlen(text);
  while (length > 0 && isspace((unsigned char)text[length - 1]))
    length--;
  return (word){text, length};
}

// Lower case for ASCII, and for the accented letters of Latin-1 as UTF-8 has them.
static int folded(word text, size_t i) {
  const unsigned char byte = text.start[i];
  const bool accented = i > 0 && (unsigned char)text.start[i - 1] == 0xc3;
  const bool upper =
      accented ? byte >= 0x80 && byte <= 0x9e && byte != 0x97 : byte >= 'A' && byte <= 'Z';
  return upper ? byte + 0x20 : byte;
}

static likeness compare(const char *name, const char *query) {
  const word a = trim(name), b = trim(query);
  if (a.length == 0 || a.length != b.length)
    return different;
  if (memcmp(a.start, b.start, a.length) == 0)
    return strcmp(name, query) == 0 ? exact : but_for_spaces;
  for (size_t i = 0; i < a.length; i++)
    if (folded(a, i) != folded(b, i))
      return different;
  return but_for_case;
}

bool mf_names_agree(const char *a, const char *b) {
  return compare(a, b) != different;
}

// Skips `prefix` if the text starts with it.
static bool take_prefix(const char **text, const char *prefix) {
  const char *start = trim(*text).start;
  if (strncasecmp(start, prefix, strlen(prefix)) != 0)
    return false;
  *text = start + strlen(prefix);
  return true;
}

static bool is_id(const char *query, int64_t id) {
  char *end;
  take_prefix(&query, "id:");
  errno = 0;
  const long long value = strtoll(query, &end, 10);
  return end != query && errno == 0 && trim(end).length == 0 && value == id;
}

// Levenshtein's distance, regardless of case.
static size_t edits_between(word a, word b) {
  size_t row[max_compared + 1];
  b.length = b.length < max_compared ? b.length : max_compared;
  for (size_t j = 0; j <= b.length; j++)
    row[j] = j;
  for (size_t i = 0; i < a.length && i < max_compared; i++) {
    size_t diagonal = row[0]++;
    for (size_t j = 0; j < b.length; j++) {
      const size_t replace = diagonal + (folded(a, i) != folded(b, j));
      const size_t insert = 1 + (row[j] < row[j + 1] ? row[j] : row[j + 1]);
      diagonal = row[j + 1];
      row[j + 1] = replace < insert ? replace : insert;
    }
  }
  return row[b.length];
}

// Null if no name is near enough. A name that the mesher cut short is.
static const char *nearest_name(mf_choices choices, const char *query) {
  const word wanted = trim(query);
  const char *nearest = NULL;
  size_t fewest = wanted.length / 2 + 1;
  for (int i = 0; i < choices.count; i++) {
    const word name = trim(choices.labels[i].name);
    const size_t edits = edits_between(name, wanted);
    if (name.length > 0 && edits < fewest) {
      nearest = choices.labels[i].name;
      fewest = edits;
    }
  }
  return nearest;
}

static void append_list(const mf_label *labels, int count, const char *kind, mf_error *error) {
  mf_error_set(error, MF_BAD_INPUT, count ? "%s; the %ss are " : "%s; the mesh has no %ss",
               error->text, kind);
  for (int i = 0; i < count; i++) {
    if (strlen(error->text) > max_listed_length) {
      mf_error_set(error, MF_BAD_INPUT, "%s and %d more", error->text, count - i);
      return;
    }
    mf_error_set(error, MF_BAD_INPUT, "%s%s%s", error->text, i ? ", " : "",
                 mf_title_of(labels[i].id, labels[i].name).text);
  }
}

static mf_status refuse_unknown(mf_choices choices, const char *query, mf_error *error) {
  const char *nearest = nearest_name(choices, query);
  mf_error_set(error, MF_BAD_INPUT, "unknown %s \"%.256s\"", choices.kind, query);
  if (nearest)
    mf_error_set(error, MF_BAD_INPUT, "%s (did you mean \"%.256s\"?)", error->text, nearest);
  append_list(choices.labels, choices.main_count, choices.kind, error);
  if (choices.count > choices.main_count)
    append_list(choices.labels + choices.main_count, choices.count - choices.main_count, "node set",
                error);
  return MF_BAD_INPUT;
}

// Among labels `from` to `to`, the first two that the query may mean; -1 for none.
static void find_candidates(const mf_label *labels, int from, int to, const char *query,
                            int found[2]) {
  likeness closest = but_for_case;
  for (int i = from; i < to; i++)
    if (compare(labels[i].name, query) < closest)
      closest = compare(labels[i].name, query);
  found[0] = found[1] = -1;
  for (int i = from; i < to && found[1] < 0; i++)
    if (compare(labels[i].name, query) == closest || is_id(query, labels[i].id))
      found[found[0] >= 0] = i;
}

mf_status mf_choices_find(mf_choices choices, const char *query, int *index, mf_error *error) {
  int found[2];
  find_candidates(choices.labels, 0, choices.main_count, query, found);
  if (found[0] < 0) {
    const char *rest = query;
    take_prefix(&rest, "nodeset:");
    find_candidates(choices.labels, choices.main_count, choices.count, rest, found);
  }
  *index = found[0];
  if (found[0] < 0)
    return refuse_unknown(choices, query, error);
  if (found[1] < 0)
    return MF_OK;
  const mf_label a = choices.labels[found[0]], b = choices.labels[found[1]];
  const char *prefix = found[0] < choices.main_count ? "id:" : "nodeset:id:";
  return mf_error_set(error, MF_BAD_INPUT,
                      "%s \"%.256s\" is ambiguous: it may mean %s or %s; write %s%" PRId64
                      " or %s%" PRId64,
                      choices.kind, query, mf_title_of(a.id, a.name).text,
                      mf_title_of(b.id, b.name).text, prefix, a.id, prefix, b.id);
}
