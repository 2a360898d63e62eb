// Newton's method with pseudo-transient continuation. All calls are collective.
#ifndef MF_STEPPING_STEADY_H
#define MF_STEPPING_STEADY_H

#include "components/stepping/newton.h"
#include "components/stepping/pseudo_time_control.h"
#include "components/stepping/shock_switch.h"

enum { MF_STEADY_MEMORY = 3 };

typedef struct {
  mf_newton *newton;
  mf_shock_switch *shocks;
  mf_pseudo_time_control control;  // for the next Jacobian; the caller may resume it
  mf_pseudo_time_control taken;    // as it was for the last
  double target;                   // for the residual's norm
  double stillness;                // for the motion of a Newton step
  double forcing;                  // of the next linear solve
  double recent[MF_STEADY_MEMORY]; // norms of the residual, the latest first
  int stalls;                      // of the linear solver
  bool reuse;                      // the Jacobian for the next iteration
  bool converged;
  double *cold; // the state that a warm start has replaced, while there is a way back to it
} mf_steady;

// The totals of a sealed region are taken from this state.
mf_status mf_steady_begin(mf_newton *newton, mf_shock_switch *shocks, const double *state,
                          mf_steady *steady, mf_error *error);

// Sets the targets, from a tolerance and the residual that it is relative to.
void mf_steady_aim(mf_steady *steady, double tolerance, double first_residual);

// Brings a first guess to the pressure of the open boundaries, if it is far off.
mf_status mf_steady_level_pressure(mf_steady *steady, double *state, mf_error *error);

// One accepted update. After a failure the state is the last good one.
mf_status mf_steady_iterate(mf_steady *steady, double *state, mf_error *error);

// Replaces the state by a rough solution of degree 1, if that is a better start. If it is
// interrupted, the state is as far as that has come.
mf_status mf_steady_warm_up(mf_steady *steady, double *state, mf_error *error);

#endif
