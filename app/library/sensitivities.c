// The derivatives of a goal by constants of the deck. With the adjoint z, that of the solved goal
// is the derivative of J + z . R at a fixed state. Central differences between whole cases find it,
// so it has all that a constant acts on: the data, the reference and the stabilization's scales.
#include <string.h>

#include "app/case/deck_functions.h"
#include "app/case/goal.h"
#include "app/library/run.h"

// Relative to the constant, or absolute if that is 0. The error is near its square.
static const double relative_step = 1e-4;

typedef struct {
  mf_run *run;
  double *work;       // the size of a state
  double *by_initial; // the same; null unless the initial state has a part in the answer
} study;

static mf_status add_initial_state(const study *job, const mf_case *flow, const mf_space *space,
                                   double *value, mf_error *error) {
  const mf_deck_initial *initial = &flow->deck->initial;
  mf_state_function function = {flow, &initial->state, initial->place, 0};
  MF_TRY(space->kernels->project(space, mf_state_function_sampler(&function), job->work, error));
  double sum = 0;
  for (size_t i = 0; i < space->node_size; i++)
    sum += job->by_initial[i] * job->work[i];
  *value += mf_comm_reduce_one(space->comm, MF_SUM, sum);
  return MF_OK;
}

// The caller destroys the space.
static mf_status evaluate(const study *job, mf_case *flow, mf_space **space, double *value,
                          mf_error *error) {
  const mf_simulation *simulation = job->run->simulation;
  const mf_kernels *kernels = simulation->space->kernels;
  if (flow->part->whole.fingerprint != simulation->flow->part->whole.fingerprint)
    return mf_error_set(error, MF_BAD_INPUT, "it moves the mesh");
  flow->problem.shock_capturing = simulation->flow->problem.shock_capturing;
  if (mf_case_starts_from_file(flow))
    flow->problem.scales = simulation->flow->problem.scales;
  MF_TRY(
      mf_space_create(simulation->comm, &flow->problem, simulation->space->layout, space, error));
  MF_TRY(mf_space_set_time(*space, 0, true, error));
  MF_TRY(kernels->residual(*space, simulation->state, (mf_stage){0}, job->work, error));
  const mf_goal goal = mf_case_goal(flow, simulation->space->layout.part);
  *value = kernels->evaluate_goal(*space, simulation->state, &goal, NULL);
  *value += mf_adjoint_weigh(*space, &simulation->assessment.adjoint, job->work, NULL);
  return job->by_initial ? add_initial_state(job, flow, *space, value, error) : MF_OK;
}

static mf_status evaluate_with(const study *job, mf_constant constant, double *value,
                               mf_error *error) {
  mf_phrase setting = {0};
  mf_phrase_append(&setting, "constants.%s=%.17g", constant.name, constant.value);
  mf_recipe recipe = job->run->recipe;
  mf_case *flow = NULL;
  mf_space *space = NULL;
  mf_status status =
      mf_run_extend_recipe(job->run, &recipe, (const char *[]){setting.text, NULL}, error);
  if (status == MF_OK)
    status = mf_run_make_case(job->run, &recipe, &flow, &(mf_monitors){0}, error);
  if (status == MF_OK)
    status = evaluate(job, flow, &space, value, error);
  mf_space_destroy(space);
  mf_case_destroy(flow);
  if (status == MF_OK || status == MF_SYSTEM_ERROR)
    return status;
  return mf_error_set(error, MF_BAD_INPUT,
                      "the sensitivity to %s needs the deck at %.9g too, but: %s", constant.name,
                      constant.value, error->text);
}

// The deck has the constant.
static mf_status differentiate(const study *job, const char *name, mf_named_value *derivative,
                               mf_error *error) {
  const mf_constant *constant = job->run->flow->deck->constants.items;
  while (strcmp(constant->name, name) != 0)
    constant++;
  const double step = relative_step * (constant->value == 0 ? 1 : fabs(constant->value));
  double above = 0, below = 0;
  MF_TRY(evaluate_with(job, (mf_constant){name, constant->value + step}, &above, error));
  MF_TRY(evaluate_with(job, (mf_constant){name, constant->value - step}, &below, error));
  *derivative = (mf_named_value){name, (above - below) / (2 * step)};
  return MF_OK;
}

mf_status mf_run_find_sensitivities(mf_run *run, mf_error *error) {
  const mf_deck_names *names = &run->flow->deck->goal.sensitivities;
  const mf_conservation *conservation = &run->simulation->newton->conservation;
  mf_assessment *found = &run->simulation->assessment;
  const size_t size = run->simulation->space->size;
  mf_pool pool = {0};
  study job = {run, .work = MF_ALLOCATE(&pool, double, size)};
  if (conservation->any_sealed && !mf_case_starts_from_file(run->flow))
    job.by_initial = MF_ALLOCATE(&pool, double, size);
  mf_status status = mf_comm_check_pool(run->comm, &pool, "the sensitivities", error);
  if (status == MF_OK && job.by_initial)
    status = mf_adjoint_by_initial_state(conservation, &found->adjoint, job.by_initial, error);
  for (int i = 0; i < names->count && status == MF_OK; i++)
    status = differentiate(&job, names->items[i].text, &found->goal.sensitivities[i], error);
  found->goal.sensitivity_count = status == MF_OK ? names->count : 0;
  mf_pool_clear(&pool);
  return status;
}
