#include "components/mesh/box.h"

#include <math.h>

#include "components/mesh/build.h"

// Every rank holds the whole mesh: this many cells take about 20 GB.
static const double max_cells = 1e7;

static mf_status check_box(const mf_box *box, mf_error *error) {
  double cells = 1;
  if (box->dimension != 2 && box->dimension != 3)
    return mf_error_set(error, MF_BAD_INPUT, "a box has 2 or 3 dimensions, not %d", box->dimension);
  for (int k = 0; k < box->dimension; k++) {
    if (box->cells[k] < 1)
      return mf_error_set(error, MF_BAD_INPUT, "the box has %d cells in %c, and needs at least 1",
                          box->cells[k], 'x' + k);
    if (!(box->lower[k] < box->upper[k] && isfinite(box->upper[k] - box->lower[k])))
      return mf_error_set(error, MF_BAD_INPUT,
                          "the box runs from %g to %g in %c: upper must be above lower",
                          box->lower[k], box->upper[k], 'x' + k);
    cells *= box->cells[k];
  }
  if (cells > max_cells)
    return mf_error_set(error, MF_BAD_INPUT,
                        "the box has %.0f cells, and the limit is %.0f: every rank holds the whole "
                        "mesh in memory",
                        cells, max_cells);
  return MF_OK;
}

static void add_nodes(const mf_box *box, const mf_global strides[4], mf_grid *grid) {
  for (mf_global n = 0; n < strides[box->dimension]; n++) {
    double x[3] = {0};
    for (int k = 0; k < box->dimension; k++) {
      const int i = (int)(n % strides[k + 1] / strides[k]);
      const double length = box->upper[k] - box->lower[k];
      x[k] = i == box->cells[k] ? box->upper[k] : box->lower[k] + length * i / box->cells[k];
    }
    mf_grid_add_node(grid, x);
  }
}

static void add_cell(const mf_box *box, const mf_global strides[4], const int at[3],
                     mf_grid *grid) {
  // The cell's side that lies on xmin, xmax, ymin and so on.
  static const int sides[6] = {3, 1, 0, 2, 4, 5};
  const mf_global index = grid->cell_count;
  const mf_grid_cell cell = {.id = index + 1,
                             .shape = box->dimension == 3 ? MF_HEXAHEDRON : MF_QUADRILATERAL,
                             .node_count = 1 << box->dimension};
  mf_global nodes[8];
  for (int i = 0; i < 8; i++)
    nodes[i] =
        at[0] + (i + 1) / 2 % 2 + (at[1] + i / 2 % 2) * strides[1] + (at[2] + i / 4) * strides[2];
  mf_grid_add_cell(grid, cell, nodes);
  for (int set = 0; set < 2 * box->dimension && !grid->failed; set++)
    if (at[set / 2] == (set % 2 ? box->cells[set / 2] - 1 : 0)) {
      mf_grid_facet facet = mf_grid_side(grid, index, sides[set]);
      facet.set = set;
      mf_grid_add_facet(grid, facet);
    }
}

mf_status mf_mesh_create_box(const mf_box *box, mf_mesh **mesh, mf_error *error) {
  static const char *const names[6] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
  *mesh = NULL;
  MF_TRY(check_box(box, error));
  mf_grid grid = {0};
  mf_global strides[4] = {1};
  for (int k = 0; k < box->dimension; k++)
    strides[k + 1] = strides[k] * (box->cells[k] + 1);
  mf_grid_label(&grid, &grid.blocks, 1, "fluid");
  for (int set = 0; set < 2 * box->dimension; set++)
    mf_grid_label(&grid, &grid.side_sets, set + 1, names[set]);
  add_nodes(box, strides, &grid);
  for (int k = 0; k < (box->dimension == 3 ? box->cells[2] : 1); k++)
    for (int j = 0; j < box->cells[1]; j++)
      for (int i = 0; i < box->cells[0]; i++)
        add_cell(box, strides, (int[3]){i, j, k}, &grid);
  const mf_status status = mf_mesh_build(&grid, NULL, mesh, NULL, error);
  mf_grid_clear(&grid);
  return status;
}
