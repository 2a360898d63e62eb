// Finds the nearest of many things with an extent. It is a k-d tree of their centres, in which each
// branch has the box that bounds its things.
#ifndef MF_MESH_BOUNDS_TREE_H
#define MF_MESH_BOUNDS_TREE_H

#include "components/base/pool.h"
#include "components/mesh/nearest.h"

typedef struct {
  double lower[3], upper[3];
} mf_bounds;

// Of points[count].
mf_bounds mf_bounds_of(int count, const double (*points)[3]);

// 0 inside.
double mf_bounds_distance(const mf_bounds *bounds, const double target[3]);

typedef struct {
  mf_global count;
  mf_tree_point *centres; // the middle one of a range divides it; `index` is its thing
  mf_bounds *branches;    // of the range that has this middle
} mf_bounds_tree;

// It lives in the pool, and is empty if that fails.
mf_bounds_tree mf_bounds_tree_create(mf_pool *pool, mf_global count,
                                     mf_bounds (*bound)(const void *things, mf_global index),
                                     const void *things);

typedef struct {
  const double *target;
  double reach; // the distance of the nearest thing so far
  // Gives the new reach.
  double (*visit)(void *context, mf_global index, double reach);
  void *context;
} mf_bounds_search;

// Visits at least the things whose bounds are within reach of the target, the near ones first.
void mf_bounds_tree_search(const mf_bounds_tree *tree, mf_bounds_search *search);

#endif
