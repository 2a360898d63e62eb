// Takes back as much of the curvature as it must for each element to be sound.
#ifndef MF_MESH_EASING_H
#define MF_MESH_EASING_H

#include "components/mesh/offsets.h"

// Gives the mesh these offsets, and clears them. The elements that are `strict`, or all if that is
// null, must also keep a margin from inversion. Counts the elements that were at fault.
mf_status mf_mesh_ease(mf_mesh *mesh, mf_offsets *offsets, const bool *strict, mf_global *count,
                       mf_error *error);

#endif
