#include "components/mesh/stacks.h"

#include "components/mesh/groups.h"
#include "components/mesh/vector.h"

// An edge is thin if it is this much shorter than each edge of its cell that it meets.
static const double thinness = 4;

static bool meet(const int a[2], const int b[2]) {
  return a[0] == b[0] || a[0] == b[1] || a[1] == b[0] || a[1] == b[1];
}

static void link_thin_edges(const mf_grid *grid, const mf_grid_cell *cell, int *parents) {
  const mf_topology *topology = mf_shape_topology(cell->shape);
  const int(*edges)[2] = topology->edges;
  const mf_global *nodes = grid->connectivity + cell->first;
  double lengths[12];
  for (int e = 0; e < topology->edge_count; e++)
    lengths[e] = mf_distance3(grid->nodes[nodes[edges[e][0]]], grid->nodes[nodes[edges[e][1]]]);
  for (int e = 0; e < topology->edge_count; e++) {
    bool thin = true;
    for (int other = 0; other < topology->edge_count; other++)
      if (other != e && lengths[other] > 0 && meet(edges[e], edges[other]))
        thin &= thinness * lengths[e] < lengths[other];
    if (thin)
      mf_groups_unite(parents, nodes[edges[e][0]], nodes[edges[e][1]]);
  }
}

void mf_grid_find_stacks(const mf_grid *grid, int *stacks) {
  mf_groups_start(stacks, grid->node_count);
  for (mf_global c = 0; c < grid->cell_count; c++)
    link_thin_edges(grid, &grid->cells[c], stacks);
  for (mf_global n = 0; n < grid->node_count; n++)
    stacks[n] = mf_groups_first(stacks, n);
}
