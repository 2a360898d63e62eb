#ifndef MF_IO_MESH_EXODUS_WRITE_H
#define MF_IO_MESH_EXODUS_WRITE_H

#include "io/mesh/read.h"

// Writes a grid that mf_mesh_build accepts. A block of several element types becomes several.
mf_status mf_exodus_write(const mf_grid *grid, const char *path, mf_mesh_notes *notes,
                          mf_error *error);

#endif
