// The deck's goal, as the solver takes it.
#ifndef MF_APP_GOAL_H
#define MF_APP_GOAL_H

#include "app/case/case.h"

// It points into the case, and into a part of its mesh.
mf_goal mf_case_goal(const mf_case *flow, const mf_part *part);

#endif
