#include "io/mesh/exodus_write.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

#include "components/mesh/sets.h"
#include "io/exodus/writer.h"
#include "io/mesh/notes.h"

typedef struct {
  mf_pool pool;
  const mf_grid *grid;
  mf_exodus_outline outline;
  mf_netcdf file;
  const mf_grid_cell **order; // the cells by block and type, as the file has them
  int64_t *places;            // [cell]: in that order, from 1
  mf_mesh_side *matches;      // [facet]
  long long *scratch;         // room for the connectivity, or twice for any set
  double *coordinates;        // [node]
} writer;

static int compare_kinds(const mf_grid_cell *a, const mf_grid_cell *b) {
  if (a->block != b->block)
    return a->block - b->block;
  return a->shape != b->shape ? (int)a->shape - (int)b->shape : a->node_count - b->node_count;
}

static int compare_cells(const void *left, const void *right) {
  const mf_grid_cell *a = *(const mf_grid_cell *const *)left,
                     *b = *(const mf_grid_cell *const *)right;
  const int kinds = compare_kinds(a, b);
  return kinds ? kinds : (a > b) - (a < b);
}

// How many cells from `first` on are of the same block and type.
static mf_global run_length(const writer *to, mf_global first) {
  mf_global end = first + 1;
  while (end < to->grid->cell_count && compare_kinds(to->order[first], to->order[end]) == 0)
    end++;
  return end - first;
}

// `first` is among the cells in their order.
static mf_exodus_entity outline_block(const writer *to, mf_global first) {
  static const char *const stems[] = {"TRI", "QUAD", "TETRA", "PYRAMID", "WEDGE", "HEX"};
  const mf_grid_cell *cell = to->order[first];
  const mf_label label = to->grid->blocks.items[cell->block];
  mf_exodus_entity block = {label.id, label.name, run_length(to, first), "", cell->node_count};
  snprintf(block.type, sizeof block.type, "%s%d", stems[cell->shape], cell->node_count);
  return block;
}

static void outline_blocks(writer *to, mf_mesh_notes *notes) {
  const mf_grid *grid = to->grid;
  mf_exodus_entities *list = &to->outline.entities[MF_EXODUS_BLOCKS];
  int64_t largest = 0;
  for (int b = 0; b < grid->blocks.count; b++)
    if (grid->blocks.items[b].id > largest && grid->blocks.items[b].id < INT64_MAX / 2)
      largest = grid->blocks.items[b].id;
  mf_global count = 0;
  for (mf_global first = 0; first < grid->cell_count; first += run_length(to, first))
    count++;
  list->items = MF_ALLOCATE(&to->pool, mf_exodus_entity, count);
  for (mf_global first = 0, end; list->items && first < grid->cell_count; first = end) {
    mf_exodus_entity *block = &list->items[list->count++];
    *block = outline_block(to, first);
    end = first + block->size;
    const int own = to->order[first]->block;
    const bool follows = first > 0 && to->order[first - 1]->block == own;
    if (!follows && (end == grid->cell_count || to->order[end]->block != own))
      continue;
    mf_mesh_note(notes, "block %s becomes one block for each of its element types",
                 mf_title_of(block->id, block->name).text);
    char name[MF_EXODUS_NAME_BYTES + 1];
    snprintf(name, sizeof name, "%s_%s", block->name, block->type);
    block->name = mf_pool_copy_string(&to->pool, *block->name ? name : "");
    block->id = follows ? ++largest : block->id;
  }
}

// The sets are still empty.
static mf_exodus_entities outline_sets(mf_pool *pool, const mf_labels *labels) {
  const mf_exodus_entities list = {labels->count,
                                   MF_ALLOCATE(pool, mf_exodus_entity, labels->count)};
  for (int i = 0; list.items && i < list.count; i++)
    list.items[i] = (mf_exodus_entity){.id = labels->items[i].id, .name = labels->items[i].name};
  return list;
}

static mf_status outline_file(writer *to, mf_mesh_notes *notes, mf_error *error) {
  const mf_grid *grid = to->grid;
  const mf_exodus_entities side_sets = outline_sets(&to->pool, &grid->side_sets);
  const mf_exodus_entities node_sets = outline_sets(&to->pool, &grid->node_sets);
  // Coordinates that were single stay so, or their round-off would later pass for curvature.
  to->outline = (mf_exodus_outline){
      .title = "Converted by macroflow",
      .version = "mesh convert",
      .dimension = mf_grid_dimension(grid),
      .node_count = grid->node_count,
      .single = grid->precision == FLT_EPSILON,
      .has_element_ids = true,
      .entities = {[MF_EXODUS_SIDE_SETS] = side_sets, [MF_EXODUS_NODE_SETS] = node_sets}};
  outline_blocks(to, notes);
  if (to->pool.failed)
    return mf_error_no_memory(error, "the converted mesh");
  for (mf_global c = 0; c < grid->cell_count; c++)
    to->outline.has_wide_element_ids |= grid->cells[c].id != (int32_t)grid->cells[c].id;
  for (mf_global f = 0; f < grid->facet_count; f++)
    side_sets.items[grid->facets[f].set].size += to->matches[f].element >= 0;
  for (mf_global m = 0; m < grid->member_count; m++)
    node_sets.items[grid->members[m].set].size++;
  return MF_OK;
}

static mf_status prepare(writer *to, mf_mesh_notes *notes, mf_error *error) {
  const mf_grid *grid = to->grid;
  mf_pool *pool = &to->pool;
  to->order = MF_ALLOCATE(pool, const mf_grid_cell *, grid->cell_count);
  to->places = MF_ALLOCATE(pool, int64_t, grid->cell_count);
  to->matches = MF_ALLOCATE(pool, mf_mesh_side, grid->facet_count);
  to->scratch = MF_ALLOCATE(pool, long long,
                            grid->connectivity_count + 2 * grid->facet_count + grid->member_count);
  to->coordinates = MF_ALLOCATE(pool, double, grid->node_count);
  if (pool->failed)
    return mf_error_no_memory(error, "the converted mesh");
  for (mf_global c = 0; c < grid->cell_count; c++)
    to->order[c] = &grid->cells[c];
  qsort(to->order, grid->cell_count, sizeof(const mf_grid_cell *), compare_cells);
  for (mf_global c = 0; c < grid->cell_count; c++)
    to->places[to->order[c] - grid->cells] = c + 1;
  MF_TRY(mf_grid_match_facets(grid, NULL, to->matches, error));
  return outline_file(to, notes, error);
}

// `width` is not used for a vector.
static void put_list(writer *to, const char *variable, mf_global count, int width,
                     const long long *values) {
  if (count > 0)
    mf_netcdf_put_integers(&to->file, mf_netcdf_variable(&to->file, variable),
                           (mf_netcdf_slab){{0}, {count, width}}, values);
}

static void put_nodes(writer *to) {
  const mf_grid *grid = to->grid;
  for (int k = 0; k < to->outline.dimension; k++) {
    for (mf_global n = 0; n < grid->node_count; n++)
      to->coordinates[n] = grid->nodes[n][k];
    mf_netcdf_put_doubles(&to->file, mf_netcdf_variable(&to->file, mf_exodus_coordinate(k).text),
                          (mf_netcdf_slab){{0}, {grid->node_count}}, to->coordinates);
  }
}

static void put_blocks(writer *to) {
  const mf_grid *grid = to->grid;
  const mf_exodus_entities *list = &to->outline.entities[MF_EXODUS_BLOCKS];
  const mf_grid_cell **cells = to->order;
  for (int b = 0; b < list->count; cells += list->items[b++].size) {
    const int width = list->items[b].node_count;
    for (mf_global c = 0; c < list->items[b].size; c++)
      for (int i = 0; i < width; i++)
        to->scratch[c * width + i] = grid->connectivity[cells[c]->first + i] + 1;
    put_list(to, mf_exodus_entries(MF_EXODUS_BLOCKS, b).text, list->items[b].size, width,
             to->scratch);
  }
  for (mf_global c = 0; c < grid->cell_count; c++)
    to->scratch[c] = to->order[c]->id;
  put_list(to, MF_EXODUS_ELEMENT_IDS, grid->cell_count, 1, to->scratch);
}

static void put_sets(writer *to) {
  const mf_grid *grid = to->grid;
  long long *sides = to->scratch + grid->facet_count;
  for (int set = 0; set < grid->side_sets.count; set++) {
    mf_global count = 0;
    for (mf_global f = 0; f < grid->facet_count; f++)
      if (grid->facets[f].set == set && to->matches[f].element >= 0) {
        to->scratch[count] = to->places[to->matches[f].element];
        sides[count++] = to->matches[f].side + 1;
      }
    put_list(to, mf_exodus_entries(MF_EXODUS_SIDE_SETS, set).text, count, 1, to->scratch);
    put_list(to, mf_exodus_sides(set).text, count, 1, sides);
  }
  for (int set = 0; set < grid->node_sets.count; set++) {
    mf_global count = 0;
    for (mf_global m = 0; m < grid->member_count; m++)
      if (grid->members[m].set == set)
        to->scratch[count++] = grid->members[m].node + 1;
    put_list(to, mf_exodus_entries(MF_EXODUS_NODE_SETS, set).text, count, 1, to->scratch);
  }
}

static mf_status write_file(writer *to, const char *path, mf_error *error) {
  mf_exodus_define(&to->file, path, &to->outline);
  mf_exodus_put_outline(&to->file, &to->outline);
  put_nodes(to);
  put_blocks(to);
  put_sets(to);
  mf_netcdf_close(&to->file);
  if (to->file.status == NC_NOERR)
    return MF_OK;
  return mf_error_set(error, MF_SYSTEM_ERROR, "cannot be written: %s",
                      nc_strerror(to->file.status));
}

mf_status mf_exodus_write(const mf_grid *grid, const char *path, mf_mesh_notes *notes,
                          mf_error *error) {
  writer to = {.grid = grid};
  mf_status status = prepare(&to, notes, error);
  if (status == MF_OK)
    status = write_file(&to, path, error);
  mf_pool_clear(&to.pool);
  return status;
}
