// The sparse Jacobian of one macro-element's equations by its nodes, their gradient and its traces.
// Rows and columns count the nodes and then the trace nodes.
#ifndef MF_LINEARIZATION_JACOBIAN_H
#define MF_LINEARIZATION_JACOBIAN_H

#include "components/base/precision.h"
#include "components/hdg/space.h"

// An entry is [part][equation][variable]. Part 0 is by the state or the trace, and in a node's
// column part 1 + k is by the gradient along x_k. Euler flow has no such parts.
typedef struct {
  int size;    // rows and columns
  int parts;   // of an entry in a node's column
  int *places; // [row][column]: where the entry starts in `entries`, or -1 if it is zero
  double *entries;
  int used;
  // Work space, with the points of one sub-element or facet as rows.
  double *pointwise, *weighted;
  double *supg_points, *supg_nodes;
  double *source_points;
  mf_pack *gradients;
  // And that of the elimination.
  mf_pack *lifting;
  void *terms;
} mf_jacobian;

mf_jacobian mf_jacobian_create(mf_pool *pool, mf_extent most);

static inline const double *mf_jacobian_find(const mf_jacobian *jacobian, int row, int column) {
  const int place = jacobian->places[row * jacobian->size + column];
  return place < 0 ? NULL : jacobian->entries + place;
}

#endif
