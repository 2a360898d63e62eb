#ifndef MF_IO_MESH_CGNS_H
#define MF_IO_MESH_CGNS_H

#include "io/mesh/read.h"

// Reads the zones of one base and joins them. A build without the library refuses every file.
mf_status mf_cgns_read(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error);

#endif
