#include "io/mesh/exodus.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "components/mesh/sets.h"
#include "components/mesh/table.h"
#include "components/mesh/vector.h"
#include "io/mesh/exodus_file.h"

// Labels are compared in pairs.
enum { max_labels = 50000 };

// What the pieces of a set share.
typedef struct {
  mf_grid *grid;
  mf_mesh_notes *notes;
  bool decomposed;
  int dimension;
  mf_table nodes;  // of the grid, by global id
  mf_table places; // of each cell in the whole mesh, by its `first`
  bool more_aside;
  char aside[600]; // the first blocks that were set aside
} mesh_reading;

// Type names count only by their start, in any case. The first that fits is taken.
static const struct {
  const char *start;
  int dimension; // -1 if it cannot be used
  mf_shape shape;
  bool shell;
} types[] = {
    {"HEXSHELL", -1, 0, false},
    {"TET", 3, MF_TETRAHEDRON, false},
    {"HEX", 3, MF_HEXAHEDRON, false},
    {"WED", 3, MF_WEDGE, false},
    {"PRI", 3, MF_WEDGE, false},
    {"PYR", 3, MF_PYRAMID, false},
    {"TRISHELL", 2, MF_TRIANGLE, true},
    {"TRI", 2, MF_TRIANGLE, false},
    {"QUADSHELL", 2, MF_QUADRILATERAL, true},
    {"QUA", 2, MF_QUADRILATERAL, false},
    {"SHE", 2, MF_QUADRILATERAL, true},
    {"BAR", 1, 0, false},
    {"BEA", 1, 0, false},
    {"TRU", 1, 0, false},
    {"EDG", 1, 0, false},
    {"ROD", 1, 0, false},
    {"LIN", 1, 0, false},
    {"SPR", 1, 0, false},
    {"SPH", 0, 0, false},
    {"CIR", 0, 0, false},
    {"POI", 0, 0, false},
    {"NOD", 0, 0, false},
    {"PAR", 0, 0, false},
    {"VER", 0, 0, false},
};

mf_status mf_exodus_read_labels(mf_exodus_file *file, const char *kind, mf_global count,
                                mf_label **labels) {
  mf_dataset *dataset = &file->dataset;
  if (count > max_labels) {
    mf_error_set(dataset->error, MF_BAD_INPUT, "has more than %d blocks or sets", max_labels);
    return MF_BAD_INPUT;
  }
  mf_dataset_name variable;
  long long *ids, largest = 0;
  const char **names;
  snprintf(variable.text, sizeof variable.text, "%s_prop1", kind);
  MF_TRY(mf_dataset_ids(dataset, variable.text, count, &ids));
  snprintf(variable.text, sizeof variable.text, "%s_names", kind);
  MF_TRY(mf_dataset_names(dataset, variable.text, count, &names));
  *labels = MF_ALLOCATE(&dataset->pool, mf_label, count);
  if (!*labels)
    return mf_error_no_memory(dataset->error, "the mesh");
  for (mf_global i = 0; i < count; i++)
    largest = ids[i] > largest && ids[i] < INT64_MAX / 2 ? ids[i] : largest;
  for (mf_global i = 0; i < count; i++) {
    mf_global first = 0;
    while (ids[first] != ids[i])
      first++;
    (*labels)[i] = (mf_label){first == i ? ids[i] : ++largest, names[i]};
    if (first < i)
      mf_mesh_note(file->notes, "two %s have the id %lld; the later one is now %s",
                   *kind == 'e' ? "blocks" : "sets", ids[i], mf_title_of(largest, names[i]).text);
  }
  return MF_OK;
}

// ---- Blocks

static void classify(mf_exodus_block *block, mf_global coordinate_count) {
  const char *name = block->type.text + strspn(block->type.text, " ");
  block->dimension = -1;
  for (size_t i = 0; i < sizeof types / sizeof *types; i++)
    if (strncasecmp(name, types[i].start, strlen(types[i].start)) == 0) {
      block->dimension = types[i].dimension;
      block->shape = types[i].shape;
      block->shell = types[i].shell;
      break;
    }
  if (strncasecmp(name, "SHE", 3) != 0)
    return;
  if (block->node_count == 2 || (block->node_count == 3 && coordinate_count == 2))
    block->dimension = 1;
  else if (mf_shape_supports(MF_TRIANGLE, (int)block->node_count) && block->node_count != 4)
    block->shape = MF_TRIANGLE;
}

static bool is_usable(const mf_exodus_block *block) {
  if (block->dimension < 0 || block->node_count > MF_MAX_CELL_NODES)
    return false;
  if (block->dimension < 2)
    return block->node_count > block->dimension;
  return mf_shape_supports(block->shape, (int)block->node_count);
}

static mf_status refuse_type(const mf_exodus_block *block, mf_error *error) {
  return mf_error_set(error, MF_BAD_INPUT,
                      "block %s has elements of type \"%s\" with %" PRId64 " nodes, which is not "
                      "supported; the types are TETRA, HEX, WEDGE, PYRAMID, TRI, QUAD and SHELL, "
                      "of first or second order",
                      mf_title_of(block->label.id, block->label.name).text, block->type.text,
                      block->node_count);
}

static mf_status describe_blocks(mf_exodus_file *file) {
  mf_dataset *dataset = &file->dataset;
  const mf_global coordinate_count = mf_dataset_dimension(dataset, "num_dim");
  if (coordinate_count < 1 || coordinate_count > 3)
    return mf_error_set(dataset->error, MF_BAD_INPUT,
                        "is a netCDF or HDF5 file, but no Exodus II mesh");
  mf_label *labels;
  const mf_global count = mf_dataset_dimension(dataset, "num_el_blk");
  MF_TRY(mf_exodus_read_labels(file, "eb", count, &labels));
  file->blocks = MF_ALLOCATE(&dataset->pool, mf_exodus_block, count);
  if (!file->blocks)
    return mf_error_no_memory(dataset->error, "the mesh");
  file->block_count = count;
  for (mf_global b = 0; b < count; b++) {
    mf_exodus_block *block = &file->blocks[b];
    *block = (mf_exodus_block){
        .label = labels[b],
        .type = mf_dataset_attribute(dataset, mf_numbered("connect", b + 1).text, "elem_type"),
        .node_count = mf_dataset_dimension(dataset, mf_numbered("num_nod_per_el", b + 1).text),
        .count = mf_dataset_dimension(dataset, mf_numbered("num_el_in_blk", b + 1).text),
        .start = file->element_count,
        .first_cell = -1};
    classify(block, coordinate_count);
    if (block->count > 0 && !is_usable(block))
      return refuse_type(block, dataset->error);
    file->element_count += block->count;
  }
  return MF_OK;
}

static mf_status find_dimension(mesh_reading *reading, mf_exodus_file *file) {
  for (mf_global b = 0; b < file->block_count; b++)
    if (file->blocks[b].count > 0 && file->blocks[b].dimension > reading->dimension)
      reading->dimension = file->blocks[b].dimension;
  return MF_OK;
}

// ---- Nodes

static mf_status read_coordinates(mf_exodus_file *file, double *coordinates[3]) {
  static const char *const names[3] = {"coordx", "coordy", "coordz"};
  mf_dataset *dataset = &file->dataset;
  const mf_global count = mf_dataset_dimension(dataset, "num_dim");
  const bool separate = mf_dataset_has(dataset, names[0]);
  if (mf_dataset_is_single(dataset, separate ? names[0] : "coord"))
    file->grid->precision = FLT_EPSILON;
  if (!separate)
    MF_TRY(mf_dataset_reals(dataset, "coord", count * file->node_count, &coordinates[0]));
  for (int k = 0; k < count && k < 3; k++)
    if (separate)
      MF_TRY(mf_dataset_reals(dataset, names[k], file->node_count, &coordinates[k]));
    else
      coordinates[k] = coordinates[0] + k * file->node_count;
  return MF_OK;
}

// Adds the node unless an earlier piece has.
static mf_status share_node(mesh_reading *reading, long long id, const double x[3], mf_global *node,
                            mf_error *error) {
  mf_grid *grid = reading->grid;
  const mf_global *known = mf_table_insert(&reading->nodes, (mf_key){{id}}, &grid->node_count);
  if (!known || grid->failed)
    return mf_error_no_memory(error, "the mesh");
  *node = *known;
  if (*node == grid->node_count)
    mf_grid_add_node(grid, x);
  else if (mf_distance3(grid->nodes[*node], x) > 1e-6 * mf_norm3(x) + 1e-12)
    return mf_error_set(error, MF_BAD_INPUT,
                        "node %lld lies at (%g, %g, %g) here and elsewhere in an earlier piece: "
                        "the pieces are not of one mesh, or lack their global node ids",
                        id, x[0], x[1], x[2]);
  return MF_OK;
}

static mf_status read_nodes(mesh_reading *reading, mf_exodus_file *file) {
  mf_dataset *dataset = &file->dataset;
  double *coordinates[3] = {0};
  long long *ids = NULL;
  file->node_count = mf_dataset_dimension(dataset, "num_nodes");
  MF_TRY(read_coordinates(file, coordinates));
  if (reading->decomposed)
    MF_TRY(mf_dataset_ids(dataset, "node_num_map", file->node_count, &ids));
  file->nodes = MF_ALLOCATE(&dataset->pool, mf_global, file->node_count);
  if (!file->nodes)
    return mf_error_no_memory(dataset->error, "the mesh");
  for (mf_global n = 0; n < file->node_count; n++) {
    double x[3];
    for (int k = 0; k < 3; k++)
      x[k] = coordinates[k] ? coordinates[k][n] : 0;
    file->nodes[n] = n;
    if (ids)
      MF_TRY(share_node(reading, ids[n], x, &file->nodes[n], dataset->error));
    else
      mf_grid_add_node(file->grid, x);
  }
  return MF_OK;
}

// ---- Cells

static mf_status translate_nodes(const mf_exodus_file *file, mf_exodus_block *block) {
  for (mf_global i = 0; i < block->count * block->node_count; i++) {
    const long long node = block->nodes[i];
    if (node < 1 || node > file->node_count)
      return mf_error_set(file->dataset.error, MF_BAD_INPUT,
                          "element %lld of block %s has the node index %lld, which is out of "
                          "range: the file has %" PRId64 " nodes",
                          file->element_ids[block->start + i / block->node_count],
                          mf_title_of(block->label.id, block->label.name).text, node,
                          file->node_count);
    block->nodes[i] = file->nodes[node - 1];
  }
  return MF_OK;
}

// SEACAS's decomp numbers the elements by their place in the whole mesh, and moves the user's ids
// to a map of this name.
static mf_status read_element_ids(mf_exodus_file *file) {
  mf_dataset *dataset = &file->dataset;
  MF_TRY(mf_dataset_ids(dataset, "elem_num_map", file->element_count, &file->element_places));
  file->element_ids = file->element_places;
  const mf_global count = mf_dataset_dimension(dataset, "num_elem_maps");
  if (count > max_labels)
    return MF_OK;
  const char **names;
  MF_TRY(mf_dataset_names(dataset, "emap_names", count, &names));
  for (mf_global m = 0; m < count; m++)
    if (strcasecmp(names[m], "original_global_id_map") == 0)
      return mf_dataset_integers(dataset, mf_numbered("elem_map", m + 1).text, file->element_count,
                                 &file->element_ids);
  return MF_OK;
}

static void add_cells(mesh_reading *reading, const mf_exodus_file *file, mf_exodus_block *block) {
  mf_grid *grid = file->grid;
  mf_grid_cell cell = {.block =
                           mf_grid_label(grid, &grid->blocks, block->label.id, block->label.name),
                       .shape = block->shape,
                       .node_count = (int)block->node_count};
  block->first_cell = grid->cell_count;
  for (mf_global e = 0; e < block->count; e++) {
    mf_global nodes[MF_MAX_CELL_NODES];
    for (int i = 0; i < cell.node_count; i++)
      nodes[i] = block->nodes[e * cell.node_count + i];
    cell.id = file->element_ids[block->start + e];
    if (reading->decomposed)
      grid->failed |= !mf_table_insert(&reading->places, (mf_key){{grid->connectivity_count}},
                                       &(int64_t){file->element_places[block->start + e]});
    mf_grid_add_cell(grid, cell, nodes);
  }
}

static void set_aside(mesh_reading *reading, const mf_exodus_block *block) {
  char entry[400];
  snprintf(entry, sizeof entry, ", %s of type %s",
           mf_title_of(block->label.id, block->label.name).text, block->type.text);
  const size_t used = strlen(reading->aside);
  if (strstr(reading->aside, entry))
    return;
  if (used < sizeof reading->aside - sizeof entry)
    memcpy(reading->aside + used, entry, strlen(entry) + 1);
  else
    reading->more_aside = true;
}

static mf_status read_mesh(mesh_reading *reading, mf_exodus_file *file) {
  mf_dataset *dataset = &file->dataset;
  MF_TRY(read_nodes(reading, file));
  for (mf_global b = 0; b < file->block_count; b++) {
    mf_exodus_block *block = &file->blocks[b];
    MF_TRY(mf_dataset_integers(dataset, mf_numbered("connect", b + 1).text,
                               block->count ? block->count * block->node_count : 0, &block->nodes));
  }
  MF_TRY(read_element_ids(file));
  for (mf_global b = 0; b < file->block_count; b++) {
    mf_exodus_block *block = &file->blocks[b];
    MF_TRY(translate_nodes(file, block));
    // A block that is empty in this piece keeps its place among the others.
    if (block->count == 0 ? reading->decomposed : block->dimension == file->dimension)
      add_cells(reading, file, block);
    else if (block->count > 0)
      set_aside(reading, block);
  }
  return file->grid->failed ? mf_error_no_memory(dataset->error, "the mesh")
                            : mf_exodus_read_sets(file);
}

// ---- Pieces

static mf_status visit_pieces(const mf_pieces *pieces, mesh_reading *reading,
                              mf_status (*visit)(mesh_reading *, mf_exodus_file *),
                              mf_error *error) {
  for (int i = 0; i < pieces->count; i++) {
    mf_exodus_file file = {
        .grid = reading->grid, .notes = reading->notes, .dimension = reading->dimension};
    mf_status status = mf_dataset_open(&file.dataset, pieces->paths[i], error);
    if (status == MF_OK) {
      status = describe_blocks(&file);
      status = status == MF_OK ? visit(reading, &file) : status;
      mf_dataset_close(&file.dataset);
    }
    if (status != MF_OK && reading->decomposed)
      mf_error_set(error, status, "in the piece %s: %s", pieces->paths[i], error->text);
    MF_TRY(status);
  }
  return MF_OK;
}

static int compare_cells(const void *left, const void *right) {
  const mf_grid_cell *a = left, *b = right;
  return a->id != b->id ? (a->id > b->id) - (a->id < b->id)
                        : (a->first > b->first) - (a->first < b->first);
}

static void swap_ids_and_places(mf_grid *grid, const mf_table *places) {
  for (mf_grid_cell *cell = grid->cells; cell < grid->cells + grid->cell_count; cell++) {
    int64_t *other = mf_table_find(places, (mf_key){{cell->first}});
    const int64_t id = cell->id;
    cell->id = *other;
    *other = id;
  }
}

// In the order of their places, the cells are the same however the mesh was decomposed.
static mf_status sort_cells(mf_grid *grid, const mf_table *places, mf_error *error) {
  mf_grid_cell *owners = calloc(grid->facet_count + 1, sizeof *owners);
  if (!owners)
    return mf_error_no_memory(error, "the mesh");
  swap_ids_and_places(grid, places);
  for (mf_global f = 0; f < grid->facet_count; f++)
    if (grid->facets[f].cell >= 0)
      owners[f] = grid->cells[grid->facets[f].cell];
  qsort(grid->cells, grid->cell_count, sizeof *grid->cells, compare_cells);
  for (mf_global f = 0; f < grid->facet_count; f++)
    if (grid->facets[f].cell >= 0) {
      const mf_grid_cell *owner =
          bsearch(&owners[f], grid->cells, grid->cell_count, sizeof *owner, compare_cells);
      grid->facets[f].cell = owner - grid->cells;
    }
  swap_ids_and_places(grid, places);
  free(owners);
  return MF_OK;
}

mf_status mf_exodus_read(const mf_pieces *pieces, mf_grid *grid, mf_mesh_notes *notes,
                         mf_error *error) {
  mesh_reading reading = {.grid = grid,
                          .notes = notes,
                          .decomposed = pieces->count > 1,
                          .nodes.value_size = sizeof(mf_global),
                          .places.value_size = sizeof(int64_t)};
  MF_TRY(visit_pieces(pieces, &reading, find_dimension, error));
  if (reading.dimension < 2)
    return mf_error_set(error, MF_BAD_INPUT, "the mesh has no elements of dimension 2 or 3");
  mf_status status = visit_pieces(pieces, &reading, read_mesh, error);
  if (status == MF_OK && reading.decomposed)
    status = sort_cells(grid, &reading.places, error);
  mf_table_clear(&reading.places);
  mf_table_clear(&reading.nodes);
  MF_TRY(status);
  if (*reading.aside)
    mf_mesh_note(notes, "blocks that are not %d-D are set aside: %s%s", reading.dimension,
                 reading.aside + strlen(", "), reading.more_aside ? ", and more" : "");
  if (reading.decomposed)
    mf_mesh_note(notes, "%d pieces are read as one mesh", pieces->count);
  return MF_OK;
}
