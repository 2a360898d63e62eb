// The steps of an inexact Newton method, of which the steady and the unsteady solver are built.
// All calls are collective.
#ifndef MF_STEPPING_NEWTON_H
#define MF_STEPPING_NEWTON_H

#include "components/linear/linear.h"
#include "components/models/kernels.h"
#include "components/stepping/anderson.h"
#include "components/stepping/conservation.h"

typedef struct {
  mf_pool pool;
  const mf_space *space;
  const mf_linear_setting *setting;
  mf_linear *linear;
  mf_anderson anderson;         // since the Jacobian was made
  mf_conservation conservation; // the caller opens it
  mf_stage stage;
  mf_pseudo_step *steps;  // [macro], in a steady problem: the caller sets them for each Jacobian
  double *residual, norm; // of the current state
  double *update, *trial, *trial_residual;
  double *inertia;      // in a steady problem: the pseudo-time terms times the update
  bool fresh;           // the Jacobian is that of the current state
  bool imprecise;       // its precision has been found to spoil the update
  double trace_damping; // of its traces
  int trusted;          // further Jacobians whose precision need not be checked,
  double trusted_speed; // unless their steps have less than this trace_speed

  // Of the last update.
  mf_krylov_result solve;
  mf_update_size size;
  double fraction;  // of it that was taken
  bool backtracked; // the line search cut that, and not only the care for positivity
  double misfit;    // the norm of the residual that it left, with the pseudo-time terms
} mf_newton;

mf_status mf_newton_create(const mf_space *space, const mf_linear_setting *setting,
                           mf_newton **newton, mf_error *error);
void mf_newton_destroy(mf_newton *newton);

// Makes `state` the current one.
mf_status mf_newton_begin(mf_newton *newton, const double *state, mf_stage stage, mf_error *error);

// What the next Jacobian will have, as in mf_linearization.
double mf_newton_trace_damping(const mf_newton *newton);

mf_status mf_newton_linearize(mf_newton *newton, const double *state, mf_error *error);

// Finds `update`. The linear solver lowers what Anderson acceleration leaves of the residual by
// `forcing`, or to `enough` if that is less work. MF_RETRY if it stalls or breaks down.
mf_status mf_newton_direct(mf_newton *newton, const double *state, double forcing, double enough,
                           mf_error *error);

// Whether it did so since the last linearization.
static inline bool mf_newton_has_stalled(const mf_newton *newton) {
  const double least_progress = 0.5; // an update that leaves more of the residual is of no use
  return !(newton->solve.reduction <= least_progress);
}

// Adds the largest fraction of the update that keeps density and pressure well above zero and the
// misfit below `ceiling`. MF_RETRY, and no change, if only a sliver would do.
mf_status mf_newton_advance(mf_newton *newton, double *state, double ceiling, mf_error *error);

// If single precision has spoilt the last update, takes double from the next Jacobian on, and says
// so. False if it has not, or there is no room.
bool mf_newton_raise_precision(mf_newton *newton);

// Whether round-off leaves nothing to gain after an iteration that started from `previous_norm`.
bool mf_newton_at_round_off(const mf_newton *newton, double previous_norm);

// Where the residual is largest.
mf_whereabouts mf_newton_worst(const mf_newton *newton);

#endif
