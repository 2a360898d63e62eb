// A k-d tree of the cells' centres, in which each branch has the box that bounds its cells.
#include "components/solution/cell_search.h"

#include "components/mesh/nearest.h"
#include "components/mesh/vector.h"

// In barycentric coordinates: how far round-off may put a point outside the cell that holds it.
static const double round_off = 1e-9;

typedef struct {
  double lower[3], upper[3];
} box;

struct mf_cell_search {
  mf_cells cells;
  mf_tree_point *centres; // the middle one of a range divides it; `index` is its cell
  box *boxes;             // of the range that has this middle
};

// In 2-D a fourth corner stands above the first, and makes a tetrahedron of the triangle.
static void get_corners(const mf_cells *cells, mf_global cell, double corners[4][3]) {
  const int count = cells->dimension + 1;
  for (int b = 0; b < 4; b++)
    for (int k = 0; k < 3; k++)
      corners[b][k] = k < cells->dimension
                          ? cells->coordinates[k][cells->corners[cell * count + b % count]]
                          : b == 3;
}

static box enclose(box a, const double lower[3], const double upper[3]) {
  for (int k = 0; k < 3; k++) {
    a.lower[k] = fmin(a.lower[k], lower[k]);
    a.upper[k] = fmax(a.upper[k], upper[k]);
  }
  return a;
}

static const box empty = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};

static box bound_cell(const mf_cells *cells, mf_global cell) {
  double corners[4][3];
  get_corners(cells, cell, corners);
  box bounds = empty;
  for (int b = 0; b <= cells->dimension; b++)
    bounds = enclose(bounds, corners[b], corners[b]);
  return bounds;
}

static box bound_range(mf_cell_search *search, mf_global first, mf_global count) {
  if (count == 0)
    return empty;
  const mf_global middle = first + count / 2;
  const box before = bound_range(search, first, count / 2);
  const box after = bound_range(search, middle + 1, (count - 1) / 2);
  const box own = bound_cell(&search->cells, search->centres[middle].index);
  search->boxes[middle] =
      enclose(enclose(own, before.lower, before.upper), after.lower, after.upper);
  return search->boxes[middle];
}

const mf_cell_search *mf_cell_search_create(mf_cells cells, mf_pool *pool) {
  mf_cell_search *search = MF_ALLOCATE(pool, mf_cell_search, 1);
  mf_tree_point *centres = MF_ALLOCATE(pool, mf_tree_point, cells.count);
  box *boxes = MF_ALLOCATE(pool, box, cells.count);
  if (pool->failed)
    return NULL;
  *search = (mf_cell_search){cells, centres, boxes};
  for (mf_global c = 0; c < cells.count; c++) {
    const box bounds = bound_cell(&cells, c);
    centres[c].index = c;
    mf_add3(centres[c].position, 0.5, bounds.lower);
    mf_add3(centres[c].position, 0.5, bounds.upper);
  }
  mf_nearest_arrange(centres, cells.count);
  bound_range(search, 0, cells.count);
  return search;
}

static double distance_from(box bounds, const double target[3]) {
  double gap[3];
  for (int k = 0; k < 3; k++)
    gap[k] = fmax(fmax(bounds.lower[k] - target[k], target[k] - bounds.upper[k]), 0);
  return mf_norm3(gap);
}

// The barycentric coordinates of the target, and their gradients.
static void find_coordinates(const mf_cells *cells, mf_global cell, const double target[3],
                             double barycentric[4], double gradients[4][3]) {
  double edges[4][3], way[3];
  get_corners(cells, cell, edges);
  mf_copy3(way, target);
  mf_add3(way, -1, edges[0]);
  for (int b = 1; b < 4; b++)
    mf_add3(edges[b], -1, edges[0]);
  const double volume = mf_determinant3(edges[1], edges[2], edges[3]);
  barycentric[0] = 1;
  for (int b = 1; b <= cells->dimension; b++) {
    double normal[3];
    mf_cross3(edges[b % 3 + 1], edges[(b + 1) % 3 + 1], normal);
    mf_add3(gradients[b], 1 / volume, normal);
    mf_add3(gradients[0], -1, gradients[b]);
    barycentric[b] = mf_dot3(gradients[b], way);
    barycentric[0] -= barycentric[b];
  }
}

// A target outside moves along the normal onto the side that it is farthest beyond, and then into
// that side. So one that misses a thin cell on a wall keeps its place along the wall.
static mf_cell_place place_in(const mf_cells *cells, mf_global cell, const double target[3]) {
  mf_cell_place place = {.cell = cell};
  double gradients[4][3] = {{0}}, *at = place.barycentric, sum = 0;
  find_coordinates(cells, cell, target, at, gradients);
  int beyond = 0;
  for (int b = 0; b <= cells->dimension; b++)
    if (at[b] < -round_off && -at[b] / mf_norm3(gradients[b]) > place.distance) {
      place.distance = -at[b] / mf_norm3(gradients[b]);
      beyond = b;
    }
  for (int b = 0; b <= cells->dimension; b++) {
    at[b] +=
        place.distance * mf_dot3(gradients[b], gradients[beyond]) / mf_norm3(gradients[beyond]);
    at[b] = fmax(at[b], 0);
    sum += at[b];
  }
  for (int b = 0; b <= cells->dimension; b++)
    at[b] /= sum;
  if (place.distance > 0)
    place.distance = fmax(place.distance, distance_from(bound_cell(cells, cell), target));
  if (!(sum > 0 && sum < INFINITY)) // the cell has no volume
    place = (mf_cell_place){cell, {1}, INFINITY};
  return place;
}

static void descend(const mf_cell_search *search, mf_global first, mf_global count,
                    const double target[3], mf_cell_place *best) {
  const mf_global middle = first + count / 2;
  if (count == 0 || distance_from(search->boxes[middle], target) >= best->distance)
    return;
  const mf_tree_point *centre = &search->centres[middle];
  const mf_cell_place place = place_in(&search->cells, centre->index, target);
  if (place.distance < best->distance)
    *best = place;
  const mf_global firsts[2] = {first, middle + 1}, counts[2] = {count / 2, (count - 1) / 2};
  const bool near = target[centre->axis] > centre->position[centre->axis];
  descend(search, firsts[near], counts[near], target, best);
  descend(search, firsts[!near], counts[!near], target, best);
}

mf_cell_place mf_cell_search_find(const mf_cell_search *search, const double target[3],
                                  mf_global guess) {
  mf_cell_place best = place_in(&search->cells, guess, target);
  descend(search, 0, search->cells.count, target, &best);
  return best;
}
