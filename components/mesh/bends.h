// The curved edges of a mesh by their vertices. One entry to an edge is what keeps neighbours
// consistent, also where an element of first order meets one of second.
#ifndef MF_MESH_BENDS_H
#define MF_MESH_BENDS_H

#include "components/mesh/mesh.h"
#include "components/mesh/table.h"

// Starts as {0}. See simplex.h for what a bend is.
typedef struct {
  mf_table table;
  bool failed; // memory ran out
} mf_bends;

void mf_bends_get(const mf_bends *bends, mf_global a, mf_global b, double bend[3]);
void mf_bends_set(mf_bends *bends, mf_global a, mf_global b, const double bend[3]);

mf_bends mf_bends_of(const mf_mesh *mesh);

// Sets the mesh's curves from its vertices and the bends, and frees the bends.
mf_status mf_bends_finish(mf_bends *bends, mf_mesh *mesh, mf_error *error);

void mf_bends_clear(mf_bends *bends);

#endif
