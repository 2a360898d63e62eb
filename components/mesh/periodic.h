// Joins two sides of a mesh of which one is the other, translated or rotated.
#ifndef MF_MESH_PERIODIC_H
#define MF_MESH_PERIODIC_H

#include "components/mesh/mesh.h"

// Each pair of boundary faces becomes one inner face whose first element lies on `first`. Faces are
// numbered anew; elements, vertices and side sets keep their indices.
// A point may miss its partner by a hundredth of the shortest edge at it: the points of `second`
// are moved onto the exact image. After a failure the mesh is only fit to be destroyed, or to
// have more pairs checked.
mf_status mf_mesh_join_periodic(mf_mesh *mesh, const mf_side_set *first, const mf_side_set *second,
                                mf_error *error);

// Only matches and moves the vertices. If it is by a rotation, sets originals[vertex] on the second
// side to the vertex of the first.
mf_status mf_mesh_align_periodic(mf_mesh *mesh, const mf_side_set *first, const mf_side_set *second,
                                 mf_global *originals, mf_error *error);

#endif
