#include "components/hdg/jacobian.h"

#include <string.h>

#include "components/base/dense.h"
#include "components/hdg/assembly.h"
#include "components/hdg/capturing.h"

mf_jacobian mf_jacobian_create(mf_pool *pool, mf_extent most) {
  const size_t size = most.nodes + most.traces, points = most.points;
  const size_t nodes = MF_PACKS(most.nodes) * MF_LANES;
  const size_t entries =
      (size_t)MF_PART * (MF_MAX_PARTS * most.pairs + (MF_MAX_PARTS + 2) * most.facet_pairs);
  return (mf_jacobian){
      .places = MF_ALLOCATE(pool, int, size *size),
      .entries = MF_ALLOCATE(pool, double, entries),
      .pointwise = MF_ALLOCATE(pool, double, 4 * points * MF_ENTRY_STRIDE),
      .weighted = MF_ALLOCATE(pool, double, points *MF_ENTRY_STRIDE),
      .supg_points = MF_ALLOCATE(pool, double, 3 * points * MF_ENTRY_STRIDE),
      .supg_nodes = MF_ALLOCATE(pool, double, 3 * nodes * MF_ENTRY_STRIDE),
      .gradients = MF_ALLOCATE(pool, mf_pack, 3 * MF_MAX_FUNCTIONS * points / MF_LANES),
  };
}

double *mf_assembly_entry(mf_jacobian *jacobian, int row, int column, int parts) {
  int *place = &jacobian->places[row * jacobian->size + column];
  if (*place < 0) {
    *place = jacobian->used;
    jacobian->used += parts * MF_PART;
    memset(jacobian->entries + *place, 0, sizeof(double) * parts * MF_PART);
  }
  return jacobian->entries + *place;
}

void mf_assembly_add_row(mf_jacobian *jacobian, int row, mf_columns columns) {
  const mf_basis *basis = columns.stencil->basis;
  const int length = columns.parts * MF_PART, width = MF_PACKS(length) * MF_LANES;
  _Alignas(mf_pack) double sums[MF_MAX_FUNCTIONS][MF_ENTRY_STRIDE];
  mf_dense_multiply(
      0, (mf_dense){sums, basis->functions, width, MF_ENTRY_STRIDE, MF_DOUBLE}, 1,
      (mf_dense){basis->values, basis->functions, basis->rule.count, basis->packs * MF_LANES,
                 MF_DOUBLE},
      (mf_dense){jacobian->weighted, basis->rule.count, width, MF_ENTRY_STRIDE, MF_DOUBLE});
  for (int j = 0; j < basis->functions; j++) {
    double *entry =
        mf_assembly_entry(jacobian, row, columns.first + columns.stencil->nodes[j], columns.parts);
    for (int e = 0; e < length; e++)
      entry[e] += sums[j][e];
  }
}

void mf_jacobian_assemble(mf_jacobian *jacobian, const mf_macro *macro, const mf_macro_state *state,
                          const mf_side_matrices *sides) {
  const mf_reference *reference = macro->reference;
  jacobian->size = reference->node_count + reference->trace_count;
  jacobian->parts = mf_gas_is_viscous(&macro->problem->gas) ? 1 + reference->kind.dimension : 1;
  jacobian->used = 0;
  memset(jacobian->places, -1, sizeof(int) * jacobian->size * jacobian->size);
  mf_assembly_add_volume(jacobian, macro, state, sides->pseudo.speed / macro->size);
  mf_capturing_assemble(jacobian, macro, state->u.nodes);
  mf_assembly_add_sides(jacobian, macro, sides);
}
