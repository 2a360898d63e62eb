// The shape of a cell that is given by a lattice of nodes: the polynomial through them.
#ifndef MF_MESH_LATTICE_CELL_H
#define MF_MESH_LATTICE_CELL_H

#include "components/mesh/bernstein.h"
#include "components/mesh/grid.h"

typedef struct {
  mf_shape shape;
  int order, count;
  bool collapsed[MF_MAX_CORNERS][3]; // along this axis, into a corner with the same node
  double nodes[MF_MAX_LATTICE_NODES][3];
  // The edges, the sides and the inside that have a node off the multilinear map of the corners.
  // Each is given by a bit for each of its corners.
  int curved_count;
  unsigned curved[27];
} mf_lattice_cell;

// `positions` are by node.
void mf_lattice_cell_load(mf_lattice_cell *cell, const mf_grid *grid, mf_global index,
                          const double (*positions)[3]);

// The offsets of the simplex between some corners that interpolates the cell. They are 0 on those
// edges and sides of the cell that are not curved.
void mf_lattice_cell_offsets(const mf_lattice_cell *cell, const int corners[4],
                             const mf_interpolation *table, double (*offsets)[3]);

// Whether a node lies off the place where it would lie in a straight edge or side, by more than
// round-off. `ends` are two far corners of that edge or side.
bool mf_node_is_off(const double node[3], const double straight[3], const double *ends[2],
                    double precision);

#endif
