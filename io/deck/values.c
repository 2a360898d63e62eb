#include "io/deck/values.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "io/deck/text.h"

// Null after a mistake.
static const char *read_text(const mf_item *item, const char *what) {
  if (!mf_item_is_readable(item))
    return NULL;
  if (item->node->kind == MF_NODE_SCALAR && *item->node->text)
    return item->node->text;
  mf_reader_reject_kind(item->reader, item->node, what);
  return NULL;
}

// Respells a boolean as "true" or "false". Returns whether the node is one.
static bool respell_boolean(mf_deck_node *node) {
  static const char *const words[] = {"false", "true", "no", "yes", "off",
                                      "on",    "n",    "y",  "0",   "1"};
  for (size_t i = 0; i < sizeof words / sizeof *words; i++)
    if (mf_spelling_same_but_case(node->text, words[i])) {
      node->text = words[i % 2];
      node->quoted = false;
      return true;
    }
  return false;
}

static void read_boolean(const mf_item *item, bool *value) {
  if (respell_boolean(item->node))
    *value = strcmp(item->node->text, "true") == 0;
  else
    mf_reader_reject_kind(item->reader, item->node, "true or false");
}

static void read_choice(const mf_item *item) {
  mf_deck_node *node = item->node;
  mf_suggestion suggestion = {.word = node->text};
  for (const mf_choice *choice = item->key->choices; choice->name; choice++) {
    if (mf_spelling_same(node->text, choice->name)) {
      memcpy(item->target, &choice->value, sizeof choice->value);
      node->text = choice->name;
      node->quoted = false;
      return;
    }
    mf_suggestion_consider(&suggestion, choice->name);
  }
  const mf_phrase names = mf_choice_list(item->key->choices);
  if (read_text(item, mf_reader_format(item->reader, "one of %s", names.text)))
    mf_reader_reject(item->reader, node, "unknown choice '%.60s'%s; the choices are %s", node->text,
                     mf_suggestion_phrase(&suggestion).text, names.text);
}

static void read_path(const mf_item *item, mf_deck_path *path) {
  mf_reader *reader = item->reader;
  const char *text = read_text(item, "a path");
  if (!text)
    return;
  const char *home = getenv("HOME");
  if (home && strncmp(text, "~/", 2) == 0)
    path->path = mf_reader_format(reader, "%s%s", home, text + 1);
  else if (*text == '/' || !item->node->place.given)
    path->path = text;
  else
    path->path = mf_reader_format(reader, "%s%s", reader->directory, text);

  char current[PATH_MAX];
  const bool relative = *path->path != '/' && getcwd(current, sizeof current);
  char *absolute = relative ? mf_reader_format(reader, "%s/%s", current, path->path)
                            : mf_reader_format(reader, "%s", path->path);
  mf_text_make_printable(absolute);
  item->node->text = absolute;
  item->node->quoted = true;
}

static void read_names(const mf_item *item, mf_deck_names *names) {
  mf_pool *pool = &item->reader->deck->pool;
  if (item->node->kind != MF_NODE_LIST)
    mf_deck_node_wrap(pool, item->node);
  names->place = item->node->place;
  names->items = MF_ALLOCATE(pool, mf_deck_name, (size_t)item->node->count);
  if (pool->failed)
    return;
  if (item->node->count == 0)
    mf_reader_reject(item->reader, item->node, "the list is empty; it needs a name or an id");
  int index = 0;
  for (mf_deck_node *node = item->node->first; node; node = node->next) {
    const mf_item entry = mf_item_entry(item, node, index++);
    const char *text = read_text(&entry, "a name or an id");
    if (text)
      names->items[names->count++] = (mf_deck_name){node->place, text};
  }
}

static bool read_pair(const mf_item *item, mf_deck_names *pair) {
  if (!mf_item_is_readable(item))
    return false;
  if (item->node->kind != MF_NODE_LIST || item->node->count != 2)
    return mf_reader_reject(item->reader, item->node,
                            "a pair is two side sets, as in [[xmin, xmax], [ymin, ymax]]");
  *pair = (mf_deck_names){0};
  read_names(item, pair);
  if (pair->count == 2 && strcmp(pair->items[0].text, pair->items[1].text) == 0)
    return mf_reader_reject(item->reader, item->node, "'%.60s' cannot be periodic with itself",
                            pair->items[0].text);
  return pair->count == 2;
}

static void read_pairs(const mf_item *item, mf_deck_periodic *pairs) {
  mf_pool *pool = &item->reader->deck->pool;
  const mf_deck_node *first = item->node->first;
  if (item->node->kind != MF_NODE_LIST || (first && first->kind == MF_NODE_SCALAR))
    mf_deck_node_wrap(pool, item->node);
  pairs->items = MF_ALLOCATE(pool, mf_deck_names, (size_t)item->node->count);
  if (pool->failed)
    return;
  int index = 0;
  for (mf_deck_node *node = item->node->first; node; node = node->next) {
    const mf_item entry = mf_item_entry(item, node, index++);
    pairs->count += read_pair(&entry, &pairs->items[pairs->count]);
  }
}

void mf_value_read(const mf_item *item) {
  void *target = item->target;
  switch (item->key->type) {
  case MF_KEY_REAL:
    mf_numbers_read_real(item, target);
    break;
  case MF_KEY_OPTIONAL:
    mf_numbers_read_real(item, &((mf_deck_optional *)target)->value);
    break;
  case MF_KEY_VISCOSITY:
    mf_numbers_read_real(item, &((mf_deck_viscosity *)target)->value);
    break;
  case MF_KEY_INTEGER:
    mf_numbers_read_integer(item, target);
    break;
  case MF_KEY_FIELD:
  case MF_KEY_REGION:
    mf_numbers_read_field(item, target);
    break;
  case MF_KEY_VECTOR:
  case MF_KEY_COUNTS:
    mf_numbers_read_vector(item, target);
    break;
  case MF_KEY_VECTOR_FIELD:
    mf_numbers_read_vector_field(item, target);
    break;
  case MF_KEY_CONSTANTS:
    mf_numbers_read_constants(item, target);
    break;
  case MF_KEY_SUBDIVISIONS:
    mf_numbers_read_subdivisions(item, target);
    break;
  case MF_KEY_BOOLEAN:
    read_boolean(item, target);
    break;
  case MF_KEY_CURVE:
    read_boolean(item, &((mf_deck_curve *)target)->wanted);
    break;
  case MF_KEY_CHOICE:
    read_choice(item);
    break;
  case MF_KEY_SWITCH:
    respell_boolean(item->node);
    read_choice(item);
    break;
  case MF_KEY_TEXT:
    *(const char **)target = read_text(item, "a name");
    break;
  case MF_KEY_PATH:
    read_path(item, target);
    break;
  case MF_KEY_NAMES:
    read_names(item, target);
    break;
  case MF_KEY_PAIRS:
    read_pairs(item, target);
    break;
  default: // sections and their lists are the reader's
    break;
  }
}
