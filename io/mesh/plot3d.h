#ifndef MF_IO_MESH_PLOT3D_H
#define MF_IO_MESH_PLOT3D_H

#include "io/mesh/read.h"

// Reads a Plot3D grid and the neutral map file beside it, if there is one, and joins the blocks.
mf_status mf_plot3d_read(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error);

#endif
