#include "components/linearization/coupling.h"

#include "components/hdg/lifting.h"
#include "components/hdg/single_lifting.h"
#include "components/hdg/volume.h"

size_t mf_coupling_bytes(const mf_macro *macro, mf_precision precision) {
  const size_t volume = mf_volume_frozen_size(macro->reference) * sizeof(mf_conserved);
  return (volume + mf_side_matrices_bytes(macro, precision) + 63) / 64 * 64;
}

mf_coupling mf_coupling_view(void *memory, const mf_macro *macro, mf_precision precision) {
  mf_conserved *volume = memory;
  return (mf_coupling){volume,
                       {volume + mf_volume_frozen_size(macro->reference), precision, {0, 0, 0, 0}}};
}

void mf_coupling_freeze(const mf_macro *macro, const mf_macro_state *state, mf_pseudo_step pseudo,
                        mf_coupling *coupling) {
  coupling->sides.pseudo = pseudo;
  mf_volume_freeze(macro, state, coupling->volume);
  mf_side_matrices_fill(&coupling->sides, macro, state);
}

static bool lifts_in_single(const mf_macro *macro, mf_coupling coupling) {
  return coupling.sides.precision == MF_SINGLE && !macro->frames;
}

void mf_coupling_from_traces(const mf_macro *macro, mf_coupling coupling,
                             const mf_conserved *traces, mf_local *result) {
  mf_nodal_tensor gradient;
  const mf_change change = {.traces = traces, .gradient = &gradient};
  mf_prefetch(coupling.volume, 12 * sizeof *coupling.volume);
  mf_prefetch(coupling.sides.columns, MF_SIDE_LEAD);
  mf_field_clear(result->nodes, macro->reference->node_count);
  mf_field_clear(result->traces, macro->reference->trace_count);
  if (mf_gas_is_viscous(&macro->problem->gas)) {
    if (lifts_in_single(macro, coupling))
      mf_single_lifting_from_traces(macro, traces, &gradient);
    else
      mf_lifting_apply(macro, NULL, traces, &gradient);
    mf_volume_couple(macro, coupling.volume, &gradient, result->nodes);
  }
  mf_side_matrices_apply(&coupling.sides, macro, change, result);
}

void mf_coupling_from_nodes(const mf_macro *macro, mf_coupling coupling, const mf_conserved *nodes,
                            mf_local *result) {
  mf_nodal_tensor gradient;
  const mf_change change = {.nodes = nodes, .gradient = &gradient};
  mf_prefetch(coupling.sides.columns, MF_SIDE_LEAD);
  if (mf_gas_is_viscous(&macro->problem->gas)) {
    if (lifts_in_single(macro, coupling))
      mf_single_lifting_from_nodes(macro, nodes, &gradient);
    else
      mf_lifting_apply(macro, nodes, NULL, &gradient);
  }
  mf_side_matrices_apply(&coupling.sides, macro, change, result);
}
