#include "components/solution/cell_search.h"

#include "components/mesh/bounds_tree.h"
#include "components/mesh/vector.h"

// In barycentric coordinates: how far round-off may put a point outside the cell that holds it.
static const double round_off = 1e-9;

struct mf_cell_search {
  mf_cells cells;
  mf_bounds_tree tree;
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

static mf_bounds bound_cell(const void *cells, mf_global cell) {
  double corners[4][3];
  get_corners(cells, cell, corners);
  return mf_bounds_of(((const mf_cells *)cells)->dimension + 1, (const double(*)[3])corners);
}

const mf_cell_search *mf_cell_search_create(mf_cells cells, mf_pool *pool) {
  mf_cell_search *search = MF_ALLOCATE(pool, mf_cell_search, 1);
  if (search)
    *search = (mf_cell_search){cells, mf_bounds_tree_create(pool, cells.count, bound_cell, &cells)};
  return pool->failed ? NULL : search;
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
  if (place.distance > 0) {
    const mf_bounds bounds = bound_cell(cells, cell);
    place.distance = fmax(place.distance, mf_bounds_distance(&bounds, target));
  }
  if (!(sum > 0 && sum < INFINITY)) // the cell has no volume
    place = (mf_cell_place){cell, {1}, INFINITY};
  return place;
}

typedef struct {
  const mf_cells *cells;
  const double *target;
  mf_cell_place best;
} query;

static double visit_cell(void *context, mf_global cell, double reach) {
  query *job = context;
  const mf_cell_place place = place_in(job->cells, cell, job->target);
  if (place.distance < reach)
    job->best = place;
  return job->best.distance;
}

mf_cell_place mf_cell_search_find(const mf_cell_search *search, const double target[3],
                                  mf_global guess) {
  query job = {&search->cells, target, place_in(&search->cells, guess, target)};
  mf_bounds_tree_search(&search->tree,
                        &(mf_bounds_search){target, job.best.distance, visit_cell, &job});
  return job.best;
}
