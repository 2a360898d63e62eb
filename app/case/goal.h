// The deck's goal, as the solver takes it.
#ifndef MF_APP_GOAL_H
#define MF_APP_GOAL_H

#include "app/case/case.h"

// It points into the case.
mf_goal mf_case_goal(const mf_case *flow);

// A case that adapts towards a goal takes a higher degree, if its subdivisions allow that.
void mf_case_inherit_degree(mf_case *flow, int degree);

#endif
