// Stacks: the lines of nodes that cross the thin layers of a grid, as those along a wall.
#ifndef MF_MESH_STACKS_H
#define MF_MESH_STACKS_H

#include "components/mesh/grid.h"

// Fills stacks[node] with the first node of its stack. A node at no thin edge is a stack by itself.
void mf_grid_find_stacks(const mf_grid *grid, int *stacks);

#endif
