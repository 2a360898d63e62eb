#include "components/base/index.h"

#include <stdlib.h>

int mf_index_compare(const void *left, const void *right) {
  const mf_global a = *(const mf_global *)left, b = *(const mf_global *)right;
  return (a > b) - (a < b);
}

size_t mf_indices_sort(mf_global *indices, size_t count) {
  size_t kept = 0;
  qsort(indices, count, sizeof *indices, mf_index_compare);
  for (size_t i = 0; i < count; i++)
    if (kept == 0 || indices[i] != indices[kept - 1])
      indices[kept++] = indices[i];
  return kept;
}

int mf_indices_find(mf_indices ascending, mf_global index) {
  const mf_global *found =
      bsearch(&index, ascending.at, ascending.count, sizeof index, mf_index_compare);
  return found ? (int)(found - ascending.at) : -1;
}
