#include "components/hdg/residual.h"

#include "components/hdg/bundle_equations.h"
#include "components/hdg/capturing.h"
#include "components/hdg/dissipation.h"
#include "components/hdg/sides.h"
#include "components/hdg/volume.h"

typedef struct {
  const mf_space *space;
  const double *state;
  mf_stage stage;
  double *residual;
  const mf_macro *fault;
} evaluation;

static bool is_finite(const mf_conserved *field, int count) {
  mf_pack sum = {0};
  for (int i = 0; i < MF_PACKS(count); i++)
    for (int v = 0; v < MF_VARIABLES; v++)
      sum += field[i].at[v];
  return isfinite(mf_total(sum));
}

// False if the state is not physical there.
static bool find_equations(const evaluation *job, const mf_macro *macro, mf_local *local) {
  const mf_reference *reference = macro->reference;
  mf_macro_state state;
  mf_macro_state_load(job->space, macro, job->state, job->stage, &state);
  mf_field_clear(local->nodes, reference->node_count);
  mf_field_clear(local->traces, reference->trace_count);
  mf_dissipation_residual(macro, &state, local->nodes);
  return mf_capturing_residual(macro, state.u.nodes, local->nodes) &&
         mf_volume_residual(macro, &state, local->nodes) &&
         mf_sides_residual(macro, &state, local) &&
         is_finite(local->nodes, reference->node_count) &&
         is_finite(local->traces, reference->trace_count);
}

static void evaluate_macro(evaluation *job, const mf_macro *macro) {
  const mf_space *space = job->space;
  mf_local local;
  if (!find_equations(job, macro, &local) && !job->fault)
    job->fault = macro;
  mf_residual_weigh_nodes(space, macro, local.nodes, job->residual + macro->offset);
  mf_space_scatter_add(space, macro, local.traces, job->residual + space->node_size);
}

static void evaluate_macros(void *job, const mf_macro *macros, int count) {
  for (int e = 0; e < count; e++)
    evaluate_macro(job, &macros[e]);
}

static void evaluate_bundle(void *context, const mf_bundle *bundle) {
  evaluation *job = context;
  const int lane = mf_bundle_residual(job->space, bundle, job->state, job->stage, job->residual);
  if (lane >= 0 && !job->fault)
    job->fault = bundle->macros[lane];
}

static mf_status check_source(const evaluation *job, mf_error *error) {
  const mf_patch *patch = job->fault->reference->patch;
  mf_macro_state state;
  mf_macro_state_load(job->space, job->fault, job->state, job->stage, &state);
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_volume_points points;
    mf_volume_interpolate(job->fault, &state, sub, &points);
    for (int i = 0; i < patch->basis->packs; i++)
      MF_TRY(mf_sources_check(job->fault, sub * patch->basis->packs + i, &points.u[i], error));
  }
  return MF_OK;
}

// A shorter step may stay clear of either fault.
static mf_status describe_fault(const evaluation *job, mf_error *error) {
  if (job->space->problem->data.source_sees_state && check_source(job, error) != MF_OK)
    return MF_RETRY;
  return mf_error_set(error, MF_RETRY, "density or pressure is not positive in %s",
                      mf_space_whereabouts(job->space, job->fault).text);
}

mf_status mf_residual_evaluate(const mf_space *space, const double *state, mf_stage stage,
                               double *residual, mf_error *error) {
  evaluation job = {.space = space, .state = state, .stage = stage, .residual = residual};
  mf_space_sweep(space, NULL, residual + space->node_size,
                 (mf_visitor){&job, evaluate_macros, evaluate_bundle});
  mf_residual_weigh_traces(space, residual + space->node_size, residual + space->node_size);
  return mf_comm_agree(space->comm, job.fault ? describe_fault(&job, error) : MF_OK, error);
}

static double field_product(const mf_conserved *a, const mf_conserved *b, int count) {
  mf_pack sum = {0};
  for (int i = 0; i < MF_PACKS(count); i++)
    for (int v = 0; v < MF_VARIABLES; v++)
      sum += a[i].at[v] * b[i].at[v];
  return mf_total(sum);
}

void mf_residual_test(const mf_space *space, const double *state, const double *test,
                      double *parts) {
  const evaluation job = {.space = space, .state = state};
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    mf_local equations, factors;
    find_equations(&job, macro, &equations);
    mf_local_load(space, macro, test, &factors);
    parts[macro->element] +=
        field_product(equations.nodes, factors.nodes, macro->reference->node_count) +
        field_product(equations.traces, factors.traces, macro->reference->trace_count);
  }
}
