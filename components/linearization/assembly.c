#include "components/linearization/assembly.h"

#include <string.h>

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
