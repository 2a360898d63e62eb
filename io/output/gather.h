// Brings the values of all macro-elements to rank 0 in their global order, a few megabytes at a
// time, so that no rank ever holds the whole. Private to io/output.
#ifndef MF_OUTPUT_GATHER_H
#define MF_OUTPUT_GATHER_H

#include "io/output/types.h"

// Consecutive macro-elements.
typedef struct {
  mf_global first;
  int count;
  double *const *values; // [element - first]; the writer may change them
} mf_chunk;

typedef struct {
  const mf_comm *comm;
  mf_global element_count;
  const int *owners; // [element]
  mf_element_source source;
  void *context;                                    // of the two functions below
  size_t (*size)(void *context, mf_global element); // how many values it has; on every rank
  mf_status (*write)(void *context, const mf_chunk *chunk, mf_error *error); // on rank 0
} mf_gather;

// Collective. All ranks stop at the first failure. `status` is that of the caller's preparation on
// this rank: unless it is MF_OK everywhere, nothing is written.
mf_status mf_gather_run(const mf_gather *gather, mf_status status, mf_error *error);

#endif
