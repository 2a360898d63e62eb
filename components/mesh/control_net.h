// The control points of an element or a face, and the links between neighbours among them. The
// links along an edge's direction are the coefficients of the map's derivative in it: while their
// offsets differ by much less than their height, the element stays sound.
#ifndef MF_MESH_CONTROL_NET_H
#define MF_MESH_CONTROL_NET_H

#include "components/mesh/offsets.h"

enum { MF_MAX_CONTROL_LINKS = 6 * 20 }; // for each edge, the points of one order less

typedef struct {
  int ends[2];
  bool is_short; // its edge is less than half as long as the longest
  double length;
  double height; // the part of its length that is left across the simplex, if that is skewed
} mf_control_link;

typedef struct {
  int point_count, link_count;
  double volume, size; // of the straight simplex; the second is its longest edge
  mf_powers powers[MF_MAX_CONTROL_POINTS];
  mf_key points[MF_MAX_CONTROL_POINTS];
  mf_control_link links[MF_MAX_CONTROL_LINKS];
} mf_control_net;

void mf_control_net_of_element(mf_control_net *net, const mf_mesh *mesh, mf_global element);
void mf_control_net_of_triangle(mf_control_net *net, const mf_mesh *mesh,
                                const mf_global vertices[3]);

// Whether the simplex of `count` vertices would have short links.
bool mf_simplex_is_thin(const mf_mesh *mesh, const mf_global *vertices, int count);

#endif
