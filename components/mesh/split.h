// Cuts one cell of any shape into simplices that conform with those of its neighbours.
//
// Every node has a height, and a quadrilateral side is cut along the diagonal from its lowest
// corner: both its cells agree on that. The height is a linear function of the position, so a side
// and its periodic translate agree too. The simplices are the cones from one apex over the
// triangles of the sides that the apex is not on. The lowest corner can always be the apex; another
// corner, or a new vertex at the centre, is taken where it gives better simplices.
#ifndef MF_MESH_SPLIT_H
#define MF_MESH_SPLIT_H

#include "components/mesh/lattice_cell.h"
#include "components/mesh/simplex.h"

// Points of a cell are its corners, and this.
enum { MF_CENTRE = MF_MAX_CORNERS, MF_MAX_PIECES = 12 };

// What cutting needs to know of a cell.
typedef struct {
  const mf_topology *topology;
  const mf_interpolation *table; // of the mesh's order
  bool curved;
  int sides[MF_MAX_SIDES][4]; // with one corner for each node, where the cell is collapsed
  int alias[MF_MAX_CORNERS];  // the first corner that has the same node
  double points[MF_CENTRE + 1][3], heights[MF_CENTRE + 1];
  mf_lattice_cell lattice;        // its order is 0 if the cell has none, and then it has these two:
  double edge_offsets[12][3];     // of an edge's middle node, from the middle of its chord
  double bulges[MF_MAX_SIDES][3]; // of a side's middle node, from where its edges would put it
} mf_splitter;

typedef struct {
  int apex;
  bool turned; // the cell is left-handed
  bool spoilt; // the cell is no simplex, and a piece is flat or inverted
} mf_cut;

// Right-handed if the cell is sound.
typedef struct {
  int points[4];
} mf_piece;

double mf_split_height(const double position[3]);

// `positions` and `heights` are by node. Edges are straight if they are so to the grid's precision.
void mf_splitter_load(mf_splitter *splitter, const mf_grid *grid, mf_global cell,
                      const double (*positions)[3], const double *heights,
                      const mf_interpolation *table);

mf_cut mf_splitter_choose(const mf_splitter *splitter);

// Returns how many pieces there are: none if the cell has collapsed altogether.
int mf_splitter_cut(const mf_splitter *splitter, mf_cut cut, mf_piece pieces[MF_MAX_PIECES]);

// `offsets` is room for those of the simplex.
mf_simplex mf_splitter_simplex(const mf_splitter *splitter, mf_piece piece,
                               double offsets[MF_MAX_CONTROL_POINTS][3]);

#endif
