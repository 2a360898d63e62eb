#include "components/hdg/macro_state.h"

#include "components/hdg/gradient.h"
#include "components/hdg/residual.h"

void mf_space_gather(const mf_space *space, const mf_macro *macro, const double *trace_vector,
                     mf_conserved *traces) {
  const mf_reference *reference = macro->reference;
  traces[MF_PACKS(reference->trace_count) - 1] = (mf_conserved){0};
  for (int s = 0; s < reference->side_count; s++) {
    const mf_side *side = &macro->sides[s];
    const int count = reference->sides[s].patch->node_count;
    const int *offsets = reference->offsets + reference->sides[s].first;
    const double *face = trace_vector + space->face_offsets[side->face];
    for (int i = 0; i < count; i++)
      MF_EACH (v, MF_VARIABLES)
        ((double *)traces)[offsets[i] + v * MF_LANES] = face[v * count + side->order[i]];
    for (int i = 0; side->rotation && i < count; i++)
      mf_side_turn(side, 1, (double *)traces + offsets[i], MF_LANES);
  }
}

void mf_space_scatter_add(const mf_space *space, const mf_macro *macro, const mf_conserved *traces,
                          double *trace_vector) {
  const mf_reference *reference = macro->reference;
  for (int s = 0; s < reference->side_count; s++) {
    const mf_side *side = &macro->sides[s];
    const int count = reference->sides[s].patch->node_count;
    const int *offsets = reference->offsets + reference->sides[s].first;
    double *face = trace_vector + space->face_offsets[side->face];
    for (int i = 0; i < count; i++) {
      double values[MF_VARIABLES];
      MF_EACH (v, MF_VARIABLES)
        values[v] = ((const double *)traces)[offsets[i] + v * MF_LANES];
      mf_side_turn(side, -1, values, 1);
      MF_EACH (v, MF_VARIABLES)
        face[v * count + side->order[i]] += values[v];
    }
  }
}

static void find_excess(const mf_reference *reference, mf_macro_state *state) {
  for (int v = 0; v < MF_VARIABLES; v++)
    state->level.at[v] = mf_splat(state->u.nodes[0].at[v][0]);
  for (int i = 0; i < MF_PACKS(reference->node_count); i++)
    state->excess.nodes[i] = mf_difference(state->u.nodes[i], state->level);
  for (int i = 0; i < MF_PACKS(reference->trace_count); i++)
    state->excess.traces[i] = mf_difference(state->u.traces[i], state->level);
}

void mf_local_load(const mf_space *space, const mf_macro *macro, const double *state, mf_local *u) {
  mf_field_load(u->nodes, macro->reference->node_count, state + macro->offset);
  mf_space_gather(space, macro, state + space->node_size, u->traces);
}

static void lift(const mf_macro *macro, mf_macro_state *state) {
  mf_lifting_apply(macro, state->excess.nodes, state->excess.traces, &state->gradient);
  state->has_gradient = true;
}

void mf_macro_state_load(const mf_space *space, const mf_macro *macro, const double *state,
                         mf_stage stage, mf_macro_state *loaded) {
  const mf_gas *gas = &macro->problem->gas;
  const int count = macro->reference->node_count;
  mf_local_load(space, macro, state, &loaded->u);
  find_excess(macro->reference, loaded);
  loaded->has_gradient = false;
  if (mf_gas_is_viscous(gas))
    lift(macro, loaded);
  loaded->rate = stage.rate;
  loaded->dissipation = stage.dissipation;
  if (stage.rate != 0) {
    mf_field_load(loaded->derivative, count, stage.past + macro->offset);
    for (int i = 0; i < MF_PACKS(count); i++)
      loaded->derivative[i] =
          mf_scale(mf_splat(stage.rate), mf_difference(loaded->u.nodes[i], loaded->derivative[i]));
  }
  for (int i = 0; macro->problem->supg && i < MF_PACKS(count); i++) {
    const mf_tensor flux =
        mf_gauge_flux(gas, mf_state_of(gas, loaded->u.nodes[i]),
                      loaded->excess.nodes[i].at[MF_ENERGY], mf_macro_state_gradient(loaded, i));
    for (int k = 0; k < MF_DIMENSION; k++)
      loaded->flux.along[k][i] = flux.along[k];
  }
}

void mf_macro_state_view(const mf_space *space, const mf_macro *macro, const double *state,
                         mf_macro_state *loaded) {
  mf_macro_state_load(space, macro, state, (mf_stage){0}, loaded);
  if (!loaded->has_gradient)
    lift(macro, loaded);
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
