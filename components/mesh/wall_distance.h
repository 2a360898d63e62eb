// The least distance from any point to the walls of a mesh, in their true curved shape and with
// their periodic images. A plane of symmetry needs no images: they are never the nearer.
#ifndef MF_MESH_WALL_DISTANCE_H
#define MF_MESH_WALL_DISTANCE_H

#include "components/mesh/part.h"

typedef struct mf_walls mf_walls;

// Collective, while the reader has all elements. From is_wall[condition]. Every rank gets all
// walls, since any may be the nearest. They live in the pool.
mf_status mf_walls_create(mf_pool *pool, const mf_part *part, const bool *is_wall,
                          const mf_walls **made, mf_error *error);

// Infinite if there are none. The time goes with the logarithm of the walls' faces.
double mf_walls_distance(const mf_walls *walls, const double point[3]);

#endif
