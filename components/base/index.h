#ifndef MF_BASE_INDEX_H
#define MF_BASE_INDEX_H

#include <stddef.h>
#include <stdint.h>

// Counts from 0 over a mesh, which may be the whole. An index within a rank's solver or a
// macro-element is an int.
typedef int64_t mf_global;

typedef struct {
  int count;
  const mf_global *at;
} mf_indices;

// For qsort, of things that begin with an mf_global.
int mf_index_compare(const void *left, const void *right);

// Sorts them and drops those that repeat. Returns how many are left.
size_t mf_indices_sort(mf_global *indices, size_t count);

// The place of an index among ascending ones, or -1.
int mf_indices_find(mf_indices ascending, mf_global index);

#endif
