#include "components/mesh/coarsen.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "components/mesh/resampling.h"
#include "components/mesh/structured.h"
#include "components/mesh/table.h"
#include "components/mesh/vector.h"

// A line has a corner where it turns by this angle, and by this much more than at the points before
// and after.
static const double least_corner = 0.03, corner_contrast = 4;

// What a factor makes of a grid.
typedef struct {
  mf_pool pool;
  const mf_grid *grid;
  int factor;
  mf_global *first_cells; // [block]: among the coarse ones
  mf_table facets;        // coarse_facet, by cell, side and set
  mf_lost_corner lost;
} coarsening;

typedef struct {
  unsigned missing; // a bit for each of its fine faces that the set lacks
  int block;
  mf_global at[3]; // a fine cell behind it
} coarse_facet;

// How many fine cells a coarse one has along an index.
static int step_of(const coarsening *plan, const mf_structured_block *block, int k) {
  return block->sizes[k] > 2 ? plan->factor : 1;
}

static mf_global count_of(const coarsening *plan, const mf_structured_block *block, int k) {
  return block->sizes[k] > 1 ? (block->sizes[k] - 1) / step_of(plan, block, k) : 1;
}

static mf_status divide_blocks(coarsening *plan, mf_error *error) {
  const mf_grid *grid = plan->grid;
  for (int b = 0; b < grid->structured_count; b++) {
    mf_global count = 1;
    for (int k = 0; k < 3; k++) {
      const mf_global cells = grid->structured[b].sizes[k] - 1;
      const mf_global rest = cells % step_of(plan, &grid->structured[b], k);
      if (rest != 0)
        return mf_error_set(error, MF_BAD_INPUT,
                            "%s has %" PRId64 " cells along %c, and the next multiple of %d is "
                            "%" PRId64,
                            grid->blocks.items[b].name, cells, "ijk"[k], plan -> factor,
                            cells - rest + plan -> factor);
      count *= count_of(plan, &grid->structured[b], k);
    }
    plan->first_cells[b + 1] = plan->first_cells[b] + count;
  }
  return MF_OK;
}

static mf_status refuse_point(const coarsening *plan, int block, const mf_global at[3],
                              const char *what, mf_error *error) {
  return mf_error_set(error, MF_BAD_INPUT,
                      "%s within a coarse element, near the point (%" PRId64 ", %" PRId64
                      ", %" PRId64 ") of %s",
                      what, at[0] + 1, at[1] + 1, at[2] + 1, plan->grid->blocks.items[block].name);
}

// ---- Joints

// On an axis, one node stands for a whole line of points.
static bool is_corner(const coarsening *plan, const mf_structured_block *block,
                      const mf_global at[3]) {
  for (int k = 0; k < 3; k++) {
    mf_global before[3] = {at[0], at[1], at[2]};
    before[k] -= at[k] % step_of(plan, block, k);
    if (mf_structured_node(block, before) != mf_structured_node(block, at))
      return false;
  }
  return true;
}

// A node must be a corner of coarse cells in all blocks that have it, or in none.
static mf_status check_joints(coarsening *plan, mf_error *error) {
  const mf_grid *grid = plan->grid;
  unsigned char *kinds = MF_ALLOCATE(&plan->pool, unsigned char, grid->node_count);
  if (!kinds)
    return mf_error_no_memory(error, "the mesh");
  for (int b = 0; b < grid->structured_count; b++) {
    const mf_structured_block *block = &grid->structured[b];
    const mf_index_range points = mf_structured_points(block);
    mf_global at[3] = {0};
    do {
      unsigned char *kind = &kinds[mf_structured_node(block, at)];
      *kind |= is_corner(plan, block, at) ? 1 : 2;
      if (*kind == 3)
        return refuse_point(plan, b, at, "a joint between blocks ends", error);
    } while (mf_index_range_next(&points, at));
  }
  return MF_OK;
}

// ---- Side sets

// At the point `shift` further along an index; 0 at the block's end.
static double turning_at(const mf_grid *grid, const mf_structured_block *block,
                         const mf_global at[3], int k, int shift) {
  if (at[k] + shift < 1 || at[k] + shift > block->sizes[k] - 2)
    return 0;
  const double *x[3];
  for (int i = 0; i < 3; i++) {
    mf_global point[3] = {at[0], at[1], at[2]};
    point[k] += shift + i - 1;
    x[i] = grid->nodes[mf_structured_node(block, point)];
  }
  return mf_turning_angle(x[0], x[1], x[2]);
}

// Whether the grid line bends out of the face there, and not merely within it.
static bool bends_face(const mf_grid *grid, const mf_structured_block *block, const mf_global at[3],
                       int k, int normal) {
  const int across = 3 - k - normal;
  mf_global points[3][3];
  double rays[3][3];
  for (int i = 0; i < 3; i++)
    memcpy(points[i], at, sizeof points[i]);
  points[0][k]--;
  points[1][k]++;
  points[2][across] += block->sizes[across] > 1;
  for (int i = 0; i < 3; i++) {
    mf_subtract3(grid->nodes[mf_structured_node(block, points[i])],
                 grid->nodes[mf_structured_node(block, at)], rays[i]);
    mf_normalize3(rays[i]);
  }
  return block->sizes[across] == 1 ||
         fabs(mf_determinant3(rays[0], rays[1], rays[2])) > least_corner / 2;
}

static void look_for_corner(coarsening *plan, const mf_structured_block *block,
                            const mf_global at[3], int k, int normal) {
  const mf_grid *grid = plan->grid;
  const double angle = turning_at(grid, block, at, k, 0);
  const double beside = fmax(turning_at(grid, block, at, k, -1), turning_at(grid, block, at, k, 1));
  if (angle > fmax(fmax(least_corner, corner_contrast * beside), plan->lost.angle) &&
      bends_face(grid, block, at, k, normal)) {
    plan->lost.angle = angle;
    mf_copy3(plan->lost.position, grid->nodes[mf_structured_node(block, at)]);
  }
}

// The index across a side of a block's cells, and whether the side is at its upper end.
static int normal_of(const mf_structured_block *block, int side, bool *upper) {
  int axes[3], d = 0;
  mf_structured_axes(block, axes);
  while (mf_structured_side(d, false) != side && mf_structured_side(d, true) != side)
    d++;
  *upper = mf_structured_side(d, true) == side;
  return axes[d];
}

// False if memory has run out.
static bool enter_facet(coarsening *plan, int set, mf_mesh_side fine) {
  coarse_facet made = {.block = plan->grid->cells[fine.element].block};
  const mf_structured_block *block = &plan->grid->structured[made.block];
  const mf_index_range cells = mf_structured_cells(block);
  bool upper;
  const int normal = normal_of(block, fine.side, &upper);
  mf_global rest = fine.element - block->first_cell, cell = 0, cell_stride = 1;
  int bit = 0, bit_count = 1;
  for (int k = 0; k < 3; k++) {
    const int step = step_of(plan, block, k);
    made.at[k] = rest % (cells.upper[k] + 1);
    rest /= cells.upper[k] + 1;
    cell += cell_stride * (made.at[k] / step);
    cell_stride *= count_of(plan, block, k);
    bit += k == normal ? 0 : bit_count * (int)(made.at[k] % step);
    bit_count *= k == normal ? 1 : step;
  }
  made.missing = (1U << bit_count) - 1;
  mf_global point[3] = {made.at[0], made.at[1], made.at[2]};
  point[normal] += upper;
  const bool inside = point[normal] % step_of(plan, block, normal) != 0;
  const mf_key key = {{plan->first_cells[made.block] + cell, inside ? -1 : fine.side, set}};
  coarse_facet *facet = mf_table_insert(&plan->facets, key, &made);
  if (facet && !inside)
    facet->missing &= ~(1U << bit);
  for (int k = 0; k < 3; k++)
    if (k != normal && point[k] % step_of(plan, block, k) != 0)
      look_for_corner(plan, block, point, k, normal);
  return facet;
}

static mf_status gather_facets(coarsening *plan, mf_error *error) {
  const mf_grid *grid = plan->grid;
  mf_mesh_side *sides = MF_ALLOCATE(&plan->pool, mf_mesh_side, grid->facet_count);
  if (!sides)
    return mf_error_no_memory(error, "the side sets");
  MF_TRY(mf_grid_match_facets(grid, NULL, sides, error));
  for (mf_global f = 0; f < grid->facet_count; f++)
    if (sides[f].element >= 0 && !enter_facet(plan, grid->facets[f].set, sides[f]))
      return mf_error_no_memory(error, "the side sets");
  for (size_t i = 0; i < plan->facets.count; i++) {
    const mf_key key = mf_table_key(&plan->facets, i);
    const coarse_facet *facet = mf_table_find(&plan->facets, key);
    if (!facet->missing)
      continue;
    char what[300];
    snprintf(what, sizeof what, "the side set \"%s\" ends", grid->side_sets.items[key.at[2]].name);
    return refuse_point(plan, facet->block, facet->at, what, error);
  }
  return MF_OK;
}

// The caller clears the plan, also after a failure.
static mf_status make_plan(coarsening *plan, const mf_grid *grid, int factor, mf_error *error) {
  *plan = (coarsening){.grid = grid, .factor = factor, .facets.value_size = sizeof(coarse_facet)};
  plan->first_cells = MF_ALLOCATE(&plan->pool, mf_global, grid->structured_count + 1);
  if (!plan->first_cells)
    return mf_error_no_memory(error, "the mesh");
  MF_TRY(divide_blocks(plan, error));
  MF_TRY(gather_facets(plan, error));
  return check_joints(plan, error);
}

static void clear_plan(coarsening *plan) {
  mf_table_clear(&plan->facets);
  mf_pool_clear(&plan->pool);
}

unsigned mf_grid_coarsenings(const mf_grid *grid) {
  unsigned fitting = 0;
  for (int factor = MF_LEAST_COARSENING; factor <= MF_MOST_COARSENING; factor++) {
    coarsening plan = {0};
    mf_error unused;
    if (grid->structured_count > 0 && make_plan(&plan, grid, factor, &unused) == MF_OK)
      fitting |= 1U << factor;
    clear_plan(&plan);
  }
  return fitting;
}

// ---- Cells

// The point at a place in the lattice of the coarse cell from `origin`. Across a single cell it
// lies between two of the grid's.
static void find_point(const coarsening *plan, const mf_structured_block *block,
                       const mf_global origin[3], const int place[3], double x[3]) {
  mf_index_range around;
  double fractions[3];
  for (int k = 0; k < 3; k++) {
    const int steps = place[k] * step_of(plan, block, k);
    fractions[k] = (double)(steps % plan->factor) / plan->factor;
    around.lower[k] = origin[k] + steps / plan->factor;
    around.upper[k] = around.lower[k] + (fractions[k] > 0);
  }
  mf_global at[3] = {around.lower[0], around.lower[1], around.lower[2]};
  x[0] = x[1] = x[2] = 0;
  do {
    double weight = 1;
    for (int k = 0; k < 3; k++)
      weight *= at[k] > around.lower[k] ? fractions[k] : 1 - fractions[k];
    mf_add3(x, weight, plan->grid->nodes[mf_structured_node(block, at)]);
  } while (mf_index_range_next(&around, at));
}

// The corners are nodes of the grid, and the rest of the lattice is the cell's own.
static void add_cell(const coarsening *plan, mf_grid *grid, const mf_structured_block *block,
                     const mf_global origin[3], mf_grid_cell cell) {
  int axes[3], places[MF_MAX_LATTICE_NODES][3];
  const int dimension = mf_structured_axes(block, axes);
  const int count = mf_shape_lattice(cell.shape, cell.order, places);
  double points[MF_MAX_LATTICE_NODES][3];
  mf_global nodes[MF_MAX_LATTICE_NODES];
  for (int n = 0; n < count; n++) {
    int place[3] = {0};
    mf_global corner[3] = {origin[0], origin[1], origin[2]};
    bool at_corner = true;
    for (int d = 0; d < dimension; d++) {
      place[axes[d]] = places[n][d];
      corner[axes[d]] += places[n][d] / cell.order * step_of(plan, block, axes[d]);
      at_corner &= places[n][d] % cell.order == 0;
    }
    find_point(plan, block, origin, place, points[n]);
    nodes[n] = at_corner ? mf_structured_node(block, corner) : -1;
  }
  mf_resample_patch(dimension, cell.order, points);
  for (int n = 0; n < count; n++)
    if (nodes[n] < 0) {
      nodes[n] = grid->node_count;
      mf_grid_add_node(grid, points[n]);
    }
  mf_grid_add_lattice_cell(grid, cell, nodes);
}

// `first` is the block's first fine cell.
static void add_cells(const coarsening *plan, mf_grid *grid, const mf_structured_block *block,
                      mf_grid_cell first) {
  const mf_index_range fine = mf_structured_cells(block);
  mf_index_range coarse = {0};
  for (int k = 0; k < 3; k++)
    coarse.upper[k] = count_of(plan, block, k) - 1;
  mf_global at[3] = {0};
  do {
    mf_global origin[3];
    for (int k = 0; k < 3; k++)
      origin[k] = at[k] * step_of(plan, block, k);
    mf_grid_cell cell = first;
    cell.id += origin[0] + (fine.upper[0] + 1) * (origin[1] + (fine.upper[1] + 1) * origin[2]);
    cell.order = plan->factor;
    add_cell(plan, grid, block, origin, cell);
  } while (mf_index_range_next(&coarse, at));
}

static void carry_out(const coarsening *plan, mf_grid *grid) {
  const mf_grid fine = mf_grid_take_cells(grid);
  for (int b = 0; b < grid->structured_count; b++)
    add_cells(plan, grid, &grid->structured[b], fine.cells[grid->structured[b].first_cell]);
  free(fine.cells);
  free(fine.connectivity);
  grid->structured_count = 0;
  grid->facet_count = grid->failed ? 0 : (mf_global)plan->facets.count;
  for (mf_global f = 0; f < grid->facet_count; f++) {
    const mf_key key = mf_table_key(&plan->facets, f);
    grid->facets[f] = mf_grid_side(grid, key.at[0], (int)key.at[1]);
    grid->facets[f].set = (int)key.at[2];
  }
}

static mf_status refuse_factor(const mf_grid *grid, int factor, mf_error *error) {
  const unsigned fitting = mf_grid_coarsenings(grid);
  char others[32] = "";
  for (int other = MF_LEAST_COARSENING; other <= MF_MOST_COARSENING; other++)
    if (fitting & 1U << other)
      snprintf(others + strlen(others), sizeof others - strlen(others), "%s%d",
               *others ? " or " : "", other);
  return mf_error_set(error, MF_BAD_INPUT, "`coarsen: %d` does not fit: %s. %s would fit%s", factor,
                      error->text, fitting ? others : "None of 2, 3 and 4",
                      fitting ? "" : "; `curve: true` needs no such counts");
}

mf_status mf_grid_coarsen(mf_grid *grid, int factor, mf_lost_corner *lost, mf_error *error) {
  if (grid->structured_count == 0)
    return mf_error_set(error, MF_BAD_INPUT,
                        "`coarsen` needs structured blocks throughout, from Plot3D or CGNS; "
                        "`curve: true` bends a mesh of any kind");
  coarsening plan;
  const mf_status status = make_plan(&plan, grid, factor, error);
  if (status == MF_OK)
    carry_out(&plan, grid);
  *lost = plan.lost;
  clear_plan(&plan);
  if (status == MF_BAD_INPUT)
    return refuse_factor(grid, factor, error);
  return grid->failed ? mf_error_no_memory(error, "the mesh") : status;
}
