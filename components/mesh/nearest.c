#include "components/mesh/nearest.h"

#include <stdlib.h>

#include "components/mesh/vector.h"

typedef struct {
  const double *target;
  const mf_tree_point *nearest;
  double distance;
} search;

static int widest_axis(const mf_tree_point *points, mf_global count) {
  int axis = 0;
  double widest = 0;
  for (int k = 0; k < 3; k++) {
    double lower = INFINITY, upper = -INFINITY;
    for (mf_global i = 0; i < count; i++) {
      lower = fmin(lower, points[i].position[k]);
      upper = fmax(upper, points[i].position[k]);
    }
    if (upper - lower > widest) {
      widest = upper - lower;
      axis = k;
    }
  }
  return axis;
}

static int compare_along_axis(const void *left, const void *right) {
  const mf_tree_point *a = left, *b = right;
  const double x = a->position[a->axis], y = b->position[a->axis];
  return (x > y) - (x < y);
}

// The middle point of a range divides it, along that point's axis.
void mf_nearest_arrange(mf_tree_point *points, mf_global count) {
  if (count < 2)
    return;
  const int axis = widest_axis(points, count);
  for (mf_global i = 0; i < count; i++)
    points[i].axis = axis;
  qsort(points, count, sizeof *points, compare_along_axis);
  mf_nearest_arrange(points, count / 2);
  mf_nearest_arrange(points + count / 2 + 1, (count - 1) / 2);
}

static void descend(const mf_tree_point *points, mf_global count, search *state) {
  if (count == 0)
    return;
  const mf_tree_point *middle = points + count / 2;
  const double distance = mf_distance3(middle->position, state->target);
  if (distance < state->distance)
    *state = (search){state->target, middle, distance};
  const mf_tree_point *halves[2] = {points, middle + 1};
  const mf_global counts[2] = {count / 2, (count - 1) / 2};
  const double beyond = state->target[middle->axis] - middle->position[middle->axis];
  const int near = beyond > 0;
  descend(halves[near], counts[near], state);
  if (fabs(beyond) < state->distance)
    descend(halves[!near], counts[!near], state);
}

const mf_tree_point *mf_nearest_find(const mf_tree_point *points, mf_global count,
                                     const double target[3]) {
  search state = {target, points, INFINITY};
  descend(points, count, &state);
  return state.nearest;
}

void mf_nearest_visit(const mf_tree_point *points, mf_global count, const double target[3],
                      double radius, void (*visit)(void *context, const mf_tree_point *point),
                      void *context) {
  if (count == 0)
    return;
  const mf_tree_point *middle = points + count / 2;
  if (mf_distance3(middle->position, target) <= radius)
    visit(context, middle);
  const double beyond = target[middle->axis] - middle->position[middle->axis];
  if (beyond <= radius)
    mf_nearest_visit(points, count / 2, target, radius, visit, context);
  if (beyond >= -radius)
    mf_nearest_visit(middle + 1, (count - 1) / 2, target, radius, visit, context);
}
