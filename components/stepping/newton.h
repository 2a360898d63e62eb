// The steps of an inexact Newton method, of which the steady and the unsteady solver are built.
// All calls are collective.
#ifndef MF_STEPPING_NEWTON_H
#define MF_STEPPING_NEWTON_H

#include "components/linear/linear.h"
#include "components/stepping/anderson.h"

typedef struct {
  mf_pool pool;
  const mf_space *space;
  const mf_linear_setting *setting;
  mf_linear *linear;
  mf_anderson anderson; // since the Jacobian was made
  mf_stage stage;
  double *residual, norm; // of the current state
  double *update, *trial, *trial_residual;
  bool fresh;             // the Jacobian is that of the current state
  double trace_damping;   // of its traces
  double change;          // the largest entry of the last update, in units of space->scales
  double strain;          // its largest relative change of density, pressure or Mach number
  double stir;            // its largest change of velocity, over the largest speed
  mf_krylov_result solve; // the last
} mf_newton;

// What is done to each trial state before it is judged.
typedef struct {
  void *context;
  void (*apply)(void *context, double *state);
} mf_adjustment;

mf_status mf_newton_create(const mf_space *space, const mf_linear_setting *setting,
                           mf_newton **newton, mf_error *error);
void mf_newton_destroy(mf_newton *newton);

// Makes `state` the current one.
mf_status mf_newton_begin(mf_newton *newton, const double *state, mf_stage stage, mf_error *error);

// What the next Jacobian will have, as in mf_linearization.
double mf_newton_trace_damping(const mf_newton *newton);

// `courant` is as in mf_linearization.
mf_status mf_newton_linearize(mf_newton *newton, const double *state, double courant,
                              mf_error *error);

// Finds `update`. The linear solver lowers what the secants leave of the residual by `forcing`, or
// to `enough` if that is less work. MF_RETRY if it stalls or breaks down.
mf_status mf_newton_direct(mf_newton *newton, double forcing, double enough, mf_error *error);

// Whether it did so since the last linearization.
static inline bool mf_newton_has_stalled(const mf_newton *newton) {
  return !(newton->solve.reduction <= 0.5);
}

// Adds the largest fraction of the update that keeps density and pressure well above zero and lets
// the residual grow by no more than `growth`. MF_RETRY, and no change, if only a sliver would do.
mf_status mf_newton_advance(mf_newton *newton, double *state, double growth,
                            mf_adjustment adjustment, double *fraction, mf_error *error);

// Whether round-off leaves nothing to gain after an iteration that started from `previous_norm`.
bool mf_newton_at_round_off(const mf_newton *newton, double previous_norm);

// Where the residual is largest.
mf_whereabouts mf_newton_worst(const mf_newton *newton);

#endif
