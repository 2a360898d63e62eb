#include "components/linearization/coupling.h"

#include "components/hdg/gradient.h"
#include "components/linearization/assembly.h"
#include "components/linearization/volume_coupling.h"

// The memory holds the frozen state of the volume, and then the side matrices.
size_t mf_coupling_bytes(const mf_macro *macro, mf_precision precision) {
  const size_t volume = mf_volume_frozen_size(macro) * sizeof(mf_conserved);
  return (volume + mf_side_matrices_bytes(macro, precision) + 63) / 64 * 64;
}

static mf_side_matrices sides_of(const mf_macro *macro, const mf_coupling *coupling) {
  return (mf_side_matrices){(mf_conserved *)coupling->memory + mf_volume_frozen_size(macro),
                            coupling->precision, coupling->pseudo};
}

void mf_coupling_linearize(const mf_space *space, const mf_macro *macro, const double *state,
                           mf_stage stage, const mf_coupling *coupling, mf_jacobian *jacobian) {
  const mf_side_matrices sides = sides_of(macro, coupling);
  mf_macro_state loaded;
  mf_macro_state_load(space, macro, state, stage, &loaded);
  mf_volume_freeze(macro, &loaded, coupling->memory);
  mf_side_matrices_fill(&sides, macro, &loaded);
  mf_assembly_run(jacobian, macro, &loaded, &sides);
}

// Those of a linear macro-element are so few that the sweep over the last ones has asked for them.
MF_INLINE void prefetch_sides(const mf_macro *macro, const mf_side_matrices *sides) {
  if (macro->reference->node_count > MF_DIMENSION + 1)
    mf_prefetch(sides->columns, MF_SIDE_LEAD);
}

static bool lifts_in_single(const mf_macro *macro, const mf_coupling *coupling) {
  return coupling->precision == MF_SINGLE && !macro->frames;
}

void mf_coupling_from_traces(const mf_space *space, const mf_macro *macro,
                             const mf_coupling *coupling, const double *trace_vector, double *nodes,
                             mf_trace_equations *equations) {
  mf_conserved traces[MF_MAX_TRACE_PACKS], of_nodes[MF_MAX_NODE_PACKS];
  mf_conserved *of_traces = (mf_conserved *)equations->packs;
  mf_field_clear(of_traces, macro->reference->trace_count);
  if (!trace_vector)
    return;
  const mf_side_matrices sides = sides_of(macro, coupling);
  mf_nodal_tensor gradient;
  mf_prefetch(coupling->memory, 12 * sizeof(mf_conserved));
  prefetch_sides(macro, &sides);
  mf_space_gather(space, macro, trace_vector, traces);
  mf_field_clear(of_nodes, macro->reference->node_count);
  if (mf_gas_is_viscous(&macro->problem->gas)) {
    if (lifts_in_single(macro, coupling))
      mf_single_lifting_from_traces(macro, traces, &gradient);
    else
      mf_lifting_apply(macro, NULL, traces, &gradient);
    mf_volume_couple(macro, coupling->memory, &gradient, of_nodes);
  }
  mf_side_matrices_apply(&sides, macro, (mf_change){.traces = traces, .gradient = &gradient},
                         of_nodes, of_traces);
  mf_residual_weigh_nodes(space, macro, of_nodes, nodes);
}

void mf_coupling_from_nodes(const mf_space *space, const mf_macro *macro,
                            const mf_coupling *coupling, const double *nodes,
                            mf_trace_equations *equations, double *trace_vector) {
  const mf_side_matrices sides = sides_of(macro, coupling);
  mf_conserved field[MF_MAX_NODE_PACKS], *of_traces = (mf_conserved *)equations->packs;
  mf_nodal_tensor gradient;
  prefetch_sides(macro, &sides);
  mf_field_load(field, macro->reference->node_count, nodes);
  if (mf_gas_is_viscous(&macro->problem->gas)) {
    if (lifts_in_single(macro, coupling))
      mf_single_lifting_from_nodes(macro, field, &gradient);
    else
      mf_lifting_apply(macro, field, NULL, &gradient);
  }
  mf_side_matrices_apply(&sides, macro, (mf_change){.nodes = field, .gradient = &gradient}, NULL,
                         of_traces);
  mf_space_scatter_add(space, macro, of_traces, trace_vector);
}
