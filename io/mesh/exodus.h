// Reads Exodus II. This goes through netCDF and by position: the Exodus library looks blocks and
// sets up by id, which real files repeat or leave out, and it trusts the sizes that a file states.
#ifndef MF_IO_MESH_EXODUS_H
#define MF_IO_MESH_EXODUS_H

#include "io/mesh/pieces.h"
#include "io/mesh/read.h"

// Several pieces are joined by their global node ids.
mf_status mf_exodus_read(const mf_pieces *pieces, mf_grid *grid, mf_mesh_notes *notes,
                         mf_error *error);

#endif
