#include "app/simulation/simulation.h"

#include "adapters/amesos2.h"
#include "adapters/belos.h"
#include "adapters/mumps.h"
#include "adapters/umfpack.h"
#include "app/case/deck_functions.h"
#include "app/simulation/assessment.h"
#include "app/simulation/hydrostatic.h"
#include "app/simulation/partition.h"
#include "components/models/kernels.h"
#include "components/solution/smoothing.h"

static const double steady_tolerance = 1e-8;

static mf_status agree_on_memory(const mf_simulation *simulation, mf_error *error) {
  return mf_comm_check_pool(simulation->comm, &simulation->pool, "the state", error);
}

// Moves the layout to the simulation's part.
static mf_status partition(mf_simulation *simulation, mf_layout *layout, mf_error *error) {
  if (simulation->comm->size > 1)
    MF_TRY(mf_partition_balance(layout, &simulation->part, error));
  const mf_part *part = simulation->part ? simulation->part : simulation->flow->part;
  int *subdivisions = MF_ALLOCATE(&simulation->pool, int, mf_part_size(part));
  MF_TRY(agree_on_memory(simulation, error));
  MF_TRY(mf_part_pass(layout->part, layout->subdivisions, part, subdivisions, error));
  *layout = mf_layout_on(*layout, part, subdivisions);
  simulation->load_imbalance = mf_partition_imbalance(layout);
  simulation->unknowns = mf_layout_unknowns(layout);
  return MF_OK;
}

static mf_status build(mf_simulation *simulation, mf_layout layout, mf_error *error) {
  MF_TRY(partition(simulation, &layout, error));
  MF_TRY(mf_space_create(simulation->comm, &simulation->flow->problem, layout, &simulation->space,
                         error));
  const mf_space *space = simulation->space;
  const mf_deck_optional *from = &simulation->flow->deck->output.average_from;
  simulation->state = MF_ALLOCATE(&simulation->pool, double, space->size);
  if (from->place.given)
    simulation->average = (mf_average){
        .from = from->value,
        .means = MF_ALLOCATE(&simulation->pool, double,
                             space->node_size / space->variables * MF_PRIMITIVE_QUANTITIES)};
  if (mf_case_has_goal(simulation->flow)) {
    mf_assessment_allocate(simulation);
  } else if (mf_case_adapts(simulation->flow)) {
    simulation->indicators =
        MF_ALLOCATE(&simulation->pool, mf_indicator, mf_part_size(layout.part));
    simulation->errors = MF_ALLOCATE(&simulation->pool, double, layout.mesh->element_count);
  }
  return agree_on_memory(simulation, error);
}

mf_status mf_simulation_create(const mf_comm *comm, mf_case *flow, mf_simulation_options options,
                               mf_simulation **simulation, mf_error *error) {
  mf_simulation *made = mf_pool_create_owner(sizeof *made);
  mf_status status =
      mf_comm_agree(comm, made ? MF_OK : mf_error_no_memory(error, "the state"), error);
  if (made && status == MF_OK) {
    made->comm = comm;
    made->flow = flow;
    made->plan = options.plan;
    made->setting =
        (mf_linear_setting){.solvers = {mf_belos_krylov(), mf_umfpack_lu(), mf_amesos2_lu(),
                                        options.plan.options.shares_coarse ? mf_mumps_lu() : NULL},
                            .options = options.plan.options,
                            .log = options.log,
                            .interrupt = options.interrupt,
                            .effort = &made->effort};
    made->shocks.log = options.log;
    if (flow->deck->discretization.shock_capturing == MF_DECK_CAPTURING_AUTO)
      made->shocks.is_on = &flow->problem.shock_capturing;
    status = build(made, options.layout, error);
  }
  *simulation = status == MF_OK ? made : NULL;
  if (status != MF_OK)
    mf_simulation_destroy(made);
  return status;
}

void mf_simulation_destroy(mf_simulation *simulation) {
  if (!simulation)
    return;
  mf_dirk_destroy(simulation->dirk);
  mf_newton_destroy(simulation->newton);
  mf_space_destroy(simulation->space);
  mf_part_destroy(simulation->part);
  mf_pool_clear(&simulation->pool);
}

mf_status mf_simulation_project_initial(mf_simulation *simulation, mf_error *error) {
  const mf_deck_initial *initial = &simulation->flow->deck->initial;
  mf_state_function function = {simulation->flow, &initial->state, initial->place, 0};
  const mf_sampler sampler = mf_state_function_sampler(&function);
  MF_TRY(simulation->space->kernels->project(simulation->space, sampler, simulation->state, error));
  MF_TRY(mf_hydrostatic_settle(simulation, sampler, error));
  return mf_case_may_capture(simulation->flow)
             ? simulation->space->kernels->smooth(simulation->space, simulation->state, error)
             : MF_OK;
}

static mf_status begin_steady(mf_simulation *simulation, mf_error *error) {
  const double tolerance = simulation->flow->deck->solver.tolerance;
  const mf_status status = mf_steady_begin(simulation->newton, &simulation->shocks,
                                           simulation->state, &simulation->steady, error);
  if (status != MF_OK)
    return mf_error_set(error, MF_BAD_INPUT, "%s: the initial state cannot be used: %s",
                        simulation->flow->deck->place.source, error->text);
  if (simulation->first_residual == 0)
    simulation->first_residual = simulation->newton->norm;
  mf_steady_aim(&simulation->steady, tolerance > 0 ? tolerance : steady_tolerance,
                simulation->first_residual);
  // A solution from a file is likely to be near, and dissipation would undo it.
  if (simulation->is_warm || mf_case_starts_from_file(simulation->flow))
    mf_pseudo_time_control_resume(&simulation->steady.control, INFINITY);
  return MF_OK;
}

mf_status mf_simulation_begin(mf_simulation *simulation, double time, mf_error *error) {
  static const mf_scheme schemes[] = {
      [MF_DECK_DIRK22] = MF_DIRK22, [MF_DECK_DIRK33] = MF_DIRK33, [MF_DECK_ESDIRK43] = MF_ESDIRK43};
  const mf_deck *deck = simulation->flow->deck;
  MF_TRY(mf_space_set_time(simulation->space, time, true, error));
  mf_shock_switch_engage(&simulation->shocks, simulation->space, simulation->state);
  simulation->setting.options.selective =
      simulation->plan.may_cache && simulation->flow->problem.shock_capturing;
  MF_TRY(mf_newton_create(simulation->space, &simulation->setting, &simulation->newton, error));
  if (mf_case_is_steady(simulation->flow))
    return begin_steady(simulation, error);
  const mf_dirk_options options = {.scheme = schemes[deck->time.scheme],
                                   .start = time,
                                   .end = deck->time.end,
                                   .step = deck->time.step,
                                   .max_step = deck->time.max_step,
                                   .interval = deck->output.interval,
                                   .tolerance = deck->time.tolerance,
                                   .stage_tolerance = deck->solver.tolerance,
                                   .max_iterations = deck->solver.max_iterations};
  return mf_dirk_create(simulation->space, simulation->newton, simulation->state, options,
                        &simulation->dirk, error);
}

static bool is_interrupted(const mf_simulation *simulation) {
  return mf_comm_reduce_one(simulation->comm, MF_MAX,
                            mf_interrupt_is_raised(simulation->setting.interrupt)) > 0;
}

// A failure may come from a jump that is no shock, or from a shock that enters within the step.
static mf_status take_time_step(mf_simulation *simulation, mf_error *error) {
  mf_dirk *dirk = simulation->dirk;
  const double planned = dirk->next_step;
  mf_status status = mf_dirk_advance(dirk, simulation->state, error);
  if (status == MF_FAILED && !is_interrupted(simulation) &&
      mf_shock_switch_rescue(&simulation->shocks, simulation->space, simulation->state)) {
    mf_dirk_forget_equations(dirk);
    dirk->next_step = planned;
    status = mf_dirk_advance(dirk, simulation->state, error);
  }
  if (status == MF_OK &&
      mf_shock_switch_engage(&simulation->shocks, simulation->space, simulation->state))
    mf_dirk_forget_equations(dirk);
  return status;
}

mf_status mf_simulation_advance(mf_simulation *simulation, mf_error *error) {
  if (simulation->dirk) {
    MF_TRY(take_time_step(simulation, error));
    simulation->space->kernels->add_to_average(
        &simulation->average, simulation->dirk->space,
        (mf_taken_step){simulation->dirk->time, simulation->dirk->last_step,
                        simulation->dirk->previous, simulation->state});
  } else {
    if (simulation->step == 0)
      MF_TRY(mf_steady_level_pressure(&simulation->steady, simulation->state, error));
    if (simulation->step == 0 && !simulation->is_warm &&
        !mf_case_starts_from_file(simulation->flow))
      MF_TRY(mf_steady_warm_up(&simulation->steady, simulation->state, error));
    if (!simulation->steady.converged)
      MF_TRY(mf_steady_iterate(&simulation->steady, simulation->state, error));
  }
  simulation->step++;
  return MF_OK;
}

mf_status mf_simulation_estimate(const mf_simulation *simulation, mf_error *error) {
  if (mf_case_has_goal(simulation->flow))
    return MF_OK;
  MF_TRY(mf_indicator_measure(simulation->space, simulation->state, simulation->indicators, error));
  for (mf_global e = 0; e < simulation->space->macro_count; e++)
    simulation->errors[e] = simulation->indicators[e].error;
  return MF_OK;
}

void mf_simulation_release_factors(mf_simulation *simulation) {
  mf_linear_release(simulation->newton->linear);
  simulation->steady.reuse = false;
  if (simulation->dirk)
    simulation->dirk->solver.rate = 0;
}

bool mf_simulation_is_done(const mf_simulation *simulation) {
  if (simulation->dirk)
    return simulation->dirk->time >= simulation->dirk->options.end;
  if (mf_case_has_goal(simulation->flow))
    return simulation->assessment.is_known &&
           simulation->assessment.goal.outcome != MF_GOAL_REFINING;
  return simulation->steady.converged &&
         simulation->cycle >= simulation->flow->deck->adaptation.cycles;
}

double mf_simulation_time(const mf_simulation *simulation) {
  return simulation->dirk ? simulation->dirk->time : 0;
}

double mf_simulation_residual(const mf_simulation *simulation) {
  if (simulation->dirk)
    return simulation->dirk->solver.reduction;
  return simulation->first_residual > 0 ? simulation->newton->norm / simulation->first_residual : 0;
}
