// The second layer of condensation: a macro-element's Jacobian with the gradient eliminated,
//   A_uu - A_uq A_qq^-1 A_qu,
// and likewise in the rows and columns of the traces. -A_qq^-1 A_qu is the lifting.
#ifndef MF_CONDENSATION_ELIMINATION_H
#define MF_CONDENSATION_ELIMINATION_H

#include "components/base/dense.h"
#include "components/hdg/space.h"
#include "components/linearization/jacobian.h"

// Work space for mf_eliminate_gradient.
mf_pack *mf_elimination_work(mf_pool *pool, const mf_space *space);

// Rows and columns are [variable][node], followed by [variable][trace node] if the matrix has room
// for them. Columns are in units of space->units, and all rows are weighted as the nodes' are.
void mf_eliminate_gradient(const mf_space *space, const mf_macro *macro,
                           const mf_jacobian *jacobian, mf_pack *work, mf_dense matrix);

#endif
