// Products of a vector with a matrix of few columns, a pack of rows at a time. They are inlined so
// that a caller can compile the sizes in.
#ifndef MF_BASE_NARROW_H
#define MF_BASE_NARROW_H

#include "components/base/dense.h"
#include "components/base/lanes.h"

// Of the rows from `first` on. Past the last it repeats that.
MF_INLINE mf_pack mf_narrow_products(mf_dense a, int first, const double *x) {
  const size_t stride = mf_dense_bytes(a.precision, 1, a.stride);
  const char *rows = (const char *)a.data + first * stride;
  const int count = a.rows - first;
  mf_pack sums[MF_LANES] = {0};
  for (int j = 0; j < a.columns; j += MF_LANES, rows += mf_dense_bytes(a.precision, 1, MF_LANES)) {
    const mf_pack part = mf_load_first(x + j, MF_DOUBLE, a.columns - j);
#pragma GCC unroll 8
    for (int i = 0; i < MF_LANES; i++)
      sums[i] += part * mf_load_first(rows + (i < count ? i : count - 1) * stride, a.precision,
                                      a.columns - j);
  }
  return mf_lane_sums(sums);
}

// A whole pack is stored without a mask, so that the next load of it need not wait.
MF_INLINE void mf_narrow_store(double *y, int count, mf_pack values) {
  if (count >= MF_LANES)
    memcpy(y, &values, sizeof values);
  else
    mf_store_first(y, MF_DOUBLE, count, values);
}

#endif
