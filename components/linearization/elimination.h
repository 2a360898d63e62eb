// The second layer of condensation: a macro-element's Jacobian with the gradient eliminated,
//   A_uu - A_uq A_qq^-1 A_qu,
// and likewise in the rows and columns of the traces. -A_qq^-1 A_qu is the lifting.
#ifndef MF_LINEARIZATION_ELIMINATION_H
#define MF_LINEARIZATION_ELIMINATION_H

#include "components/base/dense.h"
#include "components/hdg/space.h"
#include "components/linearization/jacobian.h"

// Rows and columns are [variable][node], followed by [side][variable][node of its face] if the
// matrix has room for them. Columns are in units of space->units, and all rows are weighted as the
// nodes' are.
void mf_eliminate_gradient(const mf_space *space, const mf_macro *macro,
                           const mf_jacobian *jacobian, mf_dense matrix);

#endif
