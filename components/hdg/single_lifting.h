// The lifting of straight macro-elements in single precision. It is the largest product in the
// trace operator, where it meets an inverse that is no more accurate.
#ifndef MF_HDG_SINGLE_LIFTING_H
#define MF_HDG_SINGLE_LIFTING_H

#include "components/hdg/macro.h"

// From the lifting of the reference simplex. Null if the pool fails.
const float *mf_single_lifting_create(mf_pool *pool, const mf_reference *reference,
                                      const mf_pack *lifting);

// Each sets the gradient for one of the two fields, the other being zero.
void mf_single_lifting_from_nodes(const mf_macro *macro, const mf_conserved *nodes,
                                  mf_nodal_tensor *gradient);
void mf_single_lifting_from_traces(const mf_macro *macro, const mf_conserved *traces,
                                   mf_nodal_tensor *gradient);

#endif
