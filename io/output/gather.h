// Brings the values of macro-elements, or of sides, together in the order of the whole mesh, in
// chunks of a few megabytes. So each write is long, and no rank holds the whole. Private to
// io/output.
#ifndef MF_OUTPUT_GATHER_H
#define MF_OUTPUT_GATHER_H

#include "io/output/types.h"

enum { MF_CHUNK_BYTES = 1 << 21 }; // unless one element has more

// Consecutive elements.
typedef struct {
  mf_global first;
  int count;
  double **values; // [element - first]; the writer may change them
  int *sizes;      // likewise: how many each has
} mf_chunk;

// An element's `place` is among those that this rank holds, of which each is on one rank.
typedef struct {
  mf_holdings holdings;
  bool is_shared; // any rank may get chunks; else rank 0 gets them all, in turn
  void *context;
  int (*size)(void *context, int place);
  void (*get)(void *context, int place, double *values); // once for each
  void (*write)(void *context, const mf_chunk *chunk);
} mf_gather;

// Collective. It can fail only for want of memory.
mf_status mf_gather_run(const mf_gather *gather, mf_error *error);

#endif
