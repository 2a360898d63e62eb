#include "io/mesh/second_order.h"

#include <stdlib.h>
#include <string.h>

#include "components/mesh/table.h"
#include "components/mesh/vector.h"

// The polynomial through the nodes of an edge, halfway along it.
static void find_middle(const mf_grid *grid, const mf_grid_cell *cell, int edge, double x[3]) {
  const mf_topology *topology = mf_shape_topology(cell->shape);
  const mf_global *lattice = grid->connectivity + cell->first + topology->corner_count;
  const int *from = topology->places[topology->edges[edge][0]];
  const int *to = topology->places[topology->edges[edge][1]], n = cell->order;
  x[0] = x[1] = x[2] = 0;
  for (int i = 0; i <= n; i++) {
    double weight = 1;
    for (int j = 0; j <= n; j++)
      weight *= j == i ? 1 : (n / 2.0 - j) / (i - j);
    int place[3];
    for (int k = 0; k < 3; k++)
      place[k] = (n - i) * from[k] + i * to[k];
    mf_add3(x, weight, grid->nodes[lattice[mf_shape_lattice_index(cell->shape, n, place)]]);
  }
}

// False if memory ran out.
static bool reduce_cell(mf_grid *grid, mf_grid_cell *cell, mf_table *middles) {
  const mf_topology *topology = mf_shape_topology(cell->shape);
  mf_global *nodes = grid->connectivity + cell->first, added[12];
  for (int e = 0; e < topology->edge_count; e++) {
    const mf_key key = mf_key_of(nodes[topology->edges[e][0]], nodes[topology->edges[e][1]], -1);
    const mf_global *middle = mf_table_insert(middles, key, &grid->node_count);
    if (!middle)
      return false;
    added[e] = *middle;
    if (*middle == grid->node_count) {
      double x[3];
      find_middle(grid, cell, e, x);
      mf_grid_add_node(grid, x);
    }
  }
  memcpy(nodes + topology->corner_count, added, topology->edge_count * sizeof *added);
  cell->node_count = topology->corner_count + topology->edge_count;
  cell->order = 0;
  return !grid->failed;
}

// False if memory ran out.
static bool drop_unused_nodes(mf_grid *grid) {
  mf_global *numbers = calloc(grid->node_count, sizeof *numbers); // from 1; 0 if it is not used
  if (!numbers)
    return false;
  for (const mf_grid_cell *cell = grid->cells; cell < grid->cells + grid->cell_count; cell++)
    for (int i = 0; i < cell->node_count; i++)
      numbers[grid->connectivity[cell->first + i]] = 1;
  for (mf_global f = 0; f < grid->facet_count; f++)
    for (int i = 0; i < 4 && grid->facets[f].corners[i] >= 0; i++)
      numbers[grid->facets[f].corners[i]] = 1;
  for (mf_global m = 0; m < grid->member_count; m++)
    numbers[grid->members[m].node] = 1;

  mf_global count = 0;
  for (mf_global n = 0; n < grid->node_count; n++)
    if (numbers[n]) {
      mf_copy3(grid->nodes[count], grid->nodes[n]);
      numbers[n] = ++count;
    }
  grid->node_count = count;
  for (mf_global i = 0; i < grid->connectivity_count; i++)
    grid->connectivity[i] = numbers[grid->connectivity[i]] - 1;
  for (mf_global f = 0; f < grid->facet_count; f++)
    for (int i = 0; i < 4 && grid->facets[f].corners[i] >= 0; i++)
      grid->facets[f].corners[i] = numbers[grid->facets[f].corners[i]] - 1;
  for (mf_global m = 0; m < grid->member_count; m++)
    grid->members[m].node = numbers[grid->members[m].node] - 1;
  free(numbers);
  return true;
}

mf_status mf_grid_reduce_to_second_order(mf_grid *grid, mf_error *error) {
  mf_table middles = {.value_size = sizeof(mf_global)};
  bool fits = true;
  for (mf_global c = 0; fits && c < grid->cell_count; c++)
    if (grid->cells[c].order > 0)
      fits = reduce_cell(grid, &grid->cells[c], &middles);
  if (fits && middles.count > 0)
    fits = drop_unused_nodes(grid);
  mf_table_clear(&middles);
  return fits ? MF_OK : mf_error_no_memory(error, "the converted mesh");
}
