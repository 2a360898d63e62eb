#include "components/stepping/stage.h"

#include <stdio.h>
#include <stdlib.h>

#include "components/condensation/cost.h"

mf_stage_solver mf_stage_solver_create(mf_pool *pool, mf_newton *newton, const double *state,
                                       double tolerance, int max_iterations) {
  const mf_space *space = newton->space;
  double setup = 0;
  for (int i = 0; i < space->reference_count; i++)
    setup = fmax(setup, mf_cost_setup(space->references[i]->kind));
  return (mf_stage_solver){.newton = newton,
                           .budget = mf_budget_create(space, state),
                           .anderson = mf_anderson_create(pool, space),
                           .tolerance = tolerance,
                           .max_iterations = max_iterations,
                           .setup_work = mf_comm_reduce_one(space->comm, MF_MAX, setup)};
}

static mf_status renew(mf_stage_solver *solver, const double *state, mf_error *error) {
  solver->rate = 0;
  MF_TRY(mf_newton_linearize(solver->newton, state, 0, error));
  solver->rate = solver->newton->stage.rate;
  solver->total_work = solver->setup_work;
  solver->step_work = 0;
  solver->steps = 0;
  mf_anderson_forget(&solver->anderson);
  return MF_OK;
}

static mf_status iterate(mf_stage_solver *solver, double *state, double forcing, mf_error *error) {
  mf_newton *newton = solver->newton;
  const long applications = newton->setting->effort->operator_applications;
  MF_TRY(mf_newton_direct(newton, forcing, error));
  // The residual and the two local passes cost about as much as two iterations.
  solver->step_work += 2 + (double)(newton->setting->effort->operator_applications - applications);
  if (newton->solve.reduction > 0.5)
    return mf_error_set(error, MF_RETRY, "the solver for the traces stalls");
  if (!getenv("NOAA"))
    mf_anderson_improve(&solver->anderson, newton->update);
  double fraction;
  MF_TRY(mf_newton_advance(newton, state, 2, (mf_adjustment){0}, &fraction, error));
  mf_anderson_record(&solver->anderson, fraction, newton->update);
  return MF_OK;
}

mf_status mf_stage_solve(mf_stage_solver *solver, double *state, mf_error *error) {
  enum { most_renewals = 6 };
  mf_newton *newton = solver->newton;
  const mf_stage stage = newton->stage;
  mf_anderson_forget(&solver->anderson);
  const double first = newton->norm, target = solver->tolerance * first;
  double before = INFINITY, contraction = 0.1;
  bool due = !(fabs(solver->rate / stage.rate - 1) < 0.25);
  for (int i = 0, renewals = 0; newton->norm > target && !mf_newton_at_round_off(newton, before);
       i++) {
    if (i == solver->max_iterations || (due && renewals == most_renewals))
      return mf_error_set(error, MF_RETRY,
                          "no convergence in %d iterations; the residual is largest in %s", i,
                          mf_newton_worst(newton).text);
    if (due) {
      MF_TRY(renew(solver, state, error));
      renewals++;
    }
    const double previous = before;
    before = newton->norm;
    double forcing = getenv("ETA") ? atof(getenv("ETA")) : 0.1;
    const mf_status status =
        iterate(solver, state, fmin(fmax(forcing, 0.5 * target / before), 0.4), error);
    if (getenv("TRACE") && newton->space->comm->rank == 0)
      printf("   due %d its %d red %.2g norm %.3g -> %.3g\n", due, newton->solve.iterations,
             newton->solve.reduction, before, newton->norm);
    const bool stalled = !(newton->solve.reduction <= 0.5);
    if (status != MF_OK &&
        (status != MF_RETRY || (due && !(stalled && mf_linear_fall_back(newton->linear)))))
      return status;
    contraction = newton->norm / before;
    due = status != MF_OK || (contraction > 0.7 && newton->norm > 0.5 * previous);
  }
  solver->reduction = first > 0 ? newton->norm / first : 0;
  mf_budget_repay(&solver->budget, newton->residual, stage.rate, state);
  return MF_OK;
}

// The mean work of a step, with its share of the set-up, is least if the Jacobian is renewed as
// soon as one step costs more than that mean.
void mf_stage_solver_review(mf_stage_solver *solver) {
  solver->total_work += solver->step_work;
  solver->steps++;
  if (solver->step_work > solver->total_work / solver->steps)
    solver->rate = 0;
  solver->step_work = 0;
}
