// The nonlinear solve of an implicit stage. One Jacobian serves many stages and steps: it is
// renewed when the iterations that its age costs outweigh a set-up. All calls are collective.
#ifndef MF_STEPPING_STAGE_H
#define MF_STEPPING_STAGE_H

#include "components/stepping/newton.h"

typedef struct {
  mf_newton *newton;
  double tolerance; // relative to the first residual of a stage; the caller sets it
  int max_iterations;
  double rate; // of the Jacobian; 0 if a new one is due
  // In iterations, since the Jacobian was made.
  double setup_work, total_work, step_work;
  int steps;
  double reduction; // of the residual in the last stage
} mf_stage_solver;

mf_stage_solver mf_stage_solver_create(mf_newton *newton, const double *state, int max_iterations);

// After mf_newton_begin with the guess in `state`. MF_RETRY if a shorter step is needed.
mf_status mf_stage_solve(mf_stage_solver *solver, double *state, mf_error *error);

// After the last stage of a step.
void mf_stage_solver_review(mf_stage_solver *solver);

#endif
