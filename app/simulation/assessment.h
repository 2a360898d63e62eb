// What the adjoint tells of a converged flow with a goal: the error, and where to refine.
#ifndef MF_APP_ASSESSMENT_H
#define MF_APP_ASSESSMENT_H

#include "app/simulation/simulation.h"

// Part of making a simulation. The caller looks at its pool.
void mf_assessment_allocate(mf_simulation *simulation);

static inline bool mf_assessment_is_due(const mf_simulation *simulation) {
  return mf_case_has_goal(simulation->flow) && simulation->steady.converged &&
         !simulation->assessment.is_known;
}

// Collective. Fills the assessment but for its sensitivities; the caller then marks it as known.
// The flow's factors make room for the adjoint's. To have no estimate is no failure, and is logged.
mf_status mf_assessment_make(mf_simulation *simulation, mf_error *error);

#endif
