// Sides that are looked at together: which way they face, and in 2-D how they follow each other.
#ifndef MF_MESH_SURFACE_H
#define MF_MESH_SURFACE_H

#include "components/mesh/mesh.h"

// A side's place on a 2-D surface, which is a few curves.
typedef struct {
  int piece;         // its curve, counted from 0
  bool is_backwards; // the curve runs from the side's second corner to its first
  bool continues;    // its first point and the last of the side before it are one
} mf_surface_link;

// No face is in it twice.
typedef struct {
  mf_global count;
  mf_mesh_side *sides;
  mf_surface_link *links; // [side]; null in 3-D
  // In a part of a mesh: how many sides the whole surface has, and where these are among them.
  mf_global whole_count, *places;
} mf_surface;

// Takes each inner face from the element that makes its connected piece face one way: outward if
// the piece is closed, and else along the axis that its mean normal is nearest to. In 2-D it then
// puts the sides in order along their curves. An open curve starts at its end of least x, or of
// least y; a closed one starts at its greatest x, and has its elements on the left.
mf_status mf_surface_arrange(const mf_mesh *mesh, mf_surface *surface, mf_error *error);

// Of a surface that is arranged: a side continues the one before it if the curve has no corner
// there, and keeps its conditions[face].
void mf_surface_find_corners(const mf_mesh *mesh, const int *conditions, mf_surface *surface);

// Outward, and in proportion to the area between the corners.
void mf_mesh_flat_normal(const mf_mesh *mesh, mf_mesh_side side, double normal[3]);

#endif
