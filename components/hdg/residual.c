#include "components/hdg/residual.h"

#include "components/hdg/capturing.h"
#include "components/hdg/dissipation.h"
#include "components/hdg/lifting.h"
#include "components/hdg/sides.h"
#include "components/hdg/volume.h"

static void find_excess(const mf_reference *reference, mf_macro_state *state) {
  for (int v = 0; v < MF_VARIABLES; v++)
    state->level.at[v] = mf_splat(state->u.nodes[0].at[v][0]);
  for (int i = 0; i < MF_PACKS(reference->node_count); i++)
    state->excess.nodes[i] = mf_difference(state->u.nodes[i], state->level);
  for (int i = 0; i < MF_PACKS(reference->trace_count); i++)
    state->excess.traces[i] = mf_difference(state->u.traces[i], state->level);
}

void mf_macro_state_load(const mf_space *space, const mf_macro *macro, const double *state,
                         mf_stage stage, mf_macro_state *loaded) {
  const mf_gas *gas = &macro->problem->gas;
  const int count = macro->reference->node_count;
  mf_field_load(loaded->u.nodes, count, state + macro->offset);
  mf_space_gather(space, macro, state + space->node_size, loaded->u.traces);
  find_excess(macro->reference, loaded);
  mf_lifting_apply(macro, loaded->excess.nodes, loaded->excess.traces, &loaded->gradient);
  loaded->rate = stage.rate;
  loaded->dissipation = stage.dissipation;
  if (stage.rate != 0) {
    mf_field_load(loaded->derivative, count, stage.past + macro->offset);
    for (int i = 0; i < MF_PACKS(count); i++)
      loaded->derivative[i] =
          mf_scale(mf_splat(stage.rate), mf_difference(loaded->u.nodes[i], loaded->derivative[i]));
  }
  for (int i = 0; macro->problem->supg && i < MF_PACKS(count); i++) {
    const mf_tensor flux = mf_gauge_flux(gas, mf_state_of(gas, loaded->u.nodes[i]),
                                         loaded->excess.nodes[i].at[MF_ENERGY],
                                         mf_nodal_tensor_at(&loaded->gradient, i));
    for (int k = 0; k < 3; k++)
      loaded->flux.along[k][i] = flux.along[k];
  }
}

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

static void evaluate_macro(evaluation *job, const mf_macro *macro) {
  const mf_space *space = job->space;
  const mf_reference *reference = macro->reference;
  mf_macro_state state;
  mf_local local;
  mf_macro_state_load(space, macro, job->state, job->stage, &state);
  mf_field_clear(local.nodes, reference->node_count);
  mf_field_clear(local.traces, reference->trace_count);
  mf_dissipation_residual(macro, &state, local.nodes);
  const bool sound = mf_capturing_residual(macro, state.u.nodes, local.nodes) &&
                     mf_volume_residual(macro, &state, local.nodes) &&
                     mf_sides_residual(macro, &state, &local) &&
                     is_finite(local.nodes, reference->node_count) &&
                     is_finite(local.traces, reference->trace_count);
  if (!sound && !job->fault)
    job->fault = macro;
  mf_residual_weigh_nodes(space, macro, local.nodes, job->residual + macro->offset);
  mf_space_scatter_add(space, macro, local.traces, job->residual + space->node_size);
}

static void evaluate_macros(void *job, const mf_macro *macros, int count) {
  for (int e = 0; e < count; e++)
    evaluate_macro(job, &macros[e]);
}

void mf_residual_weigh_nodes(const mf_space *space, const mf_macro *macro,
                             const mf_conserved *equations, double *weighted) {
  const int count = macro->reference->node_count;
  mf_field_store(equations, count, weighted);
  for (int v = 0; v < MF_VARIABLES; v++) {
    const double weight = mf_residual_weight(space, v, macro->surface);
    for (int i = 0; i < count; i++)
      *weighted++ *= weight;
  }
}

void mf_residual_weigh_traces(const mf_space *space, const double *equations, double *weighted) {
  for (const mf_face *face = space->faces; face < space->faces + space->owned_face_count; face++)
    for (int v = 0; v < MF_VARIABLES; v++) {
      const double weight = mf_residual_weight(space, v, face->area);
      for (int i = 0; i < face->node_count; i++)
        *weighted++ = weight * *equations++;
    }
}

mf_status mf_residual_evaluate(const mf_space *space, const double *state, mf_stage stage,
                               double *residual, mf_error *error) {
  evaluation job = {.space = space, .state = state, .stage = stage, .residual = residual};
  mf_space_sweep(space, NULL, residual + space->node_size, evaluate_macros, &job);
  mf_residual_weigh_traces(space, residual + space->node_size, residual + space->node_size);
  const mf_status status =
      job.fault ? mf_error_set(error, MF_RETRY, "density or pressure is not positive in %s",
                               mf_space_whereabouts(space, job.fault).text)
                : MF_OK;
  return mf_comm_agree(space->comm, status, error);
}

double mf_residual_norm(const mf_space *space, const double *residual) {
  double sum = 0;
  for (size_t i = 0; i < space->node_size + space->owned_trace_size; i++)
    sum += residual[i] * residual[i];
  return sqrt(mf_comm_reduce_one(space->comm, MF_SUM, sum) /
              (double)space->layout.mesh->element_count);
}
