// The sparse Jacobian of one macro-element's equations by its nodes, their gradient and its traces.
// Rows and columns count the nodes and then the trace nodes.
#ifndef MF_LINEARIZATION_JACOBIAN_H
#define MF_LINEARIZATION_JACOBIAN_H

#include "components/linearization/side_matrices.h"

// An entry is [part][equation][variable]. Part 0 is by the state or the trace, and in a node's
// column part 1 + k is by the gradient along x_k. Euler flow has no such parts.
enum { MF_PART = MF_VARIABLES * MF_VARIABLES, MF_MAX_PARTS = 4 };

typedef struct {
  int size;    // rows and columns
  int parts;   // of an entry in a node's column
  int *places; // [row][column]: where the entry starts in `entries`, or -1 if it is zero
  double *entries;
  int used;
  // Work space, with the points of one sub-element or facet as rows.
  double *pointwise, *weighted;
  double *supg_points, *supg_nodes;
  mf_pack *gradients;
} mf_jacobian;

mf_jacobian mf_jacobian_create(mf_pool *pool, mf_extent most);

// The side matrices are those of the same state.
void mf_jacobian_assemble(mf_jacobian *jacobian, const mf_macro *macro, const mf_macro_state *state,
                          const mf_side_matrices *sides);

static inline const double *mf_jacobian_find(const mf_jacobian *jacobian, int row, int column) {
  const int place = jacobian->places[row * jacobian->size + column];
  return place < 0 ? NULL : jacobian->entries + place;
}

#endif
