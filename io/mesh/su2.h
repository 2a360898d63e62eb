// SU2's native text format, of first order and with one zone.
#ifndef MF_IO_MESH_SU2_H
#define MF_IO_MESH_SU2_H

#include "io/mesh/read.h"

// Markers become side sets, numbered from 1. An element's id is its place in the file, from 1.
mf_status mf_su2_read(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error);

#endif
