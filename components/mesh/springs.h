// Carries offsets through thin elements. Their control points are tied by springs, which are the
// stiffer the thinner the element. A spring whose ends have offsets too far apart pulls them
// together, and all others resist change. So a stack of thin elements moves as one with its wall,
// the offset fades over about an element's length, and the rest of the mesh stays as it is.
#ifndef MF_MESH_SPRINGS_H
#define MF_MESH_SPRINGS_H

#include "components/mesh/control_net.h"
#include "components/mesh/network.h"

// Starts as {.offsets = ...}.
typedef struct {
  mf_offsets *offsets;
  mf_table held;  // the control points that stay where they are, as vertices always do
  mf_table loose; // the others, in the order of `points`
  mf_network_point *points;
  mf_network_link *links;
  mf_global point_room, link_room, link_count;
  bool failed; // memory ran out
} mf_springs;

// Holds the control points of an edge or a triangle, given by `count` vertices. This comes first.
void mf_springs_hold(mf_springs *springs, int order, const mf_global *vertices, int count);

// Adds the springs of one simplex. Unless it `may_pull`, they only resist change.
void mf_springs_add(mf_springs *springs, const mf_control_net *net, bool may_pull);

// Changes the offsets, and frees the springs.
mf_status mf_springs_release(mf_springs *springs, mf_error *error);

#endif
