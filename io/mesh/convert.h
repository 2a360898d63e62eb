// Writes any mesh that can be read as one Exodus II file. Not collective: one rank calls it.
#ifndef MF_IO_MESH_CONVERT_H
#define MF_IO_MESH_CONVERT_H

#include "io/mesh/read.h"

// Keeps the cells' types and order, the blocks, the sets and their names. A mesh that the solver
// would refuse is refused. `output` appears whole or not at all; it replaces an Exodus file that is
// there, but no other file and never the input. `notes` may be null.
mf_status mf_mesh_convert(const char *input, const char *output, mf_mesh_notes *notes,
                          mf_error *error);

#endif
