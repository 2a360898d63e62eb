// Makes a 2-D grid of one that is one cell thick, or that lies in a plane of constant x or y.
#ifndef MF_MESH_FLATTEN_H
#define MF_MESH_FLATTEN_H

#include "components/mesh/grid.h"

// The last axis along which all corners of a 3-D grid lie on two planes, or those of a 2-D grid on
// one. -1 if there is none.
int mf_grid_thin_axis(const mf_grid *grid);

// Keeps the plane where that coordinate is least. The other two become x and y, in order. Each cell
// keeps its id, and sets that lie only on the two planes are dropped. Refuses a grid without a thin
// axis.
mf_status mf_grid_flatten(mf_grid *grid, mf_error *error);

#endif
