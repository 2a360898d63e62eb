// The gradient q is linear in the state and the trace:  M q_k = W_k [u; trace].  The lifting is
// M^-1 W_k, a table [direction][column][MF_PACKS(nodes)] whose columns are the nodes and then the
// trace nodes. Straight macro-elements share that of the reference simplex.
#ifndef MF_HDG_LIFTING_H
#define MF_HDG_LIFTING_H

#include "components/hdg/macro.h"

// mass[node][node], by the rule of `basis`. With no mesh and no basis, by the equations' own rule.
void mf_lifting_mass(const mf_macro *macro, const mf_mesh *mesh, const mf_basis *basis,
                     double *mass);

// W transposed: weak[direction][column][node]
void mf_lifting_weak_gradient(const mf_macro *macro, double *weak);

// Null if the pool fails.
const mf_pack *mf_lifting_create(mf_pool *pool, const mf_macro *macro);

#endif
