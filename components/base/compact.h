// A matrix in single precision, rewritten to take half the room and time: each entry is a
// 16-bit fraction of the largest in its row. That and the sums in single precision leave errors
// near 1e-5 of a row's largest term, which is enough for a preconditioner.
#ifndef MF_BASE_COMPACT_H
#define MF_BASE_COMPACT_H

#include "components/base/dense.h"

enum { MF_COMPACT_LEAST = 10, MF_COMPACT_MOST = 560 }; // rows, and columns

// A smaller matrix gains less than its conversion costs.
static inline bool mf_compact_pays(int rows, int columns) {
  enum { least = 20 };
  return rows >= least && columns >= least;
}

// To memory of mf_compact_bytes, and back. A view of that memory with the sizes of `a` is for
// mf_compact_apply.
size_t mf_compact_bytes(int rows, int columns);
void mf_compact_store(mf_dense a, void *compact);
void mf_compact_expand(const void *compact, mf_dense a);

// In place. `a` has its rows one after the other. Afterwards only mf_compact_apply may read it.
// `work` has as many bytes as the matrix.
void mf_compact_convert(mf_dense a, void *work);

// y += factor A x. As it ends, it asks for the memory at `next`.
void mf_compact_apply(mf_dense a, double factor, const double *x, double *y, const void *next);

#endif
