#ifndef MF_TESTS_MESH_INVARIANTS_H
#define MF_TESTS_MESH_INVARIANTS_H

#include "components/mesh/mesh.h"

// The first promise of mesh.h that the mesh breaks, or null. Among them is the one that keeps
// uniform flow: at each point of a face its two elements have opposite normals.
const char *broken_invariant(const mf_mesh *mesh);

#endif
