#include "components/hdg/jacobian.h"

#include <string.h>

#include "components/hdg/assembly.h"
#include "components/hdg/capturing.h"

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
      .gradients = MF_ALLOCATE(pool, mf_pack, 3 * MF_MAX_FUNCTIONS * points / MF_LANES),
  };
}

double *mf_assembly_entry(mf_jacobian *jacobian, int row, int column, int parts) {
  int *place = &jacobian->places[row * jacobian->size + column];
  if (*place < 0) {
    *place = jacobian->used;
    jacobian->used += MF_PACKS(parts * MF_PART) * MF_LANES;
    memset(jacobian->entries + *place, 0, MF_PACKS(parts * MF_PART) * sizeof(mf_pack));
  }
  return jacobian->entries + *place;
}

// As many sums as stay in registers. A library's GEMM would spend as long packing its operands.
enum { tile_functions = 4, tile_packs = MF_LANES == 8 ? 5 : 3 };

// The functions from `first` on, and the entries that each adds to: one in each row.
typedef struct {
  const mf_basis *basis;
  int first, row_count;
  mf_pack *entries[tile_functions][2];
} tile;

MF_INLINE void add_tile(const tile *to, const double *weighted, int first, int width) {
  const double *values[tile_functions];
  mf_pack sums[tile_functions][tile_packs] = {0};
  MF_EACH (j, tile_functions)
    values[j] = (const double *)mf_basis_row(to->basis, 0, to->entries[j][0] ? to->first + j : 0);
  for (int p = 0; p < to->basis->rule.count; p++, weighted += MF_ENTRY_STRIDE)
    MF_EACH (j, tile_functions)
      MF_EACH (e, width)
        sums[j][e] += values[j][p] * ((const mf_pack *)weighted)[first + e];
  MF_EACH (j, tile_functions)
    for (int r = 0; to->entries[j][0] && r < to->row_count; r++)
      MF_EACH (e, width)
        to->entries[j][r][first + e] += sums[j][e];
}

void mf_assembly_add_rows(mf_jacobian *jacobian, int count, const int *rows, mf_columns columns) {
  const mf_stencil *stencil = columns.stencil;
  const int width = MF_PACKS(columns.parts * MF_PART);
  for (int first = 0; first < stencil->basis->functions; first += tile_functions) {
    tile to = {.basis = stencil->basis, .first = first, .row_count = count};
    for (int j = 0; j < tile_functions && first + j < stencil->basis->functions; j++)
      for (int r = 0; r < count; r++)
        to.entries[j][r] = (mf_pack *)mf_assembly_entry(
            jacobian, rows[r], columns.first + stencil->nodes[first + j], columns.parts);
    int e = 0;
    for (; e + tile_packs <= width; e += tile_packs)
      add_tile(&to, jacobian->weighted, e, tile_packs);
    for (; e + 2 <= width; e += 2)
      add_tile(&to, jacobian->weighted, e, 2);
    if (e < width)
      add_tile(&to, jacobian->weighted, e, 1);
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
