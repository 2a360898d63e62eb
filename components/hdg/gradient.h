// For kernels: the gradient of a field, by the tables of lifting.h and single_lifting.h.
#ifndef MF_HDG_GRADIENT_H
#define MF_HDG_GRADIENT_H

#include "components/hdg/macro_state.h"

// Either field may be null, for zero.
void mf_lifting_apply(const mf_macro *macro, const mf_conserved *nodes, const mf_conserved *traces,
                      mf_nodal_tensor *gradient);

// In single precision. Each sets the gradient for one of the two fields, the other being zero.
void mf_single_lifting_from_nodes(const mf_macro *macro, const mf_conserved *nodes,
                                  mf_nodal_tensor *gradient);
void mf_single_lifting_from_traces(const mf_macro *macro, const mf_conserved *traces,
                                   mf_nodal_tensor *gradient);

#endif
