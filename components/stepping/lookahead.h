// A step sees boundary values and sources only at its stage times, and so does its error estimate.
// This samples them in between, and ends the step before what the stages would miss. All calls are
// collective.
#ifndef MF_STEPPING_LOOKAHEAD_H
#define MF_STEPPING_LOOKAHEAD_H

#include "components/hdg/space.h"
#include "components/stepping/tableau.h"

typedef struct mf_lookahead mf_lookahead;

typedef struct {
  double end, tolerance; // of the run, and of the error of its steps
  double briefest;       // no step is cut to less
} mf_lookahead_options;

// It lives in the pool, and is null if no data vary in time.
mf_status mf_lookahead_create(const mf_space *space, mf_lookahead_options options, mf_pool *pool,
                              mf_lookahead **lookahead, mf_error *error);

typedef struct {
  double start, end;
  double last_data; // the stages take their data from no later; before `end` if they jump there
  bool starts_with_jump;
} mf_step_plan;

static inline bool mf_step_ends_with_jump(const mf_step_plan *plan) {
  return plan->last_data < plan->end;
}

// Brings plan->end forward until the stages can follow the data, and fills in the rest.
mf_status mf_lookahead_plan(mf_lookahead *lookahead, const mf_tableau *tableau, mf_step_plan *plan,
                            mf_error *error);

#endif
