#include "io/deck/reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "io/deck/syntax.h"
#include "io/deck/tree.h"
#include "io/deck/values.h"

enum { most_mistakes = 200 }; // more than a message can hold

bool mf_reader_reject(mf_reader *reader, mf_deck_node *node, const char *format, ...) {
  char message[1024];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  mf_deck_mistakes_add(reader->mistakes, node->place, "%s", message);
  node->faulty = true;
  reader->faults++;
  return false;
}

bool mf_reader_reject_kind(mf_reader *reader, mf_deck_node *node, const char *what) {
  if (node->kind == MF_NODE_MAP && node->first && strchr(node->first->key, '?'))
    return mf_reader_reject(reader, node, MF_SYNTAX_QUOTE_CHOICE);
  if (node->kind != MF_NODE_SCALAR)
    return mf_reader_reject(reader, node, "expected %s, but found a %s", what,
                            node->kind == MF_NODE_MAP ? "map" : "list");
  if (!*node->text)
    return mf_reader_reject(reader, node, "expected %s, but found no value", what);
  return mf_reader_reject(reader, node, "expected %s, but found '%.60s'", what, node->text);
}

char *mf_reader_format(mf_reader *reader, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);
  char *text = MF_ALLOCATE(&reader->deck->pool, char, size);
  if (!text)
    return "";
  va_start(arguments, format);
  vsnprintf(text, size, format, arguments);
  va_end(arguments);
  return text;
}

static const char *join_keys(mf_reader *reader, const char *section, const char *name) {
  return mf_reader_format(reader, "%s%s%.64s", section, *section ? "." : "", name);
}

mf_item mf_item_entry(const mf_item *parent, mf_deck_node *node, int index) {
  const char *above = parent->node->place.key;
  node->place.key = node->key ? join_keys(parent->reader, above, node->key)
                              : mf_reader_format(parent->reader, "%s[%d]", above, index);
  return (mf_item){parent->reader, parent->key, node, NULL, index};
}

bool mf_item_is_readable(const mf_item *item) {
  mf_reader *reader = item->reader;
  item->node->faulty |= reader->mistakes->count > most_mistakes || reader->deck->pool.failed;
  reader->faults += item->node->faulty;
  return !item->node->faulty;
}

static mf_phrase key_names(const mf_section *section) {
  mf_phrase names = {0};
  for (const mf_deck_key *key = section->keys; key->name; key++)
    mf_phrase_list(&names, key->name);
  return names;
}

// Lists the sections under which a key of this name belongs.
static void find_homes(const mf_deck_key *parent, const char *name, mf_phrase *homes) {
  if (mf_section_find(parent->section, name))
    mf_phrase_list(homes, parent == &mf_deck_key_root ? "the top level" : parent->name);
  for (const mf_deck_key *key = parent->section->keys; key->name; key++)
    if (key->section)
      find_homes(key, name, homes);
}

// Returns the key that was probably meant, or null.
static const mf_deck_key *reject_unknown_key(const mf_item *section, const mf_deck_node *entry) {
  const mf_section *table = section->key->section;
  mf_suggestion suggestion = {.word = entry->key};
  for (const mf_deck_key *key = table->keys; key->name; key++)
    mf_suggestion_consider(&suggestion, key->name);
  mf_phrase homes = {0};
  find_homes(&mf_deck_key_root, entry->key, &homes);

  mf_phrase hint = {0};
  if (strpbrk(entry->key, ":="))
    mf_phrase_append(&hint, " (write key: value, with a space after the colon)");
  else if (*homes.text && !suggestion.best)
    mf_phrase_append(&hint, " (is it misplaced? It belongs under %s)", homes.text);
  else
    hint = mf_suggestion_phrase(&suggestion);
  mf_deck_node blamed = {.place = entry->place};
  blamed.place.key = section->node->place.key;
  mf_reader_reject(section->reader, &blamed, "unknown key '%.60s'%s; the keys here are %s",
                   entry->key, hint.text, key_names(table).text);
  return suggestion.best ? mf_section_find(table, suggestion.best) : NULL;
}

static bool is_left_out(const mf_deck_key *key, const mf_deck_node *node) {
  const bool may_be_blank =
      key->section || key->type == MF_KEY_CONSTANTS || key->type == MF_KEY_PAIRS;
  return mf_deck_node_is_null(node) || (may_be_blank && mf_deck_node_is_blank(node));
}

// Leaves each known key once, in the table's spelling. A misspelt key is read as the one suggested,
// so that the mistakes within it are found too, and that key is not reported as missing.
static void sort_out_keys(const mf_item *section) {
  mf_deck_node *map = section->node;
  mf_deck_node unknown = {0};
  for (mf_deck_node *entry = mf_deck_node_detach(map), *next = NULL; entry; entry = next) {
    next = entry->next;
    const mf_deck_key *key = mf_section_find(section->key->section, entry->key);
    mf_deck_node *earlier = key ? mf_deck_node_find(map, key->name) : NULL;
    if (earlier) {
      entry->place.key = map->place.key;
      mf_reader_reject(section->reader, entry, "the key '%s' is given twice, first on line %d",
                       key->name, earlier->place.line);
    } else if (key) {
      entry->key = key->name;
      mf_deck_node_append(map, entry);
    } else if (section->key != &mf_deck_key_root || strncmp(entry->key, "x-", 2) != 0)
      mf_deck_node_append(&unknown, entry);
  }
  for (mf_deck_node *entry = unknown.first, *next = NULL; entry; entry = next) {
    next = entry->next;
    const mf_deck_key *key = reject_unknown_key(section, entry);
    if (key && !mf_deck_node_find(map, key->name)) {
      entry->key = key->name;
      entry->faulty |= entry->kind == MF_NODE_SCALAR;
      mf_deck_node_append(map, entry);
    }
  }
}

static void read_entry(const mf_item *section, const mf_deck_key *key, mf_deck_node *node) {
  node->key = key->name;
  mf_deck_node_append(section->node, node);
  mf_item item = mf_item_entry(section, node, 0);
  item.key = key;
  item.target = (char *)section->target + key->offset;
  mf_item_read(&item);
}

void mf_item_assume(const mf_item *section, const char *name, mf_deck_node *value) {
  if (!value)
    return;
  value->place = section->node->place;
  value->place.given = false;
  read_entry(section, mf_section_find(section->key->section, name), value);
}

// Gives a place to a value that is left out or faulty, and to all values within it.
static void place_absent(mf_reader *reader, const mf_deck_key *key, char *section,
                         mf_deck_place place) {
  if (key->type < MF_KEY_OPTIONAL)
    return;
  place.key = join_keys(reader, place.key, key->name);
  place.given = false;
  memcpy(section + key->offset, &place, sizeof place);
  if (key->section && key->type != MF_KEY_LIST)
    for (const mf_deck_key *inner = key->section->keys; inner->name; inner++)
      place_absent(reader, inner, section + key->offset, place);
}

static void read_absent(const mf_item *section, const mf_deck_key *key) {
  mf_reader *reader = section->reader;
  const mf_deck_place nowhere = {section->node->place.source, .key = ""};
  const bool required =
      key->required && !(key->follows_freestream && reader->deck->freestream.place.given);
  if (required && key->choices)
    mf_reader_reject(reader, section->node, "'%s' is missing; the choices are %s", key->name,
                     mf_choice_list(key->choices).text);
  else if (required)
    mf_reader_reject(reader, section->node, "'%s' is missing: %s", key->name, key->help);
  else if (key->fallback)
    mf_item_assume(section, key->name,
                   mf_tree_parse(key->fallback, nowhere, &reader->deck->pool, reader->mistakes));
}

// Takes the entry with this key out of `entries`.
static mf_deck_node *take_entry(mf_deck_node **entries, const mf_deck_key *key) {
  while (*entries && (*entries)->key != key->name)
    entries = &(*entries)->next;
  mf_deck_node *entry = *entries;
  if (entry)
    *entries = entry->next;
  return entry;
}

static void sort_as_table(mf_deck_node *map, const mf_section *section) {
  mf_deck_node *entries = mf_deck_node_detach(map);
  for (const mf_deck_key *key = section->keys; key->name; key++) {
    mf_deck_node *entry = take_entry(&entries, key);
    if (entry)
      mf_deck_node_append(map, entry);
  }
}

static void read_section(const mf_item *item) {
  const mf_section *section = item->key->section;
  if (item->node->kind != MF_NODE_MAP) {
    mf_phrase what = {0};
    mf_phrase_append(&what, "a map of key: value, with keys from %s", key_names(section).text);
    mf_reader_reject_kind(item->reader, item->node, what.text);
    return;
  }
  sort_out_keys(item);
  mf_deck_node *entries = mf_deck_node_detach(item->node);
  for (const mf_deck_key *key = section->keys; key->name; key++) {
    place_absent(item->reader, key, item->target, item->node->place);
    if (key->prepare)
      key->prepare(item);
    mf_deck_node *entry = take_entry(&entries, key);
    if (entry && !is_left_out(key, entry))
      read_entry(item, key, entry);
    else
      read_absent(item, key);
  }
  if (section->finish && !item->reader->deck->pool.failed)
    section->finish(item);
  sort_as_table(item->node, section); // the rules may have added defaults
}

// An entry that is no map at all is dropped.
static void read_list(const mf_item *item) {
  mf_pool *pool = &item->reader->deck->pool;
  if (item->node->kind != MF_NODE_LIST)
    mf_deck_node_wrap(pool, item->node);
  const size_t size = item->key->section->size;
  struct {
    mf_deck_place place;
    int count;
    char *items;
  } list = {item->node->place, 0, mf_pool_allocate(pool, (size_t)item->node->count, size)};
  if (pool->failed)
    return;
  int index = 0;
  for (mf_deck_node *node = item->node->first; node; node = node->next) {
    mf_item entry = mf_item_entry(item, node, index++);
    if (!mf_item_is_readable(&entry))
      continue;
    entry.target = list.items + (size_t)list.count * size;
    memcpy(entry.target, &node->place, sizeof node->place);
    read_section(&entry);
    list.count += node->kind == MF_NODE_MAP;
  }
  memcpy(item->target, &list, sizeof list);
}

void mf_item_read(const mf_item *item) {
  if (!mf_item_is_readable(item))
    return;
  const mf_deck_key *key = item->key;
  const int faults = item->reader->faults;
  if (key->type >= MF_KEY_OPTIONAL && key != &mf_deck_key_root)
    memcpy(item->target, &item->node->place, sizeof item->node->place);
  if (key->type == MF_KEY_LIST)
    read_list(item);
  else if (key->type == MF_KEY_SECTION || (key->section && item->node->kind == MF_NODE_MAP))
    read_section(item);
  else
    mf_value_read(item);
  item->node->faulty |= item->reader->faults > faults;
}
