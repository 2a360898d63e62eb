// Finds the nearest of many points, by a k-d tree that lies in the order of their array.
#ifndef MF_MESH_NEAREST_H
#define MF_MESH_NEAREST_H

#include "components/base/index.h"

typedef struct {
  double position[3];
  mf_global index; // of whatever it stands for
  int axis;        // set by mf_nearest_arrange
} mf_tree_point;

// Reorders the points.
void mf_nearest_arrange(mf_tree_point *points, mf_global count);

// `count` is at least 1.
const mf_tree_point *mf_nearest_find(const mf_tree_point *points, mf_global count,
                                     const double target[3]);

// Visits every point within `radius` of the target.
void mf_nearest_visit(const mf_tree_point *points, mf_global count, const double target[3],
                      double radius, void (*visit)(void *context, const mf_tree_point *point),
                      void *context);

#endif
