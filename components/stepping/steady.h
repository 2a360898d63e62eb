// Newton's method with pseudo-transient continuation. All calls are collective.
#ifndef MF_STEPPING_STEADY_H
#define MF_STEPPING_STEADY_H

#include "components/stepping/conservation.h"
#include "components/stepping/newton.h"

typedef struct {
  mf_newton *newton;
  mf_conservation conservation;
  double target;  // for the residual's norm
  double courant; // of the pseudo-time step; the caller may set it before the first iteration
  double forcing;
  double least;         // the residual at its last marked fall
  int idle;             // long steps since then
  double trace_damping; // the most that the Courant number times the residual may be
  bool reuse;           // the Jacobian for the next iteration
  bool converged;
  double *cold; // the state that a warm start has replaced, while there is a way back to it
} mf_steady;

// The totals of a closed domain are taken from this state.
mf_status mf_steady_begin(mf_newton *newton, const double *state, mf_steady *steady,
                          mf_error *error);

// Sets the target, which the current state may already meet.
void mf_steady_aim(mf_steady *steady, double target);

// One accepted update. After a failure the state is the last good one.
mf_status mf_steady_iterate(mf_steady *steady, double *state, mf_error *error);

// Replaces the state by a rough solution of lower degree, if that is a better start.
mf_status mf_steady_warm_up(mf_steady *steady, double *state, mf_error *error);

// What is known of why a run does not converge, to end a message with. It may be empty.
const char *mf_steady_advice(const mf_steady *steady);

#endif
