// One layer of condensation: a macro-element's whole matrix in the state and its gradient is
// factored, by sparse LU or, with a single sub-element, as a dense matrix.
#ifndef MF_CONDENSATION_ONE_LAYER_H
#define MF_CONDENSATION_ONE_LAYER_H

#include "components/base/dense.h"
#include "components/condensation/solvers.h"
#include "components/hdg/space.h"
#include "components/linearization/jacobian.h"

typedef struct mf_one_layer mf_one_layer;

// Null if there is no memory.
mf_one_layer *mf_one_layer_create(const mf_space *space, const mf_local_lu *lu,
                                  mf_precision precision);
void mf_one_layer_destroy(mf_one_layer *solver);

mf_status mf_one_layer_factor(mf_one_layer *solver, const mf_macro *macro,
                              const mf_jacobian *jacobian, mf_error *error);

// The change of the state, in units of space->units, for weighted equations b of the nodes. The
// equations of the gradient are linear and always hold.
void mf_one_layer_solve(const mf_one_layer *solver, const mf_macro *macro, const double *b,
                        double *x);

#endif
