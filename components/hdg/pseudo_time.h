// The terms that a step in pseudo-time adds to the Jacobian, applied to an update.
#ifndef MF_HDG_PSEUDO_TIME_H
#define MF_HDG_PSEUDO_TIME_H

#include "components/hdg/space.h"

// Collective. The product is laid out and weighted as a residual. `steps` is [macro].
void mf_pseudo_time_apply(const mf_space *space, const mf_pseudo_step *steps, const double *update,
                          double *product);

#endif
