#include "components/stepping/steady.h"

#include <string.h>

static const double first_courant = 30, loosest_forcing = 0.03;

mf_status mf_steady_begin(mf_newton *newton, const double *state, mf_steady *steady,
                          mf_error *error) {
  *steady = (mf_steady){.newton = newton,
                        .conservation = mf_conservation_create(newton->space, state),
                        .courant = first_courant,
                        .forcing = loosest_forcing,
                        .least = INFINITY,
                        .trace_damping = INFINITY};
  return mf_newton_begin(newton, state, (mf_stage){0}, error);
}

void mf_steady_aim(mf_steady *steady, double target) {
  steady->target = target;
  steady->converged =
      steady->newton->norm <= target || mf_newton_at_round_off(steady->newton, INFINITY);
}

static void restore_totals(void *conservation, double *state) {
  mf_conservation_restore(conservation, state);
}

// A Jacobian from an earlier state must lower the residual. A fresh one may raise it, as the flow
// would on its way.
static mf_status attempt(mf_steady *steady, double *state, double *fraction, mf_error *error) {
  mf_newton *newton = steady->newton;
  if (!steady->reuse)
    MF_TRY(mf_newton_linearize(newton, state, steady->courant, error));
  MF_TRY(mf_newton_direct(newton, steady->forcing, 0.3 * steady->target, error));
  return mf_newton_advance(newton, state, newton->fresh ? 3 : 1,
                           (mf_adjustment){&steady->conservation, restore_totals}, fraction, error);
}

// Near a shock, Newton's method may go round in circles at steps so long that they no longer act.
// Then they are held short enough to follow the flow, and grow only as the residual falls.
static double restrain(mf_steady *steady) {
  enum { patience = 5 };
  const double norm = steady->newton->norm;
  if (norm < 0.5 * steady->least || steady->courant < first_courant) {
    steady->least = norm;
    steady->idle = 0;
  } else if (steady->courant > 1e3 && ++steady->idle == patience) {
    steady->trace_damping = fmin(steady->trace_damping / 3, first_courant * steady->least);
    steady->idle = 0;
  }
  return steady->trace_damping / norm;
}

// A Jacobian costs about ten iterations, so a slow one stays too if it would finish in fewer.
static bool is_worth_keeping(const mf_steady *steady, double contraction) {
  return contraction < 0.2 ||
         (contraction < 0.8 && steady->newton->norm * pow(contraction, 10) < steady->target);
}

// The next step is as long as should change the velocity by a third of the speed, so it grows fast
// once the flow is in place. The residual is a worse guide: it falls at once as the boundary
// conditions take hold, and then stands still while the flow develops.
static void adapt(mf_steady *steady, double contraction, double fraction) {
  // Without a limit the matrix of a closed domain would become singular.
  const double longest = steady->conservation.closed[MF_DENSITY] ? 1e5 : 1e10;
  double growth = fmin(fmax(0.3 / steady->newton->stir, 0.3), 30);
  if (fraction < 1)
    growth = fmin(growth, fraction > 0.1 ? 1 : 0.3);
  else if (contraction > 1)
    growth = fmin(growth, 2 / contraction);
  steady->courant = fmin(steady->courant * growth, fmin(longest, restrain(steady)));
  steady->reuse = fraction == 1 && is_worth_keeping(steady, contraction);
  // Eisenstat and Walker's second choice, but no tighter than a reused Jacobian can repay.
  steady->forcing = fmin(fmax(contraction * contraction, 0.2 * contraction), loosest_forcing);
}

static mf_status start_cold(mf_steady *steady, double *state, mf_error *error) {
  mf_newton *newton = steady->newton;
  mf_log_line(newton->setting->log,
              "the start from degree 1 leads nowhere: back to the initial state");
  memcpy(state, steady->cold, newton->space->size * sizeof *state);
  steady->cold = NULL;
  steady->courant = first_courant;
  steady->reuse = false;
  return mf_newton_begin(newton, state, (mf_stage){0}, error);
}

mf_status mf_steady_iterate(mf_steady *steady, double *state, mf_error *error) {
  mf_newton *newton = steady->newton;
  if (steady->cold && steady->courant < 0.1)
    MF_TRY(start_cold(steady, state, error));
  const double before = newton->norm;
  double fraction = 0;
  for (mf_status status; (status = attempt(steady, state, &fraction, error)) != MF_OK;) {
    if (status != MF_RETRY)
      return status;
    if (!steady->reuse && !(mf_newton_has_stalled(newton) && mf_linear_fall_back(newton->linear)))
      steady->courant = fmin(steady->courant, 1e4) / 10;
    steady->reuse = false;
    if (steady->courant < 1e-5)
      return mf_error_set(error, MF_FAILED, "even the shortest step in pseudo-time fails: %s%s",
                          error->text, mf_steady_advice(steady));
  }
  adapt(steady, newton->norm / before, fraction);
  steady->converged = newton->norm <= steady->target || mf_newton_at_round_off(newton, before);
  return MF_OK;
}

const char *mf_steady_advice(const mf_steady *steady) {
  if (steady->conservation.closed[MF_DENSITY] && steady->conservation.closed[MF_ENERGY])
    return ". No heat can leave this domain, so work or heat put in allows no steady state: give a "
           "wall a temperature";
  if (steady->courant < 1)
    return ". The mesh may be too coarse for the flow; "
           "`flux: lax-friedrichs` and `supg: true` are the most robust choices";
  return "";
}
