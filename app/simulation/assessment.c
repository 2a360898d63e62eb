#include "app/simulation/assessment.h"

#include "app/case/goal.h"
#include "app/simulation/adaptation.h"
#include "components/adaptation/estimate.h"
#include "components/adaptation/goal_marking.h"

// Of the linear solves. A sensitivity may be a small difference of large terms. The estimate sees
// only what the richer space adds to the adjoint, which needs few digits.
static const double adjoint_tolerance = 1e-3, sensitivity_tolerance = 1e-8;
static const double estimate_tolerance = 1e-2;

// The error may be this many times its estimate: at a sharp edge, the next degree leaves half.
static const double safety = 2;

// A cycle aims this far below the goal's tolerance, so as to be the last.
static const double margin = 0.5;

void mf_assessment_allocate(mf_simulation *simulation) {
  const mf_deck *deck = simulation->flow->deck;
  const int count = mf_part_size(simulation->space->layout.part);
  mf_pool *pool = &simulation->pool;
  simulation->errors = MF_ALLOCATE(pool, double, count);
  simulation->assessment = (mf_assessment){
      .adjoint = mf_adjoint_create(pool, simulation->space),
      .shares = MF_ALLOCATE(pool, double, count),
      .subdivisions = MF_ALLOCATE(pool, int, count),
      .goal = {.force = deck->output.forces.items[deck->goal.force_index].name,
               .quantity = mf_deck_goal_quantity(&deck->goal),
               .degree = simulation->space->layout.degree,
               .tolerance = deck->goal.tolerance,
               .sensitivities = MF_ALLOCATE(pool, mf_named_value, deck->goal.sensitivities.count)}};
}

// Nothing corrects the rounding of the adjoint's factors, as the residual does for Newton's method.
static mf_status solve_adjoint(mf_simulation *simulation, mf_adjoint_problem problem,
                               mf_error *error) {
  const bool has_sensitivities = simulation->flow->deck->goal.sensitivities.count > 0;
  problem.tolerance = has_sensitivities ? sensitivity_tolerance : adjoint_tolerance;
  if (has_sensitivities && problem.setting.options.may_double)
    problem.setting.options.precision = MF_DOUBLE;
  const mf_status status = mf_adjoint_solve(&problem, &simulation->assessment.adjoint, error);
  if (status == MF_FAILED)
    mf_error_set(error, status, "the flow has converged, but its adjoint has not: %s", error->text);
  return status;
}

static double richer_bytes(const mf_simulation *simulation, mf_layout layout,
                           mf_linear_options options) {
  layout.degree++;
  return mf_memory_plan_rank_bytes(&simulation->flow->problem, &layout, simulation->comm->size,
                                   options);
}

// MF_FAILED if the richer space cannot be had.
static mf_status plan_estimate(const mf_simulation *simulation, mf_linear_options *options,
                               mf_error *error) {
  const mf_layout *layout = &simulation->space->layout;
  const double available = simulation->plan.available;
  int finest = 1;
  for (mf_global e = 0; e < layout->mesh->element_count; e++)
    finest = layout->subdivisions[e] > finest ? layout->subdivisions[e] : finest;
  finest = (int)mf_comm_reduce_one(simulation->comm, MF_MAX, finest);
  if (!mf_estimate_reaches(layout->mesh->dimension, finest, layout->degree))
    return mf_error_set(error, MF_FAILED,
                        "it needs one degree more, and m = %d with p = %d is beyond the limits",
                        finest, layout->degree + 1);
  *options = (mf_linear_options){.precision = options->precision,
                                 .shares_coarse = options->shares_coarse,
                                 .overlap = options->overlap};
  if (richer_bytes(simulation, *layout, *options) > available)
    options->overlap = false;
  mf_layout richer = *layout;
  richer.degree++;
  const double needed = mf_memory_plan_fit(&simulation->flow->problem, &richer,
                                           simulation->comm->size, available, options);
  if (needed > available)
    return mf_error_set(error, MF_FAILED, "it needs about %.3g GB on each rank, which has %.3g GB",
                        1e-9 * needed, 1e-9 * available);
  return MF_OK;
}

static mf_status estimate(mf_simulation *simulation, mf_adjoint_problem problem, mf_error *error) {
  mf_assessment *found = &simulation->assessment;
  problem.tolerance = estimate_tolerance;
  found->goal.error_estimate = found->goal.error_scatter = NAN;
  mf_status status = plan_estimate(simulation, &problem.setting.options, error);
  if (status == MF_OK)
    status = mf_estimate_error(&problem, &found->adjoint, found->shares, error);
  if (status == MF_FAILED) {
    MF_TRY(mf_comm_agree(simulation->comm, mf_interrupt_check(problem.setting.interrupt, error),
                         error));
    mf_log_line(simulation->setting.log, "there is no estimate of the error: %s", error->text);
    return MF_OK;
  }
  MF_TRY(status);
  double sum = 0, squares = 0;
  for (mf_global e = 0; e < simulation->space->macro_count; e++) {
    sum += found->shares[e];
    squares += found->shares[e] * found->shares[e];
    simulation->errors[e] = fabs(found->shares[e]);
  }
  found->goal.error_estimate = mf_comm_reduce_one(simulation->comm, MF_SUM, sum);
  found->goal.error_scatter = sqrt(mf_comm_reduce_one(simulation->comm, MF_SUM, squares));
  return MF_OK;
}

// A layout is of use only if its error can be estimated too.
static bool is_affordable(const void *context, const mf_layout *layout) {
  const mf_simulation *simulation = context;
  const mf_linear_options usual = {.precision = mf_linear_precision(simulation->newton->linear)};
  return mf_adaptation_can_afford(simulation, layout) &&
         mf_adaptation_has_room(simulation, richer_bytes(simulation, *layout, usual));
}

// Shares of both signs may cancel by chance, so their scatter must be within the tolerance too.
static mf_goal_outcome decide(mf_simulation *simulation) {
  mf_assessment *found = &simulation->assessment;
  const mf_deck_adaptation *given = &simulation->flow->deck->adaptation;
  const double doubt = fmax(safety * fabs(found->goal.error_estimate), found->goal.error_scatter);
  if (!isfinite(doubt))
    return MF_GOAL_NO_ESTIMATE;
  if (found->goal.tolerance > 0 && doubt <= found->goal.tolerance)
    return MF_GOAL_MET;
  if (!mf_case_adapts(simulation->flow))
    return MF_GOAL_NOT_ADAPTED;
  if (simulation->cycle >= given->cycles)
    return MF_GOAL_OUT_OF_CYCLES;
  const mf_goal_marking marking = {.least = given->min_subdivisions,
                                   .most = given->max_subdivisions,
                                   .reduction = margin * found->goal.tolerance / doubt,
                                   .has_shocks = simulation->flow->problem.shock_capturing,
                                   .allowance = {simulation, is_affordable}};
  const mf_marking_outcome outcome = mf_goal_marking_choose(
      &marking, &simulation->space->layout, found->shares, found->subdivisions, &found->degree);
  if (outcome == MF_MARKED)
    return MF_GOAL_REFINING;
  return outcome == MF_MARKING_AT_FINEST ? MF_GOAL_AT_FINEST : MF_GOAL_OUT_OF_BUDGET;
}

mf_status mf_assessment_make(mf_simulation *simulation, mf_error *error) {
  const mf_space *space = simulation->space;
  const mf_goal goal = mf_case_goal(simulation->flow, space->layout.part);
  mf_summary_goal *found = &simulation->assessment.goal;
  mf_effort effort = {0};
  mf_adjoint_problem problem = {space, simulation->state, &goal, &simulation->newton->conservation,
                                .setting = simulation->setting};
  problem.setting.effort = &effort;
  problem.setting.options.precision = mf_linear_precision(simulation->newton->linear);
  mf_linear_release(simulation->newton->linear);
  simulation->steady.reuse = false;
  const double start = mf_clock_seconds();
  found->value = space->kernels->evaluate_goal(space, simulation->state, &goal, NULL);
  MF_TRY(solve_adjoint(simulation, problem, error));
  found->adjoint_seconds = mf_clock_seconds() - start;
  found->adjoint_iterations = effort.linear_iterations;
  MF_TRY(estimate(simulation, problem, error));
  found->estimate_seconds = mf_clock_seconds() - start - found->adjoint_seconds;
  found->estimate_iterations = effort.linear_iterations - found->adjoint_iterations;
  found->outcome = decide(simulation);
  return MF_OK;
}
