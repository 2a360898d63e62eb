// No polynomial stays positive while a face pours in many times what its macro-element holds. So
// before a flow with shocks starts, its steepest jumps between macro-elements are made into stairs.
#ifndef MF_SOLUTION_SMOOTHING_H
#define MF_SOLUTION_SMOOTHING_H

#include "components/hdg/space.h"

// Collective. Neighbours across such a jump take a little of each other's mean, until none is left.
// That keeps the totals. Each trace must be the mean of its two sides, and stays so.
mf_status mf_state_smooth(const mf_space *space, double *state, mf_error *error);

#endif
