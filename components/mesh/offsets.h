// The offsets of a mesh's control points, by their vertices. One entry to a point is what keeps
// neighbours consistent, also where an element of first order meets a curved one.
#ifndef MF_MESH_OFFSETS_H
#define MF_MESH_OFFSETS_H

#include "components/mesh/simplex.h"
#include "components/mesh/table.h"

// Starts as {0}, in which all offsets are 0. See simplex.h for what they are.
typedef struct {
  mf_table table;
  bool failed; // memory ran out
} mf_offsets;

// Names a control point on the edge or the triangle of these vertices.
mf_key mf_control_point(const mf_global *vertices, mf_powers powers);

// Names any control point of an element.
mf_key mf_mesh_control_point(const mf_mesh *mesh, mf_global element, mf_powers powers);

void mf_offsets_get(const mf_offsets *offsets, mf_key point, double offset[3]);
void mf_offsets_set(mf_offsets *offsets, mf_key point, const double offset[3]);

// Enters those offsets of an element, values[mf_bernstein_index], that are not 0.
void mf_offsets_add_element(mf_offsets *offsets, const mf_mesh *mesh, mf_global element,
                            const double (*values)[3]);

mf_offsets mf_offsets_of(const mf_mesh *mesh);

// Sets marked[vertex] at both ends of each edge that has an entry.
void mf_offsets_mark_vertices(const mf_offsets *offsets, bool *marked);

// Gives the mesh these offsets, which are of its order. The second also clears them.
mf_status mf_offsets_apply(const mf_offsets *offsets, mf_mesh *mesh, mf_error *error);
mf_status mf_offsets_finish(mf_offsets *offsets, mf_mesh *mesh, mf_error *error);

void mf_offsets_clear(mf_offsets *offsets);

#endif
