#include "components/stepping/steady.h"

#include <stdio.h>
#include <stdlib.h>

static const double first_courant = 10, loosest_forcing = 0.03;

mf_status mf_steady_begin(mf_newton *newton, const double *state, mf_steady *steady,
                          mf_error *error) {
  *steady = (mf_steady){.newton = newton,
                        .budget = mf_budget_create(newton->space, state),
                        .courant = first_courant,
                        .forcing = loosest_forcing};
  return mf_newton_begin(newton, state, (mf_stage){0}, error);
}

void mf_steady_aim(mf_steady *steady, double target) {
  steady->target = target;
  steady->converged =
      steady->newton->norm <= target || mf_newton_at_round_off(steady->newton, INFINITY);
}

static void restore_totals(void *budget, double *state) {
  mf_budget_restore(budget, state);
}

// A Jacobian from an earlier state must lower the residual. A fresh one may raise it, as the flow
// would on its way.
static mf_status attempt(mf_steady *steady, double *state, double *fraction, mf_error *error) {
  mf_newton *newton = steady->newton;
  if (!steady->reuse)
    MF_TRY(mf_newton_linearize(newton, state, steady->courant, error));
  MF_TRY(
      mf_newton_direct(newton, fmax(steady->forcing, 0.3 * steady->target / newton->norm), error));
  if (getenv("TRACE") && newton->space->comm->rank == 0)
    printf("   p %d cfl %.3g fresh %d its %d red %.2g norm %.3g\n", newton->space->layout.degree,
           steady->courant, newton->fresh, newton->solve.iterations, newton->solve.reduction,
           newton->norm);
  if (newton->solve.reduction > 0.5)
    return mf_error_set(error, MF_RETRY, "the solver for the traces stalls");
  return mf_newton_advance(newton, state, newton->fresh ? 3 : 1,
                           (mf_adjustment){&steady->budget, restore_totals}, fraction, error);
}

// The step follows the residual, as in switched evolution relaxation, and besides doubles with each
// full update: on the way from uniform flow the residual may stand still for long.
static void adapt(mf_steady *steady, double contraction, double fraction) {
  // Without a limit the matrix of a closed domain would become singular.
  const double longest = steady->budget.closed[MF_DENSITY] ? 1e5 : 1e10;
  const double growth = fraction == 1 ? fmin(2 / contraction, 100) : fmax(1.5 * fraction, 0.3);
  steady->courant = fmin(steady->courant * growth, longest);
  steady->reuse = fraction == 1 && contraction < 0.2;
  // Eisenstat and Walker's second choice, but no tighter than a reused Jacobian can repay.
  steady->forcing = fmin(fmax(contraction * contraction, 0.2 * contraction), loosest_forcing);
}

mf_status mf_steady_iterate(mf_steady *steady, double *state, mf_error *error) {
  mf_newton *newton = steady->newton;
  const double before = newton->norm;
  double fraction = 0;
  for (mf_status status; (status = attempt(steady, state, &fraction, error)) != MF_OK;) {
    if (status != MF_RETRY)
      return status;
    const bool stalled = !(newton->solve.reduction <= 0.5);
    if (!steady->reuse && !(stalled && mf_linear_fall_back(newton->linear)))
      steady->courant = fmin(steady->courant, 1e4) / 10;
    steady->reuse = false;
    if (steady->courant < 1e-5)
      return mf_error_set(error, MF_FAILED, "even the shortest step in pseudo-time fails: %s",
                          error->text);
  }
  adapt(steady, newton->norm / before, fraction);
  steady->converged = newton->norm <= steady->target || mf_newton_at_round_off(newton, before);
  return MF_OK;
}
