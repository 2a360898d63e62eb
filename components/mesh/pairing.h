// Pairs the vertices of two periodic sides, and finds the motion from the first to the second.
#ifndef MF_MESH_PAIRING_H
#define MF_MESH_PAIRING_H

#include "components/mesh/mesh.h"

// One of the two sides.
typedef struct {
  const mf_side_set *set;
  mf_global count;
  mf_tree_point *points;
  double *shortest; // [vertex]: the shortest edge of the side at it; 0 off the side
  double middle[3]; // of its bounding box
  double normal[3]; // the sum over its faces, by their areas
} mf_paired_side;

// Starts with its mesh and the sets of its sides. Clearing the pool frees it.
typedef struct {
  mf_pool pool;
  mf_mesh *mesh;
  mf_paired_side sides[2];
  double translation[3]; // unless it is rotated
  bool rotated;
  mf_rotation rotation;
  mf_global *partners; // [vertex of the second side]: that of the first
} mf_pairing;

// Takes a translation if one fits, and else a rotation. Refuses sides that neither fits.
mf_status mf_pairing_match(mf_pairing *pair, mf_error *error);

// Puts the vertices of the second side exactly where the motion takes their partners.
void mf_pairing_move_vertices(const mf_pairing *pair);

// How far a vertex of either side may miss its partner.
double mf_pairing_tolerance(const mf_pairing *pair, int side, mf_global vertex);

// The first puts the two sides' names before the cause that is in `error`. Both return
// MF_BAD_INPUT.
mf_status mf_pairing_refuse(const mf_pairing *pair, mf_error *error);
mf_status mf_pairing_refuse_face(const mf_pairing *pair, int side, mf_global entry,
                                 const char *cause, mf_error *error);

#endif
