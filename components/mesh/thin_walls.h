// Cuts a mesh open along inner faces, which become walls of no thickness.
#ifndef MF_MESH_THIN_WALLS_H
#define MF_MESH_THIN_WALLS_H

#include "components/mesh/mesh.h"

// `walls` has a bit for each side of each element. An inner face with such a side becomes two
// boundary faces, which keep their vertices. Unless its other side has its bit too, that joins
// each side set that has the first. Periodic sides must not have been joined yet.
mf_status mf_mesh_cut_open(mf_mesh *mesh, const unsigned char *walls, mf_error *error);

#endif
