// The exchange of values on the faces between ranks. Such a face is on two ranks: one owns it, and
// on the other it is a ghost.
#ifndef MF_HDG_HALO_H
#define MF_HDG_HALO_H

#include "components/base/comm.h"
#include "components/base/pool.h"

// The faces shared with one rank, in the same order on both.
typedef struct {
  int rank, count;
  const int *faces;
} mf_neighbour;

typedef struct {
  const mf_comm *comm;
  int neighbour_count;
  const mf_neighbour *neighbours;
  int owned_count;       // faces from here on are ghosts
  const size_t *offsets; // [face + 1]: where its values are
  double *sent, *received;
} mf_halo;

typedef enum {
  MF_TO_GHOSTS, // which take the owner's values
  MF_TO_OWNERS, // which add the ghost's
  MF_TO_BOTH,   // each adds the other's
} mf_halo_direction;

// The same faces as `pattern`, with other values on them.
mf_halo mf_halo_create(mf_pool *pool, mf_halo pattern, const size_t *offsets);

// Collective. Values on shared faces are read by `start` and written by `finish`.
void mf_halo_start(const mf_halo *halo, mf_halo_direction direction, const double *values);
void mf_halo_finish(const mf_halo *halo, mf_halo_direction direction, double *values);
void mf_halo_exchange(const mf_halo *halo, mf_halo_direction direction, double *values);

#endif
