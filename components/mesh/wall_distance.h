// The least distance from any point to the walls of a mesh, in their true curved shape and with
// their periodic images. A plane of symmetry needs no images: they are never the nearer.
#ifndef MF_MESH_WALL_DISTANCE_H
#define MF_MESH_WALL_DISTANCE_H

#include "components/mesh/mesh.h"

typedef struct mf_walls mf_walls;

// From is_wall[face]. It lives in the pool, and is null if that fails.
const mf_walls *mf_walls_create(mf_pool *pool, const mf_mesh *mesh, const bool *is_wall);

// Infinite if there are none. The time goes with the logarithm of the walls' faces.
double mf_walls_distance(const mf_walls *walls, const double point[3]);

#endif
