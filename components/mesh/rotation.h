// A rotation about any axis, and how it is found from two sides of a mesh.
#ifndef MF_MESH_ROTATION_H
#define MF_MESH_ROTATION_H

#include "components/mesh/nearest.h"

typedef struct {
  double axis[3], centre[3]; // of unit length, and its point that is nearest to the origin
  double angle;              // from 0 to pi, anticlockwise as seen from the axis's tip
  double matrix[3][3];
} mf_rotation;

// Turns a vector whose components lie `stride` apart: by the rotation, or with `way` -1 back.
static inline void mf_rotation_turn_axes(const mf_rotation *rotation, int axes, int way,
                                         double *vector, int stride) {
  const double given[3] = {vector[0], vector[stride], axes == 3 ? vector[2 * stride] : 0};
  for (int k = 0; k < axes; k++) {
    vector[k * stride] = 0;
    for (int l = 0; l < 3; l++)
      vector[k * stride] += (way > 0 ? rotation->matrix[k][l] : rotation->matrix[l][k]) * given[l];
  }
}

static inline void mf_rotation_turn(const mf_rotation *rotation, int way, double *vector,
                                    int stride) {
  mf_rotation_turn_axes(rotation, 3, way, vector, stride);
}

// The same for a position.
void mf_rotation_move(const mf_rotation *rotation, int way, double x[3]);

// For messages: "a rotation by 30 degrees about (0, 0, 1) through (0, 0, 0)".
typedef struct {
  char text[200];
} mf_rotation_words;

mf_rotation_words mf_rotation_describe(const mf_rotation *rotation);

// The vertices of a side, and the sum of its faces' normals, each as long as its area.
typedef struct {
  const mf_tree_point *points;
  mf_global count;
  double normal[3];
} mf_point_cloud;

enum { MF_MAX_ROTATIONS = 32 };

// Lists the rotations that may carry the first side onto the second, so that their outward normals
// become opposite. A symmetric side has several; the least angle comes first. Returns the count.
int mf_rotation_list(int dimension, const mf_point_cloud sides[2],
                     mf_rotation found[MF_MAX_ROTATIONS]);

#endif
