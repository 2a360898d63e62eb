#include "components/mesh/table.h"

#include <stdlib.h>
#include <string.h>

// The value follows it. Links count entries from 1, so that 0 ends a chain.
typedef struct {
  mf_key key;
  size_t next;
} entry;

static void order(mf_global *larger, mf_global *smaller) {
  const mf_global a = *larger, b = *smaller;
  *larger = a > b ? a : b;
  *smaller = a > b ? b : a;
}

mf_key mf_key_of(mf_global a, mf_global b, mf_global c) {
  order(&a, &b);
  order(&b, &c);
  order(&a, &b);
  return (mf_key){{a, b, c}};
}

static size_t stride(const mf_table *table) {
  return sizeof(entry) + (table->value_size + sizeof(size_t) - 1) / sizeof(size_t) * sizeof(size_t);
}

static entry *entry_at(const mf_table *table, size_t link) {
  return (entry *)(table->entries + (link - 1) * stride(table));
}

// Linear on purpose: neighbours in a well numbered mesh then share cache lines.
static size_t *head_of(const mf_table *table, mf_key key) {
  const uint64_t hash = (uint64_t)key.at[0] * 17 + (uint64_t)key.at[1] * 5 + (uint64_t)key.at[2];
  return &table->heads[hash % table->capacity];
}

static void chain(mf_table *table, size_t link) {
  entry *item = entry_at(table, link);
  size_t *head = head_of(table, item->key);
  item->next = *head;
  *head = link;
}

static bool grow(mf_table *table) {
  const size_t capacity = table->capacity ? 2 * table->capacity + 1 : 61;
  char *entries = realloc(table->entries, capacity * stride(table));
  if (!entries)
    return false;
  table->entries = entries;
  size_t *heads = calloc(capacity, sizeof *heads);
  if (!heads)
    return false;
  free(table->heads);
  table->heads = heads;
  table->capacity = capacity;
  for (size_t link = 1; link <= table->count; link++)
    chain(table, link);
  return true;
}

void *mf_table_find(const mf_table *table, mf_key key) {
  if (table->capacity == 0)
    return NULL;
  for (size_t link = *head_of(table, key); link;) {
    entry *item = entry_at(table, link);
    if (memcmp(&item->key, &key, sizeof key) == 0)
      return item + 1;
    link = item->next;
  }
  return NULL;
}

void *mf_table_insert(mf_table *table, mf_key key, const void *initial) {
  void *value = mf_table_find(table, key);
  if (value)
    return value;
  if (table->count == table->capacity && !grow(table))
    return NULL;
  entry *item = entry_at(table, ++table->count);
  item->key = key;
  chain(table, table->count);
  return memcpy(item + 1, initial, table->value_size);
}

mf_key mf_table_key(const mf_table *table, size_t index) {
  return entry_at(table, index + 1)->key;
}

void *mf_table_value(const mf_table *table, size_t index) {
  return entry_at(table, index + 1) + 1;
}

size_t mf_table_index(const mf_table *table, const void *value) {
  return (size_t)((const char *)value - sizeof(entry) - table->entries) / stride(table);
}

void mf_table_clear(mf_table *table) {
  free(table->heads);
  free(table->entries);
  *table = (mf_table){.value_size = table->value_size};
}
