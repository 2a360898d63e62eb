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

// Either field may be null, for zero.
void mf_lifting_apply(const mf_macro *macro, const mf_conserved *nodes, const mf_conserved *traces,
                      mf_nodal_tensor *gradient);

// This macro-element's lifting the other way round: rows[direction][node] of the node columns'
// packs, followed by those of the trace columns if they are wanted.
mf_rows mf_lifting_transpose(const mf_macro *macro, bool with_traces, mf_pack *rows);

#endif
