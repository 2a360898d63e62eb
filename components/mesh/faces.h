// Finds which elements share a side.
#ifndef MF_MESH_FACES_H
#define MF_MESH_FACES_H

#include "components/mesh/mesh.h"

// Numbers the faces as the elements first meet them. Refuses a face of three elements, and two
// elements that lie on the same side of their face.
mf_status mf_mesh_connect(mf_mesh *mesh, mf_error *error);

// Makes `side` the second of a face. vertices[i] is the face's vertex at corner i of that side.
// False if both elements lie on the same side of the face.
bool mf_mesh_attach_side(mf_mesh *mesh, mf_global face, mf_mesh_side side,
                         const mf_global vertices[3]);

#endif
