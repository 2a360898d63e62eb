#include "components/hdg/residual.h"

#include "components/hdg/capturing.h"
#include "components/hdg/lifting.h"
#include "components/hdg/sides.h"
#include "components/hdg/volume.h"

// The lifting sees only differences from the first node. At low Mach number the mean energy would
// otherwise drown them in round-off.
static void lift(const mf_macro *macro, mf_macro_state *state) {
  const mf_reference *reference = macro->reference;
  mf_conserved level;
  for (int v = 0; v < MF_VARIABLES; v++)
    level.at[v] = mf_splat(state->u.nodes[0].at[v][0]);
  mf_local excess;
  for (int i = 0; i < MF_PACKS(reference->node_count); i++)
    excess.nodes[i] = mf_difference(state->u.nodes[i], level);
  for (int i = 0; i < MF_PACKS(reference->trace_count); i++)
    excess.traces[i] = mf_difference(state->u.traces[i], level);
  mf_lifting_apply(macro, excess.nodes, excess.traces, &state->gradient);
}

void mf_macro_state_load(const mf_space *space, const mf_macro *macro, const double *state,
                         mf_stage stage, mf_macro_state *loaded) {
  const mf_gas *gas = &macro->problem->gas;
  const int count = macro->reference->node_count;
  mf_field_load(loaded->u.nodes, count, state + macro->offset);
  mf_space_gather(space, macro, state + space->node_size, loaded->u.traces);
  lift(macro, loaded);
  loaded->rate = stage.rate;
  if (stage.rate != 0) {
    mf_field_load(loaded->derivative, count, stage.past + macro->offset);
    for (int i = 0; i < MF_PACKS(count); i++)
      loaded->derivative[i] =
          mf_scale(mf_splat(stage.rate), mf_difference(loaded->u.nodes[i], loaded->derivative[i]));
  }
  for (int i = 0; macro->problem->supg && i < MF_PACKS(count); i++) {
    const mf_tensor flux = mf_flux(gas, mf_state_of(gas, loaded->u.nodes[i]),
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

static void add_sums(const mf_space *space, const double *values, int count, double signed_area,
                     double sums[MF_VARIABLES]) {
  for (int v = 0; v < MF_VARIABLES; v++) {
    double sum = 0;
    for (int i = 0; i < count; i++)
      sum += *values++;
    sums[v] += sum / mf_residual_weight(space, v, signed_area);
  }
}

// The equations of the nodes sum to the gain plus all fluxes out of the macro-elements, and those
// of the traces to the same fluxes.
void mf_residual_leak(const mf_space *space, const double *residual, double leak[MF_VARIABLES]) {
  for (int v = 0; v < MF_VARIABLES; v++)
    leak[v] = 0;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    add_sums(space, residual + macro->offset, macro->reference->node_count, macro->surface, leak);
  for (int f = 0; f < space->owned_face_count; f++)
    add_sums(space, residual + space->node_size + space->face_offsets[f],
             space->faces[f].node_count, -space->faces[f].area, leak);
  space->comm->reduce(space->comm, MF_SUM, leak, MF_VARIABLES);
}
