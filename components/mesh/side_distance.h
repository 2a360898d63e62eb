// The distance from a point to one straight or curved side of an element.
#ifndef MF_MESH_SIDE_DISTANCE_H
#define MF_MESH_SIDE_DISTANCE_H

#include "components/mesh/bounds_tree.h"
#include "components/mesh/mesh.h"

// A Bezier curve or triangle.
typedef struct {
  int corner_count, order;
  double corners[3][3];
  double (*net)[3]; // the control points, by mf_bernstein_index in 2-D; null if it is straight
  double bulge;     // no point of it is farther than this from the flat side between its corners
  mf_bounds bounds;
} mf_side_shape;

// `net` is zeros, and has room for the control points of a triangle of the mesh's order.
mf_side_shape mf_side_shape_create(const mf_mesh *mesh, mf_mesh_side side, double (*net)[3]);

// The distance, or `reach` if that is less.
double mf_side_shape_distance(const mf_side_shape *shape, const double target[3], double reach);

#endif
