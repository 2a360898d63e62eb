#include "components/stepping/stage.h"

#include "components/condensation/cost.h"

// An old Jacobian gains about a digit in an iteration, however well its system is solved. Around a
// shock it gains less.
static const double smooth_forcing = 0.04, shock_forcing = 0.1;

// The last linear solve aims this far below the target, to leave room for what is not linear.
static const double target_margin = 0.3;

// In products with the trace operator: the residual with the two local passes, and the least that a
// whole iteration costs.
static const double fixed_work = 2, iteration_work = 3;

// The residual may grow so much in an iteration, as it often does on the way to the answer.
static const double tolerated_growth = 2;

// A Jacobian serves while the rate of the stage is within this part of its own.
static const double tolerated_rate_change = 0.25;

// After so many Jacobians in one stage a shorter step is cheaper. Around a shock that is hardly
// easier.
enum { most_smooth_renewals = 8, most_shock_renewals = 24 };

mf_stage_solver mf_stage_solver_create(mf_newton *newton, const double *state, int max_iterations) {
  const mf_space *space = newton->space;
  mf_conservation_open(&newton->conservation, state);
  double setup = 0;
  for (int i = 0; i < space->reference_count; i++)
    setup = fmax(setup, mf_cost_setup(space->references[i]->kind));
  return (mf_stage_solver){.newton = newton,
                           .max_iterations = max_iterations,
                           .setup_work = mf_comm_reduce_one(space->comm, MF_MAX, setup)};
}

static mf_status renew(mf_stage_solver *solver, const double *state, mf_error *error) {
  solver->rate = 0;
  MF_TRY(mf_newton_linearize(solver->newton, state, error));
  solver->rate = solver->newton->stage.rate;
  solver->total_work = solver->setup_work;
  solver->step_work = 0;
  solver->steps = 0;
  return MF_OK;
}

static mf_status iterate(mf_stage_solver *solver, double *state, double target, mf_error *error) {
  mf_newton *newton = solver->newton;
  const long applications = newton->setting->effort->operator_applications;
  const double forcing = newton->space->problem->shock_capturing ? shock_forcing : smooth_forcing;
  MF_TRY(mf_newton_direct(newton, state, forcing, target_margin * target, error));
  solver->step_work +=
      fixed_work + (double)(newton->setting->effort->operator_applications - applications);
  // Beside a shock, one bad update from an old Jacobian can lead where no new one finds the way
  // back.
  const double growth =
      newton->space->problem->shock_capturing && !newton->fresh ? 1 : tolerated_growth;
  return mf_newton_advance(newton, state, growth * newton->norm, error);
}

// A failure is not the last with an old Jacobian, with one whose traces can be held back more, or
// with a preconditioner that can be replaced.
static bool may_go_on(mf_newton *newton, mf_status status, bool was_fresh) {
  const double telling_rise = 2; // with less, the same failure would follow
  return status == MF_OK ||
         (status == MF_RETRY &&
          (!was_fresh || mf_newton_trace_damping(newton) > telling_rise * newton->trace_damping ||
           mf_newton_raise_precision(newton) ||
           (mf_newton_has_stalled(newton) && mf_linear_fall_back(newton->linear))));
}

// Whether, at this contraction, the rest of the stage would cost a good part of a set-up. One
// that hardly contracts is too slow at any price, and a new Jacobian would not better a brisk one.
static bool is_too_slow(const mf_stage_solver *solver, double contraction, double target) {
  const double stagnant = 0.95, brisk = 0.6, good_part = 0.25;
  const double iterations = log(target / solver->newton->norm) / log(contraction);
  return contraction > stagnant ||
         (contraction > brisk && iterations * iteration_work > good_part * solver->setup_work);
}

mf_status mf_stage_solve(mf_stage_solver *solver, double *state, mf_error *error) {
  mf_newton *newton = solver->newton;
  const int most_renewals =
      newton->space->problem->shock_capturing ? most_shock_renewals : most_smooth_renewals;
  const double rate = newton->stage.rate, first = newton->norm, target = solver->tolerance * first;
  double before = INFINITY;
  bool due = !(fabs(solver->rate / rate - 1) < tolerated_rate_change);
  for (int i = 0, renewals = 0; newton->norm > target && !mf_newton_at_round_off(newton, before);
       i++) {
    renewals += due;
    if (i == solver->max_iterations || renewals > most_renewals)
      return mf_error_set(error, MF_RETRY,
                          "no convergence in %d iterations; the residual is largest in %s", i,
                          mf_newton_worst(newton).text);
    if (due)
      MF_TRY(renew(solver, state, error));
    const double earlier = before;
    before = newton->norm;
    const mf_status status = iterate(solver, state, target, error);
    if (!may_go_on(newton, status, due))
      return status;
    due = status != MF_OK || mf_linear_is_outgrown(newton->linear) ||
          is_too_slow(solver, sqrt(newton->norm / earlier), target);
  }
  solver->reduction = first > 0 ? newton->norm / first : 0;
  mf_conservation_fix_up(&newton->conservation, newton->residual, rate, state);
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
