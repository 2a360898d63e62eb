#include "components/mesh/flatten.h"

#include <float.h>
#include <stdlib.h>

#include "components/mesh/structured.h"
#include "components/mesh/vector.h"

// A corner may leave its plane by this part of the thickness, or in 2-D of the grid's size.
static const double plane_tolerance = 1e-6;

// The two planes across an axis.
typedef struct {
  int axis;
  double lower, upper, tolerance;
} slab;

static const double *corner_of(const mf_grid *grid, const mf_grid_cell *cell, int corner) {
  return grid->nodes[grid->connectivity[cell->first + corner]];
}

static slab measure(const mf_grid *grid, int axis) {
  double lower[3] = {INFINITY, INFINITY, INFINITY}, upper[3] = {-INFINITY, -INFINITY, -INFINITY};
  for (const mf_grid_cell *cell = grid->cells; cell < grid->cells + grid->cell_count; cell++)
    for (int i = 0; i < mf_shape_topology(cell->shape)->corner_count; i++)
      for (int k = 0; k < 3; k++) {
        lower[k] = fmin(lower[k], corner_of(grid, cell, i)[k]);
        upper[k] = fmax(upper[k], corner_of(grid, cell, i)[k]);
      }
  const double size =
      mf_grid_dimension(grid) == 3 ? upper[axis] - lower[axis] : mf_distance3(lower, upper);
  const double round_off =
      2 * fmax(grid->precision, DBL_EPSILON) * fmax(fabs(lower[axis]), fabs(upper[axis]));
  return (slab){axis, lower[axis], upper[axis], plane_tolerance * size + round_off};
}

static bool is_low(const mf_grid *grid, slab planes, mf_global node) {
  return grid->nodes[node][planes.axis] - planes.lower <= planes.tolerance;
}

static bool is_thin(const mf_grid *grid, slab planes) {
  const bool flat = planes.upper - planes.lower <= planes.tolerance;
  if (flat || mf_grid_dimension(grid) == 2)
    return flat && mf_grid_dimension(grid) == 2;
  for (const mf_grid_cell *cell = grid->cells; cell < grid->cells + grid->cell_count; cell++)
    for (int i = 0; i < mf_shape_topology(cell->shape)->corner_count; i++) {
      const double x = corner_of(grid, cell, i)[planes.axis];
      if (!(fmin(x - planes.lower, planes.upper - x) <= planes.tolerance))
        return false;
    }
  return true;
}

int mf_grid_thin_axis(const mf_grid *grid) {
  int axis = grid->cell_count > 0 ? 2 : -1;
  while (axis >= 0 && !is_thin(grid, measure(grid, axis)))
    axis--;
  return axis;
}

// ---- Cells

// Moves the corners that lie on the lower plane to the front, each once, and returns their number.
static int keep_low_corners(const mf_grid *grid, slab planes, mf_grid_facet *facet) {
  const mf_grid_facet given = *facet;
  int count = 0;
  for (int i = 0; i < 4; i++) {
    bool keep = given.corners[i] >= 0 && is_low(grid, planes, given.corners[i]);
    for (int j = 0; j < i; j++)
      keep &= given.corners[j] != given.corners[i];
    facet->corners[i] = -1;
    if (keep)
      facet->corners[count++] = given.corners[i];
  }
  return count;
}

static bool is_low_side(const mf_grid *grid, slab planes, mf_grid_facet side) {
  for (int i = 0; i < 4 && side.corners[i] >= 0; i++)
    if (!is_low(grid, planes, side.corners[i]))
      return false;
  return keep_low_corners(grid, planes, &side) >= 3;
}

static void add_side(mf_grid *grid, const mf_grid *solid, mf_grid_cell cell, int side) {
  const mf_topology *topology = mf_shape_topology(cell.shape);
  const mf_global *all =
      solid->connectivity + cell.first + (cell.order > 0 ? topology->corner_count : 0);
  int places[MF_MAX_CELL_NODES];
  mf_global nodes[MF_MAX_CELL_NODES];
  cell.node_count = cell.order > 0 ? mf_shape_side_lattice(cell.shape, cell.order, side, places)
                                   : mf_shape_side_nodes(cell.shape, cell.node_count, side, places);
  for (int i = 0; i < cell.node_count; i++)
    nodes[i] = all[places[i]];
  cell.shape = topology->sides[side][3] < 0 ? MF_TRIANGLE : MF_QUADRILATERAL;
  (cell.order > 0 ? mf_grid_add_lattice_cell : mf_grid_add_cell)(grid, cell, nodes);
}

// `solid` has the grid's former cells.
static void add_low_sides(mf_grid *grid, const mf_grid *solid, slab planes) {
  for (mf_global c = 0; c < solid->cell_count; c++)
    for (int s = 0; s < mf_shape_topology(solid->cells[c].shape)->side_count; s++)
      if (is_low_side(solid, planes, mf_grid_side(solid, c, s)))
        add_side(grid, solid, solid->cells[c], s);
}

// The face of a block that lies on the lower plane, if the block is one cell thick behind it.
static bool find_low_face(const mf_grid *grid, slab planes, const mf_structured_block *block,
                          mf_index_range *face) {
  for (int k = 0; k < 3; k++)
    for (int end = 0; end < 2 && block->sizes[k] == 2; end++) {
      *face = mf_structured_points(block);
      face->lower[k] = face->upper[k] = end;
      mf_global at[3] = {face->lower[0], face->lower[1], face->lower[2]};
      while (is_low(grid, planes, mf_structured_node(block, at)))
        if (!mf_index_range_next(face, at))
          return true;
    }
  return false;
}

// False, with nothing changed, unless the grid is structured and stays so.
static bool add_low_faces(mf_grid *grid, const mf_grid *solid, slab planes) {
  mf_index_range face;
  for (int b = 0; b < grid->structured_count; b++)
    if (!find_low_face(grid, planes, &grid->structured[b], &face))
      return false;
  for (int b = 0; b < grid->structured_count; b++) {
    mf_structured_block *block = &grid->structured[b];
    find_low_face(grid, planes, block, &face);
    mf_global at[3] = {face.lower[0], face.lower[1], face.lower[2]}, count = 0;
    do
      block->nodes[count++] = mf_structured_node(block, at);
    while (mf_index_range_next(&face, at));
    for (int k = 0; k < 3; k++)
      block->sizes[k] = face.upper[k] - face.lower[k] + 1;
    const mf_grid_cell *first = &solid->cells[block->first_cell];
    mf_structured_add_cells(grid, block, first->block, first->id - 1);
  }
  return grid->structured_count > 0;
}

static void flatten_cells(mf_grid *grid, slab planes) {
  const mf_grid solid = mf_grid_take_cells(grid);
  if (!add_low_faces(grid, &solid, planes)) {
    grid->structured_count = 0;
    add_low_sides(grid, &solid, planes);
  }
  free(solid.cells);
  free(solid.connectivity);
}

// ---- Sets

// Keeps the sets whose entry in `places` is not 0, and puts there the new index, or -1.
static void keep_sets(mf_labels *sets, mf_global *places) {
  int count = 0;
  for (int set = 0; set < sets->count; set++) {
    places[set] = places[set] ? count++ : -1;
    if (places[set] >= 0)
      sets->items[places[set]] = sets->items[set];
  }
  sets->count = count;
}

static void flatten_side_sets(mf_grid *grid, slab planes, mf_global *places) {
  mf_global count = 0;
  for (mf_global f = 0; f < grid->facet_count; f++) {
    mf_grid_facet facet = grid->facets[f];
    facet.cell = -1;
    if (keep_low_corners(grid, planes, &facet) == 2) {
      places[facet.set]++;
      grid->facets[count++] = facet;
    }
  }
  grid->facet_count = count;
  keep_sets(&grid->side_sets, places);
  for (mf_global f = 0; f < count; f++)
    grid->facets[f].set = (int)places[grid->facets[f].set];
}

// A node set that holds the whole plane would otherwise stand for every boundary.
static void flatten_node_sets(mf_grid *grid, slab planes, mf_global *places) {
  mf_global plane_size = 0, count = 0;
  for (mf_global n = 0; n < grid->node_count; n++)
    plane_size += is_low(grid, planes, n);
  for (mf_global m = 0; m < grid->member_count; m++)
    places[grid->members[m].set] += is_low(grid, planes, grid->members[m].node);
  for (int set = 0; set < grid->node_sets.count; set++)
    places[set] = places[set] < plane_size ? places[set] : 0;
  keep_sets(&grid->node_sets, places);
  for (mf_global m = 0; m < grid->member_count; m++)
    if (places[grid->members[m].set] >= 0)
      grid->members[count++] =
          (mf_grid_member){(int)places[grid->members[m].set], grid->members[m].node};
  grid->member_count = count;
}

static mf_status take_lower_plane(mf_grid *grid, slab planes, mf_error *error) {
  mf_global *places = calloc(grid->side_sets.count + grid->node_sets.count + 1, sizeof *places);
  if (!places)
    return mf_error_no_memory(error, "the mesh");
  flatten_cells(grid, planes);
  flatten_node_sets(grid, planes, places + grid->side_sets.count);
  flatten_side_sets(grid, planes, places);
  free(places);
  return grid->failed ? mf_error_no_memory(error, "the mesh") : MF_OK;
}

mf_status mf_grid_flatten(mf_grid *grid, mf_error *error) {
  const int axis = mf_grid_thin_axis(grid);
  const bool solid = mf_grid_dimension(grid) == 3;
  if (axis < 0)
    return mf_error_set(error, MF_BAD_INPUT, "`dimension: 2` needs a mesh that %s",
                        solid ? "is one cell thick, with all its corners on two planes of constant "
                                "x, y or z; this one is not"
                              : "lies in a plane of constant x, y or z; this one does not");
  if (solid)
    MF_TRY(take_lower_plane(grid, measure(grid, axis), error));
  for (mf_global n = 0; n < grid->node_count; n++) {
    double *x = grid->nodes[n];
    mf_copy3(x, (double[3]){x[axis == 0], x[axis == 2 ? 1 : 2], 0});
  }
  return MF_OK;
}
