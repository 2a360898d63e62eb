#include "components/linearization/jacobian.h"

#include <string.h>

#include "components/linearization/assembly.h"

mf_jacobian mf_jacobian_create(mf_pool *pool, mf_extent most) {
  const size_t size = most.nodes + most.traces, points = most.points;
  const size_t nodes = MF_PACKS(most.nodes) * MF_LANES;
  const size_t entries = (size_t)MF_ENTRY_STRIDE * (most.pairs + most.facet_pairs) +
                         (size_t)2 * MF_PACKS(MF_PART) * MF_LANES * most.facet_pairs;
  return (mf_jacobian){
      .places = MF_ALLOCATE(pool, int, size *size),
      .entries = MF_ALLOCATE(pool, double, entries),
      .pointwise = MF_ALLOCATE(pool, double, 4 * points * MF_ENTRY_STRIDE),
      .weighted = MF_ALLOCATE(pool, double, points *MF_ENTRY_STRIDE),
      .supg_points = MF_ALLOCATE(pool, double, 3 * points * MF_ENTRY_STRIDE),
      .supg_nodes = MF_ALLOCATE(pool, double, 3 * nodes * MF_ENTRY_STRIDE),
      .source_points = MF_ALLOCATE(pool, double, points *MF_ENTRY_STRIDE),
      .lifting =
          MF_ALLOCATE(pool, mf_pack,
                      MF_DIMENSION * most.nodes * (MF_PACKS(most.nodes) + MF_PACKS(most.traces))),
      .terms = MF_ALLOCATE(pool, double, most.nodes *MF_DIMENSION *MF_PART),
      .gradients = MF_ALLOCATE(pool, mf_pack, 3 * MF_MAX_FUNCTIONS * points / MF_LANES),
  };
}

void mf_assembly_run(mf_jacobian *jacobian, const mf_macro *macro, const mf_macro_state *state,
                     const mf_side_matrices *sides) {
  const mf_reference *reference = macro->reference;
  jacobian->size = reference->node_count + reference->trace_count;
  jacobian->parts = mf_gas_is_viscous(&macro->problem->gas) ? 1 + reference->kind.dimension : 1;
  jacobian->used = 0;
  memset(jacobian->places, -1, sizeof(int) * jacobian->size * jacobian->size);
  mf_assembly_add_volume(jacobian, macro, state, sides->pseudo);
  mf_assembly_add_capturing(jacobian, macro, state->u.nodes);
  mf_assembly_add_sides(jacobian, macro, sides);
}
