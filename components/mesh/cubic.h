// The offsets of cubic edges and triangles, from the tangents or normals at their corners.
#ifndef MF_MESH_CUBIC_H
#define MF_MESH_CUBIC_H

#include "components/mesh/offsets.h"
#include "components/mesh/polyline.h"

void mf_cubic_follow_tangents(mf_offsets *offsets, const mf_mesh *mesh, const mf_segment *segment);

// An end whose normal is 0 mirrors the other.
void mf_cubic_follow_normals(mf_offsets *offsets, const mf_mesh *mesh, const mf_global ends[2],
                             const double *normals[2]);

// Sets the point inside a triangle from those on its edges.
void mf_cubic_fill_triangle(mf_offsets *offsets, const mf_mesh *mesh, const mf_global vertices[3]);

#endif
