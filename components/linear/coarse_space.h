// The functions on the faces that span the coarse level.
//
// A small mesh has a constant on each face. Where that would cost too much to factor, there are
// fewer that are linear on each face and continuous: one for each vertex, or group of vertices.
// Boundary faces have their own, since their equations are no balances of fluxes.
#ifndef MF_LINEAR_COARSE_SPACE_H
#define MF_LINEAR_COARSE_SPACE_H

#include "components/hdg/layout.h"

// The ranks number the functions alike.
typedef struct {
  int count;           // on all ranks
  int per_face;        // 1 for constants, else the corners of a face
  int (*functions)[3]; // [face of the part][per_face]; one may come more than once
} mf_coarse_space;

// Collective. It lives in the pool. It is as large as each of so many ranks can afford to factor.
mf_status mf_coarse_space_find(mf_pool *pool, const mf_layout *layout, int ranks,
                               mf_coarse_space *space, mf_error *error);

#endif
