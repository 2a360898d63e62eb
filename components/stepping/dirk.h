// Time stepping by diagonally implicit Runge-Kutta schemes. All calls are collective.
#ifndef MF_STEPPING_DIRK_H
#define MF_STEPPING_DIRK_H

#include "components/stepping/lookahead.h"
#include "components/stepping/stage.h"

typedef struct {
  mf_scheme scheme;
  double start, end;
  double step;            // with a tolerance, the first; 0 to have one chosen
  double max_step;        // with a tolerance; 0 for no limit
  double interval;        // a step ends on each of its multiples; 0 for none
  double tolerance;       // of a step's error, relative to the flow speed; 0 for a fixed step
  double stage_tolerance; // 0 to have it follow the error of the steps
  int max_iterations;     // in a stage
} mf_dirk_options;

// The caller may restore `next_step`, `step_error`, `derivative` and `has_derivative` from a
// checkpoint.
typedef struct {
  mf_pool pool;
  mf_space *space;
  mf_dirk_options options;
  mf_stage_solver solver;
  mf_lookahead *lookahead; // null unless there is a tolerance, and data vary in time
  double shortest_step;    // below which it gives up
  double time, last_step, next_step;
  double step_error;  // of the last, relative to the flow speed
  double *derivative; // of the state, at `time`
  bool has_derivative;
  double *previous; // the state before the last step
  double *past, *slopes[1 + MF_MAX_STAGES];
} mf_dirk;

mf_status mf_dirk_create(mf_space *space, mf_newton *newton, const double *state,
                         mf_dirk_options options, mf_dirk **dirk, mf_error *error);
void mf_dirk_destroy(mf_dirk *dirk);

// After the equations have changed: drops the Jacobian and the derivative of the old ones.
static inline void mf_dirk_forget_equations(mf_dirk *dirk) {
  dirk->solver.rate = 0;
  dirk->has_derivative = false;
}

// One accepted step; the last ends exactly at options.end. After a failure the state is unchanged.
mf_status mf_dirk_advance(mf_dirk *dirk, double *state, mf_error *error);

#endif
