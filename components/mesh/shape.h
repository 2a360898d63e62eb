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

enum { MF_MAX_CORNERS = 8, MF_MAX_SIDES = 6, MF_MAX_CELL_NODES = 27, MF_MAX_LATTICE_NODES = 125 };

// A cell of second order has its corners, then a node on each edge, then perhaps more.
typedef struct {
  const char *name;
  int dimension, corner_count, edge_count, side_count;
  int edges[12][2];
  int sides[MF_MAX_SIDES][4];    // anticlockwise as seen from outside; padded with -1
  int places[MF_MAX_CORNERS][3]; // of the corners, in a lattice of order 1
} mf_topology;

const mf_topology *mf_shape_topology(mf_shape shape);

// Whether cells of this shape can be used with so many nodes.
bool mf_shape_supports(mf_shape shape, int node_count);

// The node in the middle of a quadrilateral side, or -1 if there is none.
int mf_shape_side_node(mf_shape shape, int node_count, int side);

// Lists the nodes of a solid's side as those of a triangle or quadrilateral, and returns how many.
int mf_shape_side_nodes(mf_shape shape, int node_count, int side, int *nodes);

// A cell may instead have a lattice of nodes, with `order` steps along each edge. Their places
// (i, j, k) are the whole points of the shape whose corners are at `order` times their places.
// They are listed with i running fastest, then j. Fills places[node] and returns their count.
int mf_shape_lattice(mf_shape shape, int order, int places[MF_MAX_LATTICE_NODES][3]);
int mf_shape_lattice_index(mf_shape shape, int order, const int place[3]);

// Lists the lattice of a solid's side, by the indices in the solid's own, and returns its count.
int mf_shape_side_lattice(mf_shape shape, int order, int side, int *nodes);

#endif
