// NASA's neutral map file, which names the faces of a Plot3D grid and says how they connect.
#ifndef MF_IO_MESH_NEUTRAL_MAP_H
#define MF_IO_MESH_NEUTRAL_MAP_H

#include "io/mesh/read.h"

// Looks for the map beside the grid's file, and lists its patches in sets with the roles of
// join.h. The grid has its structured blocks, not yet joined. It is no fault if there is no map.
mf_status mf_neutral_map_read(const char *grid_path, mf_grid *grid, mf_mesh_notes *notes,
                              mf_error *error);

#endif
