// The shapes of cells that mesh files hold, numbered as in Exodus II but from 0.
#ifndef MF_MESH_SHAPE_H
#define MF_MESH_SHAPE_H

#include <stdbool.h>

typedef enum {
  MF_TRIANGLE,
  MF_QUADRILATERAL,
  MF_TETRAHEDRON,
  MF_PYRAMID,
  MF_WEDGE,
  MF_HEXAHEDRON,
} mf_shape;

enum { MF_MAX_CORNERS = 8, MF_MAX_SIDES = 6, MF_MAX_CELL_NODES = 27 };

// A cell of second order has its corners, then a node on each edge, then perhaps more.
typedef struct {
  const char *name;
  int dimension, corner_count, edge_count, side_count;
  int edges[12][2];
  int sides[MF_MAX_SIDES][4]; // anticlockwise as seen from outside; padded with -1
} mf_topology;

const mf_topology *mf_shape_topology(mf_shape shape);

// Whether cells of this shape can be used with so many nodes.
bool mf_shape_supports(mf_shape shape, int node_count);

// The node in the middle of a quadrilateral side, or -1 if there is none.
int mf_shape_side_node(mf_shape shape, int node_count, int side);

// Lists the nodes of a solid's side as those of a triangle or quadrilateral, and returns how many.
int mf_shape_side_nodes(mf_shape shape, int node_count, int side, int *nodes);

#endif
