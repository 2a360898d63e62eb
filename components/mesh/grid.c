#include "components/mesh/grid.h"

#include <stdlib.h>
#include <string.h>

#include "components/mesh/table.h"

// An array's capacity is its count rounded up to a power of two, so it needs no field of its own.
// Makes room for one more item; if that fails the array stays as it is.
static void *reserve(mf_grid *grid, void *array, mf_global count, size_t size) {
  if (grid->failed || (count & (count - 1)) != 0)
    return array;
  void *larger = realloc(array, (count ? 2 * (size_t)count : 1) * size);
  grid->failed = !larger;
  return larger ? larger : array;
}

void mf_grid_add_node(mf_grid *grid, const double position[3]) {
  grid->nodes = reserve(grid, grid->nodes, grid->node_count, sizeof *grid->nodes);
  if (!grid->failed)
    memcpy(grid->nodes[grid->node_count++], position, sizeof *grid->nodes);
}

void mf_grid_add_cell(mf_grid *grid, mf_grid_cell cell, const mf_global *nodes) {
  cell.first = grid->connectivity_count;
  for (int i = 0; i < cell.node_count; i++) {
    grid->connectivity = reserve(grid, grid->connectivity, grid->connectivity_count, sizeof *nodes);
    if (!grid->failed)
      grid->connectivity[grid->connectivity_count++] = nodes[i];
  }
  grid->cells = reserve(grid, grid->cells, grid->cell_count, sizeof cell);
  if (!grid->failed)
    grid->cells[grid->cell_count++] = cell;
}

void mf_grid_add_lattice_cell(mf_grid *grid, mf_grid_cell cell, const mf_global *nodes) {
  const mf_topology *topology = mf_shape_topology(cell.shape);
  const int n = cell.order,
            count = mf_shape_lattice(cell.shape, n, (int[MF_MAX_LATTICE_NODES][3]){0});
  mf_global all[MF_MAX_CORNERS + MF_MAX_LATTICE_NODES];
  for (int c = 0; c < topology->corner_count; c++) {
    const int *at = topology->places[c];
    all[c] =
        nodes[mf_shape_lattice_index(cell.shape, n, (int[3]){n * at[0], n * at[1], n * at[2]})];
  }
  memcpy(all + topology->corner_count, nodes, count * sizeof *nodes);
  cell.node_count = topology->corner_count + count;
  mf_grid_add_cell(grid, cell, all);
}

void mf_grid_add_facet(mf_grid *grid, mf_grid_facet facet) {
  grid->facets = reserve(grid, grid->facets, grid->facet_count, sizeof facet);
  if (!grid->failed)
    grid->facets[grid->facet_count++] = facet;
}

void mf_grid_add_member(mf_grid *grid, mf_grid_member member) {
  grid->members = reserve(grid, grid->members, grid->member_count, sizeof member);
  if (!grid->failed)
    grid->members[grid->member_count++] = member;
}

void mf_grid_add_structured(mf_grid *grid, mf_structured_block block) {
  grid->structured = reserve(grid, grid->structured, grid->structured_count, sizeof block);
  if (!grid->failed)
    grid->structured[grid->structured_count++] = block;
}

int mf_grid_label(mf_grid *grid, mf_labels *labels, int64_t id, const char *name) {
  for (int i = labels->count - 1; i >= 0; i--)
    if (labels->items[i].id == id)
      return i;
  return mf_grid_add_label(grid, labels, id, name);
}

int mf_grid_add_label(mf_grid *grid, mf_labels *labels, int64_t id, const char *name) {
  const mf_label label = {id, mf_pool_copy_string(&grid->pool, name)};
  grid->failed |= !label.name;
  labels->items = reserve(grid, labels->items, labels->count, sizeof label);
  if (grid->failed)
    return 0;
  labels->items[labels->count] = label;
  return labels->count++;
}

void mf_grid_clear(mf_grid *grid) {
  free(grid->nodes);
  free(grid->cells);
  free(grid->connectivity);
  free(grid->facets);
  free(grid->members);
  free(grid->structured);
  free(grid->blocks.items);
  free(grid->side_sets.items);
  free(grid->node_sets.items);
  mf_pool_clear(&grid->pool);
  *grid = (mf_grid){0};
}

mf_grid mf_grid_take_cells(mf_grid *grid) {
  const mf_grid former = *grid;
  grid->cells = NULL;
  grid->connectivity = NULL;
  grid->cell_count = grid->connectivity_count = 0;
  return former;
}

int mf_grid_dimension(const mf_grid *grid) {
  return grid->cell_count > 0 ? mf_shape_topology(grid->cells[0].shape)->dimension : 0;
}

mf_grid_facet mf_grid_side(const mf_grid *grid, mf_global cell, int side) {
  const int *corners = mf_shape_topology(grid->cells[cell].shape)->sides[side];
  const mf_global *nodes = grid->connectivity + grid->cells[cell].first;
  mf_grid_facet facet = {.cell = cell};
  for (int i = 0; i < 4; i++)
    facet.corners[i] = corners[i] < 0 ? -1 : nodes[corners[i]];
  return facet;
}

// The three largest of the different corners: no two sides of a conforming grid share three.
static mf_key facet_key(mf_grid_facet facet) {
  mf_key key = {{-1, -1, -1}};
  for (int i = 0; i < 4; i++) {
    const mf_global node = facet.corners[i];
    if (node > key.at[2] && node != key.at[0] && node != key.at[1])
      key = mf_key_of(key.at[0], key.at[1], node);
  }
  return key;
}

// The first two cells that have a side.
typedef struct {
  mf_mesh_side at[2];
} owners;

static void find_owners(const mf_grid *grid, const bool *chosen, const bool *on_facet,
                        const mf_table *table) {
  for (mf_global c = 0; c < grid->cell_count; c++) {
    if (chosen && !chosen[grid->cells[c].block])
      continue;
    for (int s = 0; s < mf_shape_topology(grid->cells[c].shape)->side_count; s++) {
      const mf_grid_facet side = mf_grid_side(grid, c, s);
      owners *found = on_facet[side.corners[0]] ? mf_table_find(table, facet_key(side)) : NULL;
      if (found)
        found->at[found->at[0].element >= 0] = (mf_mesh_side){c, s};
    }
  }
}

mf_status mf_grid_match_facets(const mf_grid *grid, const bool *chosen, mf_mesh_side *sides,
                               mf_error *error) {
  const owners none = {{{-1, 0}, {-1, 0}}};
  mf_table table = {.value_size = sizeof none};
  bool *on_facet = calloc(grid->node_count + 1, sizeof *on_facet);
  bool fits = on_facet;
  for (mf_global f = 0; fits && f < grid->facet_count; f++) {
    fits = mf_table_insert(&table, facet_key(grid->facets[f]), &none);
    for (int i = 0; i < 4 && grid->facets[f].corners[i] >= 0; i++)
      on_facet[grid->facets[f].corners[i]] = true;
  }
  if (fits)
    find_owners(grid, chosen, on_facet, &table);
  for (mf_global f = 0; fits && f < grid->facet_count; f++) {
    const owners *found = mf_table_find(&table, facet_key(grid->facets[f]));
    const mf_global wanted = grid->facets[f].cell;
    sides[f] = found->at[wanted >= 0 && found->at[1].element == wanted];
  }
  free(on_facet);
  mf_table_clear(&table);
  return fits ? MF_OK : mf_error_no_memory(error, "the side sets");
}

mf_status mf_grid_find_outer_sides(const mf_grid *grid, mf_global first_cell, mf_pool *pool,
                                   mf_grid_facet **sides, mf_global *count, mf_error *error) {
  mf_table table = {.value_size = sizeof(int)}; // how many cells have each side
  mf_global outer_count = 0;
  bool fits = true;
  for (mf_global c = first_cell; fits && c < grid->cell_count; c++)
    for (int s = 0; fits && s < mf_shape_topology(grid->cells[c].shape)->side_count; s++) {
      int *uses = mf_table_insert(&table, facet_key(mf_grid_side(grid, c, s)), &(int){0});
      fits = uses;
      if (uses && ++*uses <= 2)
        outer_count += *uses == 1 ? 1 : -1;
    }
  *sides = fits ? MF_ALLOCATE(pool, mf_grid_facet, outer_count) : NULL;
  *count = 0;
  for (mf_global c = first_cell; *sides && c < grid->cell_count; c++)
    for (int s = 0; s < mf_shape_topology(grid->cells[c].shape)->side_count; s++)
      if (*(const int *)mf_table_find(&table, facet_key(mf_grid_side(grid, c, s))) == 1)
        (*sides)[(*count)++] = mf_grid_side(grid, c, s);
  mf_table_clear(&table);
  return *sides ? MF_OK : mf_error_no_memory(error, "the boundary");
}
