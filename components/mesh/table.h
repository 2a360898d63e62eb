// A hash table whose keys are sets of up to three indices: nodes, edges or faces.
#ifndef MF_MESH_TABLE_H
#define MF_MESH_TABLE_H

#include <stdbool.h>
#include <stddef.h>

#include "components/base/index.h"

typedef struct {
  mf_global at[3];
} mf_key;

// The same for any order of the indices. -1 stands for none.
mf_key mf_key_of(mf_global a, mf_global b, mf_global c);

// Starts as {.value_size = sizeof(value)}.
typedef struct {
  size_t value_size;
  size_t count, capacity;
  size_t *heads;
  char *entries;
} mf_table;

// Values stay in place until the next insertion. Null if the key is not there.
void *mf_table_find(const mf_table *table, mf_key key);

// The key's value, which is a copy of `initial` if the key is new. Null if memory has run out.
void *mf_table_insert(mf_table *table, mf_key key, const void *initial);

// The keys count from 0 in the order of their insertion.
mf_key mf_table_key(const mf_table *table, size_t index);
void *mf_table_value(const mf_table *table, size_t index);
size_t mf_table_index(const mf_table *table, const void *value);

// Leaves the table empty.
void mf_table_clear(mf_table *table);

#endif
