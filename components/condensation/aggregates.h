// Groups of neighbouring faces, the same on every rank.
#ifndef MF_CONDENSATION_AGGREGATES_H
#define MF_CONDENSATION_AGGREGATES_H

#include "components/hdg/layout.h"

// The group of each face of the mesh, counting from 0; null if the pool fails. Groups are as small
// as lets one rank factor a matrix on them in less time than the ranks take for their local set-up:
// mostly they are single faces.
int *mf_aggregates_find(mf_pool *pool, const mf_layout *layout, int ranks, int *count);

#endif
