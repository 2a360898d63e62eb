// The part of the lifting that acts on the nodes, in single precision. It is the largest product in
// the trace operator, where it follows an inverse that is no more accurate.
#ifndef MF_HDG_SINGLE_LIFTING_H
#define MF_HDG_SINGLE_LIFTING_H

#include "components/hdg/macro.h"

// From the lifting of the reference simplex. Null if the pool fails.
const float *mf_single_lifting_create(mf_pool *pool, const mf_reference *reference,
                                      const mf_pack *lifting);

// For a straight macro-element.
void mf_single_lifting_apply(const mf_macro *macro, const mf_conserved *nodes,
                             mf_nodal_tensor *gradient);

#endif
