// Structured blocks in a grid: their cells, and patches of their faces.
#ifndef MF_MESH_STRUCTURED_H
#define MF_MESH_STRUCTURED_H

#include "components/mesh/grid.h"

// A box of a block's points, from 0 and with both ends.
typedef struct {
  mf_global lower[3], upper[3];
} mf_index_range;

// Lists the directions with more than one point, and returns their number: the dimension.
int mf_structured_axes(const mf_structured_block *block, int axes[3]);

static inline mf_global mf_structured_node(const mf_structured_block *block,
                                           const mf_global at[3]) {
  return block->nodes[at[0] + block->sizes[0] * (at[1] + block->sizes[1] * at[2])];
}

// Steps `at` through a range, i fastest. False, with `at` back at the start, after the last point.
bool mf_index_range_next(const mf_index_range *range, mf_global at[3]);

// All points of a block, or the lowest corners of all its cells.
mf_index_range mf_structured_points(const mf_structured_block *block);
mf_index_range mf_structured_cells(const mf_structured_block *block);

// The side of a quadrilateral or hexahedron at the lower or upper end of its own direction 0 to 2.
int mf_structured_side(int direction, bool upper);

// Adds a block of dimension 2 or 3 with its cells, whose ids go on from `last_id`. Its points are
// the grid's nodes from `first_node` on. `label` is into grid->blocks.
void mf_structured_add(mf_grid *grid, const mf_global sizes[3], mf_global first_node, int label,
                       int64_t last_id);

// Adds the cells of a block whose nodes are set.
void mf_structured_add_cells(mf_grid *grid, mf_structured_block *block, int label, int64_t last_id);

// Adds the faces within a range to a side set; the range's ends may be in either order. False if
// it leaves the block, or is no surface (in 2-D, no line).
bool mf_structured_add_patch(mf_grid *grid, const mf_structured_block *block, mf_index_range range,
                             int set);

#endif
