// An array as long as the whole mesh, of which each rank holds an equal run. Through it ranks learn
// of each other's elements, though none knows which rank has which.
#ifndef MF_BASE_SPREAD_H
#define MF_BASE_SPREAD_H

#include "components/base/comm.h"
#include "components/base/index.h"

typedef struct {
  const mf_comm *comm;
  mf_global span;  // of a rank's run, unless the array ends before
  mf_global first; // of this rank's
  int count;
  size_t size;   // of an entry
  void *entries; // [count]; null if the pool has failed
} mf_spread;

mf_spread mf_spread_create(mf_pool *pool, const mf_comm *comm, mf_global length, size_t size);

// The rest is collective, and every index must lie within the array.

// Fills values[i] with the entry at wanted.at[i].
mf_status mf_spread_get(const mf_spread *spread, mf_indices wanted, void *values, mf_error *error);

typedef struct {
  const mf_comm *comm;
  mf_global length;
  mf_indices given; // those that this rank has values for
} mf_holdings;

// Fills found[i] with the value at wanted.at[i], of the lowest rank that gives one. Each value has
// `size` bytes.
mf_status mf_spread_pass(mf_holdings holdings, const void *values, size_t size, mf_indices wanted,
                         void *found, mf_error *error);

// Lays things end to end in the order of their indices, each of which one rank gives. Replaces
// their lengths[given] by their starts, and fills `total` on every rank.
mf_status mf_spread_line_up(mf_holdings holdings, mf_global *lengths, mf_global *total,
                            mf_error *error);

#endif
