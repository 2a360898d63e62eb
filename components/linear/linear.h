// The linear solver of Newton's method: condense, solve for the traces, recover the rest.
// All calls are collective.
#ifndef MF_LINEAR_LINEAR_H
#define MF_LINEAR_LINEAR_H

#include "components/base/log.h"
#include "components/condensation/condensed.h"

// Totals, which several solvers may add to in turn.
typedef struct {
  long nonlinear_iterations, linear_iterations, operator_applications, setups;
  double residual_seconds, local_seconds;       // the set-up of local solvers, and their passes
  double preconditioner_seconds, trace_seconds; // its set-up, and the solves for the traces
} mf_effort;

// What a solver works with. All of it must outlive the solver.
typedef struct {
  mf_solvers solvers;
  mf_linear_options options;
  mf_log log;
  mf_interrupt interrupt;
  mf_effort *effort;
} mf_linear_setting;

typedef struct mf_linear mf_linear;

mf_status mf_linear_create(const mf_space *space, const mf_linear_setting *setting,
                           mf_linear **linear, mf_error *error);
void mf_linear_destroy(mf_linear *linear);

mf_status mf_linear_setup(mf_linear *linear, const mf_linearization *at, mf_error *error);

// Frees the factors until the next set-up.
void mf_linear_release(mf_linear *linear);

// Finds the update of a state that cancels its residual in the linear model, to within `forcing`
// times that residual. Falling short of that is no failure, and shows in the result.
mf_status mf_linear_solve(mf_linear *linear, const double *residual, double forcing, double *update,
                          mf_krylov_result *result, mf_error *error);

// Whether the next set-up will replace a cheap preconditioner that has come to need too many
// iterations. Not collective.
bool mf_linear_is_outgrown(const mf_linear *linear);

// After a solve that fell short: takes a more robust preconditioner from the next set-up on, and
// says so. False if the user has fixed the choice or there is none left.
bool mf_linear_fall_back(mf_linear *linear);

// Takes double precision from the next set-up on, and says so. False if it has that or no room.
bool mf_linear_raise_precision(mf_linear *linear);

// From the next set-up on, if the options allow it.
void mf_linear_prefer_double(mf_linear *linear);

// Those in use.
mf_condensed *mf_linear_condensed(const mf_linear *linear);
mf_precision mf_linear_precision(const mf_linear *linear);
mf_preconditioner_kind mf_linear_preconditioner(const mf_linear *linear);

#endif
