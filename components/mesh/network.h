// Solves for the displacements u of points that are tied to each other and to the ground:
//   ground_i u_i + sum over links of stiffness (u_i - u_j) = force_i.
// Stiffnesses may differ by many orders of magnitude, as they do across a boundary layer.
#ifndef MF_MESH_NETWORK_H
#define MF_MESH_NETWORK_H

#include "components/base/index.h"
#include "components/base/status.h"

typedef struct {
  double ground;    // positive
  double tolerance; // of its displacement
  double force[3], displacement[3];
} mf_network_point;

typedef struct {
  int ends[2];
  double stiffness;
} mf_network_link;

// The displacements start as 0. It uses up the forces and the links, which may repeat each other.
mf_status mf_network_solve(mf_network_point *points, mf_global point_count, mf_network_link *links,
                           mf_global link_count, mf_error *error);

#endif
