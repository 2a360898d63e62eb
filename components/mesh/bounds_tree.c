#include "components/mesh/bounds_tree.h"

#include "components/mesh/vector.h"

static const mf_bounds empty = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};

static mf_bounds enclose(mf_bounds a, const double lower[3], const double upper[3]) {
  for (int k = 0; k < 3; k++) {
    a.lower[k] = fmin(a.lower[k], lower[k]);
    a.upper[k] = fmax(a.upper[k], upper[k]);
  }
  return a;
}

mf_bounds mf_bounds_of(int count, const double (*points)[3]) {
  mf_bounds bounds = empty;
  for (int i = 0; i < count; i++)
    bounds = enclose(bounds, points[i], points[i]);
  return bounds;
}

double mf_bounds_distance(const mf_bounds *bounds, const double target[3]) {
  double gap[3];
  for (int k = 0; k < 3; k++) {
    const double below = bounds->lower[k] - target[k], above = target[k] - bounds->upper[k];
    gap[k] = below > 0 ? below : above > 0 ? above : 0;
  }
  return mf_norm3(gap);
}

// Each branch starts with the bounds of its middle.
static mf_bounds enclose_range(mf_bounds *branches, mf_global count) {
  if (count == 0)
    return empty;
  mf_bounds *middle = branches + count / 2;
  const mf_bounds before = enclose_range(branches, count / 2);
  const mf_bounds after = enclose_range(middle + 1, (count - 1) / 2);
  *middle = enclose(enclose(*middle, before.lower, before.upper), after.lower, after.upper);
  return *middle;
}

mf_bounds_tree mf_bounds_tree_create(mf_pool *pool, mf_global count,
                                     mf_bounds (*bound)(const void *things, mf_global index),
                                     const void *things) {
  const mf_bounds_tree tree = {count, MF_ALLOCATE(pool, mf_tree_point, count),
                               MF_ALLOCATE(pool, mf_bounds, count)};
  if (pool->failed)
    return (mf_bounds_tree){0};
  for (mf_global i = 0; i < count; i++) {
    const mf_bounds bounds = bound(things, i);
    tree.centres[i].index = i;
    mf_add3(tree.centres[i].position, 0.5, bounds.lower);
    mf_add3(tree.centres[i].position, 0.5, bounds.upper);
  }
  mf_nearest_arrange(tree.centres, count);
  for (mf_global i = 0; i < count; i++)
    tree.branches[i] = bound(things, tree.centres[i].index);
  enclose_range(tree.branches, count);
  return tree;
}

typedef struct {
  mf_global first, count;
  double distance;
} range;

static range range_of(const mf_bounds_tree *tree, mf_global first, mf_global count,
                      const double target[3]) {
  return (range){first, count,
                 count > 0 ? mf_bounds_distance(&tree->branches[first + count / 2], target)
                           : INFINITY};
}

static void descend(const mf_bounds_tree *tree, range within, mf_bounds_search *search) {
  if (!(within.distance < search->reach))
    return;
  const mf_global middle = within.first + within.count / 2;
  const range halves[2] = {range_of(tree, within.first, within.count / 2, search->target),
                           range_of(tree, middle + 1, (within.count - 1) / 2, search->target)};
  const bool near = halves[1].distance < halves[0].distance;
  descend(tree, halves[near], search);
  if (within.distance < search->reach)
    search->reach = search->visit(search->context, tree->centres[middle].index, search->reach);
  descend(tree, halves[!near], search);
}

void mf_bounds_tree_search(const mf_bounds_tree *tree, mf_bounds_search *search) {
  descend(tree, range_of(tree, 0, tree->count, search->target), search);
}
