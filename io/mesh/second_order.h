// Exodus has no elements above the second order.
#ifndef MF_IO_MESH_SECOND_ORDER_H
#define MF_IO_MESH_SECOND_ORDER_H

#include "components/mesh/grid.h"

// Gives each cell that has a lattice a node in the middle of each edge instead, and drops the nodes
// that no cell has any more. A grid without such cells stays as it is. The grid's indices must be
// in range.
mf_status mf_grid_reduce_to_second_order(mf_grid *grid, mf_error *error);

#endif
