// What the readers of Plot3D and CGNS share: meshes that come in zones with nodes of their own.
#ifndef MF_IO_MESH_ZONES_H
#define MF_IO_MESH_ZONES_H

#include "io/mesh/read.h"

enum { MF_MAX_ZONES = 50000 };

// Adds a block and its cells, as mf_structured_add does. Refuses a line of points, and a dimension
// other than that of the cells before.
mf_status mf_zones_add_structured(mf_grid *grid, const char *name, const mf_global sizes[3],
                                  mf_global first_node, int64_t last_id, mf_error *error);

// Joins the zones as mf_grid_join does, and notes what came of it. A 2-D mesh in a plane of
// constant x or y is turned into that of z.
mf_status mf_zones_join(mf_grid *grid, bool undeclared, mf_mesh_notes *notes, mf_error *error);

#endif
