// Reads Gmsh's formats 2.2 and 4.1, as text or binary.
#ifndef MF_IO_MESH_GMSH_H
#define MF_IO_MESH_GMSH_H

#include "io/mesh/read.h"

// Physical groups of the mesh's dimension become blocks, and those of one less side sets.
mf_status mf_gmsh_read(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error);

#endif
