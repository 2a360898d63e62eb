// The nodes of order N on a simplex of dimension 1 to 3, and Freudenthal's subdivision of it.
// A node is its barycentric coordinates times N: dimension + 1 integers that sum to N, padded to
// four with zeros. The first coordinate is implied; the second runs fastest, then the others.
#ifndef MF_ELEMENT_LATTICE_H
#define MF_ELEMENT_LATTICE_H

typedef struct {
  int at[4];
} mf_node;

// A simplex of the subdivision, by its corners. It has the orientation of the whole.
typedef struct {
  mf_node corners[4];
} mf_cell;

int mf_lattice_size(int dimension, int order);
int mf_lattice_index(int dimension, int order, mf_node node);
// Fills nodes[mf_lattice_size].
void mf_lattice_nodes(int dimension, int order, mf_node *nodes);

// order^dimension
int mf_lattice_cell_count(int dimension, int order);
// Fills cells[mf_lattice_cell_count]. In a tetrahedron the edges that are parallel to no edge of
// the whole run along the line from the middle of edge 0-2 to the middle of edge 1-3.
void mf_lattice_cells(int dimension, int order, mf_cell *cells);

// Side s lies opposite corner s, and its own corners are the others in ascending order.
// Gives the node of the simplex that is `node` of that side.
mf_node mf_lattice_from_side(int side, mf_node node);

#endif
