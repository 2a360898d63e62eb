// What `macroflow init` finds out about a mesh.
#ifndef MF_APP_STARTER_H
#define MF_APP_STARTER_H

#include "components/mesh/mesh.h"
#include "io/deck/starter.h"

// Fills all of the description but what concerns the file, for a machine with so many bytes of
// memory. Its arrays belong to the mesh, which is afterwards only fit to be destroyed.
mf_status mf_starter_describe(mf_mesh *mesh, double memory, mf_starter_mesh *starter,
                              mf_error *error);

#endif
