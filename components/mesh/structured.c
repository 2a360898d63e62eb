#include "components/mesh/structured.h"

#include <string.h>

int mf_structured_axes(const mf_structured_block *block, int axes[3]) {
  int count = 0;
  axes[0] = axes[1] = axes[2] = 0;
  for (int k = 0; k < 3; k++)
    if (block->sizes[k] > 1)
      axes[count++] = k;
  return count;
}

bool mf_index_range_next(const mf_index_range *range, mf_global at[3]) {
  for (int k = 0; k < 3; k++) {
    if (at[k]++ < range->upper[k])
      return true;
    at[k] = range->lower[k];
  }
  return false;
}

mf_index_range mf_structured_points(const mf_structured_block *block) {
  return (mf_index_range){{0}, {block->sizes[0] - 1, block->sizes[1] - 1, block->sizes[2] - 1}};
}

mf_index_range mf_structured_cells(const mf_structured_block *block) {
  mf_index_range cells = mf_structured_points(block);
  for (int k = 0; k < 3; k++)
    cells.upper[k] -= cells.upper[k] > 0;
  return cells;
}

int mf_structured_side(int direction, bool upper) {
  static const int sides[3][2] = {{3, 1}, {0, 2}, {4, 5}};
  return sides[direction][upper];
}

void mf_structured_add_cells(mf_grid *grid, mf_structured_block *block, int label,
                             int64_t last_id) {
  static const int steps[MF_MAX_CORNERS][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                               {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  int axes[3];
  const int dimension = mf_structured_axes(block, axes);
  mf_grid_cell cell = {.id = last_id,
                       .block = label,
                       .shape = dimension == 3 ? MF_HEXAHEDRON : MF_QUADRILATERAL,
                       .node_count = 1 << dimension};
  const mf_index_range cells = mf_structured_cells(block);
  block->first_cell = grid->cell_count;
  mf_global at[3] = {0};
  do {
    mf_global nodes[MF_MAX_CORNERS];
    for (int i = 0; i < cell.node_count; i++) {
      mf_global corner[3] = {at[0], at[1], at[2]};
      for (int d = 0; d < dimension; d++)
        corner[axes[d]] += steps[i][d];
      nodes[i] = mf_structured_node(block, corner);
    }
    cell.id++;
    mf_grid_add_cell(grid, cell, nodes);
  } while (mf_index_range_next(&cells, at));
}

void mf_structured_add(mf_grid *grid, const mf_global sizes[3], mf_global first_node, int label,
                       int64_t last_id) {
  const mf_global count = sizes[0] * sizes[1] * sizes[2];
  mf_structured_block block = {.nodes = MF_ALLOCATE(&grid->pool, mf_global, count)};
  grid->failed |= !block.nodes;
  if (grid->failed)
    return;
  memcpy(block.sizes, sizes, sizeof block.sizes);
  for (mf_global n = 0; n < count; n++)
    block.nodes[n] = first_node + n;
  mf_structured_add_cells(grid, &block, label, last_id);
  mf_grid_add_structured(grid, block);
}

// Puts the ends in order. False if one lies outside the block.
static bool order_range(const mf_structured_block *block, mf_index_range *range) {
  for (int k = 0; k < 3; k++) {
    const mf_global a = range->lower[k], b = range->upper[k];
    range->lower[k] = a < b ? a : b;
    range->upper[k] = a < b ? b : a;
    if (range->lower[k] < 0 || range->upper[k] >= block->sizes[k])
      return false;
  }
  return true;
}

bool mf_structured_add_patch(mf_grid *grid, const mf_structured_block *block, mf_index_range range,
                             int set) {
  if (!order_range(block, &range))
    return false;
  int axes[3], side = -1, normal_count = 0;
  const int dimension = mf_structured_axes(block, axes);
  for (int d = 0; d < dimension; d++) { // from points to the cells behind them
    const int k = axes[d];
    if (range.lower[k] < range.upper[k]) {
      range.upper[k]--;
      continue;
    }
    const bool upper = range.lower[k] > 0;
    range.upper[k] = range.lower[k] -= upper;
    side = mf_structured_side(d, upper);
    normal_count++;
  }
  if (normal_count != 1)
    return false;
  const mf_index_range cells = mf_structured_cells(block);
  const mf_global row = cells.upper[0] + 1, layer = row * (cells.upper[1] + 1);
  mf_global at[3] = {range.lower[0], range.lower[1], range.lower[2]};
  do {
    mf_grid_facet facet =
        mf_grid_side(grid, block->first_cell + at[0] + row * at[1] + layer * at[2], side);
    facet.set = set;
    mf_grid_add_facet(grid, facet);
  } while (mf_index_range_next(&range, at));
  return true;
}
