// For kernels: the derivatives of one number by all that a macro-element's equations are evaluated
// from. They are gathered against the direction of evaluation: from the points to the nodes, and
// from the gradient to the state and the traces.
#ifndef MF_LINEARIZATION_PULLBACK_H
#define MF_LINEARIZATION_PULLBACK_H

#include "components/hdg/sides.h"
#include "components/linearization/side_matrices.h"

typedef struct {
  mf_local u;
  mf_nodal_tensor gradient;
} mf_pullback;

// At the points of a facet: [unknown][pack], with the unknowns of side_matrices.h.
typedef struct {
  mf_conserved by[MF_BY_GRADIENT + MF_DIMENSION][MF_MAX_FACET_PACKS];
} mf_facet_pullback;

MF_INLINE mf_pack mf_inner_product(mf_conserved a, mf_conserved b) {
  mf_pack sum = {0};
  MF_EACH (v, MF_VARIABLES)
    sum += a.at[v] * b.at[v];
  return sum;
}

void mf_pullback_clear(mf_pullback *sum, const mf_macro *macro);

void mf_pullback_add_facet(mf_pullback *sum, const mf_macro *macro, const mf_facet *facet,
                           const mf_facet_pullback *points);

// The transpose of the lifting. Adds what passes through the gradient to the traces' part, and to
// the nodes' if that is wanted.
void mf_pullback_fold_gradient(mf_pullback *sum, const mf_macro *macro, bool with_nodes);

#endif
