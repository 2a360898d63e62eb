#include <inttypes.h>

#include "components/mesh/sets.h"
#include "components/mesh/table.h"
#include "io/mesh/exodus_file.h"

typedef struct {
  mf_label label;
  mf_global count;
  long long *elements, *sides; // from 1
} side_list;

// The block of an element that is counted from 0 through the file.
static mf_exodus_block *block_of(const mf_exodus_file *file, mf_global element) {
  mf_global low = 0, high = file->block_count - 1;
  while (low < high) {
    const mf_global middle = (low + high + 1) / 2;
    if (file->blocks[middle].start <= element)
      low = middle;
    else
      high = middle - 1;
  }
  return &file->blocks[low];
}

static mf_status read_side_list(mf_exodus_file *file, mf_global number, side_list *list) {
  mf_dataset *dataset = &file->dataset;
  list->count = mf_dataset_dimension(dataset, mf_numbered("num_side_ss", number).text);
  MF_TRY(mf_dataset_integers(dataset, mf_numbered("elem_ss", number).text, list->count,
                             &list->elements));
  MF_TRY(
      mf_dataset_integers(dataset, mf_numbered("side_ss", number).text, list->count, &list->sides));
  for (mf_global i = 0; i < list->count; i++)
    if (list->elements[i] < 1 || list->elements[i] > file->element_count)
      return mf_error_set(dataset->error, MF_BAD_INPUT,
                          "side set %s has the element index %lld, which is out of range: the "
                          "file has %" PRId64 " elements",
                          mf_title_of(list->label.id, list->label.name).text, list->elements[i],
                          file->element_count);
  return MF_OK;
}

// ---- Whether the edges of 2-D cells count from 1 or, as those of shells do, from 3

static mf_key edge_key(const mf_grid *grid, mf_global cell, int side) {
  const mf_grid_facet edge = mf_grid_side(grid, cell, side);
  return mf_key_of(edge.corners[0], edge.corners[1], -1);
}

// Where every entry is side 3 of a triangle, that is its first edge or its last. The one that lies
// on the boundary more often is meant.
static bool first_edges_are_outer(const mf_exodus_file *file, const side_list *lists,
                                  mf_global count) {
  mf_grid *grid = file->grid;
  mf_table uses = {.value_size = sizeof(int)};
  for (mf_global c = 0; c < grid->cell_count; c++)
    for (int s = 0; s < mf_shape_topology(grid->cells[c].shape)->side_count; s++) {
      int *use = mf_table_insert(&uses, edge_key(grid, c, s), &(int){0});
      grid->failed |= !use;
      if (use)
        ++*use;
    }
  mf_global votes = 0;
  for (const side_list *list = lists; !grid->failed && list < lists + count; list++)
    for (mf_global i = 0; i < list->count; i++) {
      const mf_exodus_block *block = block_of(file, list->elements[i] - 1);
      const mf_global cell = block->first_cell + list->elements[i] - 1 - block->start;
      if (block->first_cell >= 0 && block->shape == MF_TRIANGLE)
        votes += *(int *)mf_table_find(&uses, edge_key(grid, cell, 2)) -
                 *(int *)mf_table_find(&uses, edge_key(grid, cell, 0));
    }
  mf_table_clear(&uses);
  return votes > 0;
}

// Cubit numbers the sides of a TRI as a shell's if there are three coordinates, and libMesh does
// not. Neither says so, but the numbers that are in use do.
static void detect_shells(mf_exodus_file *file, mf_shape shape, const side_list *lists,
                          mf_global count) {
  long long least = INT64_MAX, most = 0;
  for (const side_list *list = lists; list < lists + count; list++)
    for (mf_global i = 0; i < list->count; i++) {
      const mf_exodus_block *block = block_of(file, list->elements[i] - 1);
      if (block->first_cell >= 0 && block->shape == shape && !block->shell) {
        least = list->sides[i] < least ? list->sides[i] : least;
        most = list->sides[i] > most ? list->sides[i] : most;
      }
    }
  const bool spatial = mf_dataset_dimension(&file->dataset, "num_dim") == 3;
  bool shell = most > mf_shape_topology(shape)->side_count && (spatial || least >= 3);
  if (shape == MF_TRIANGLE && least == 3 && most == 3)
    shell = spatial && first_edges_are_outer(file, lists, count);
  for (mf_global b = 0; b < file->block_count; b++)
    file->blocks[b].shell |= shell && file->blocks[b].shape == shape;
}

// ---- Side sets

// An element that is set aside stands for the cell's side that it covers. What covers none, such as
// a beam or a shell's edge among solids, is left with one corner, and so will match no side.
static mf_grid_facet facet_of_skin(const mf_exodus_file *file, const mf_exodus_block *block,
                                   mf_global index, long long side) {
  int corners = 1;
  if (file->dimension == 2 && block->dimension == 1)
    corners = 2;
  else if (file->dimension == 3 && block->dimension == 2 && side <= 2)
    corners = mf_shape_topology(block->shape)->corner_count;
  mf_grid_facet facet = {.cell = -1};
  for (int i = 0; i < 4; i++)
    facet.corners[i] = i < corners ? block->nodes[index * block->node_count + i] : -1;
  return facet;
}

static mf_status add_side_set(mf_exodus_file *file, const side_list *list) {
  mf_grid *grid = file->grid;
  const int set = mf_grid_label(grid, &grid->side_sets, list->label.id, list->label.name);
  for (mf_global i = 0; i < list->count; i++) {
    const mf_global element = list->elements[i] - 1;
    const mf_exodus_block *block = block_of(file, element);
    const long long side = list->sides[i];
    const int first = block->shell ? 3 : 1;
    const int last = first + mf_shape_topology(block->shape)->side_count - 1;
    const bool is_cell = block->first_cell >= 0;
    if (is_cell && (side < 1 || side > last))
      return mf_error_set(file->dataset.error, MF_BAD_INPUT,
                          "side set %s has side %lld of element %lld, which is out of range: this "
                          "%s has the sides %d to %d",
                          mf_title_of(list->label.id, list->label.name).text, side,
                          file->element_ids[element], block->type.text, first, last);
    mf_grid_facet facet =
        is_cell && side >= first
            ? mf_grid_side(grid, block->first_cell + element - block->start, (int)side - first)
            : facet_of_skin(file, block, element - block->start, side);
    facet.set = set;
    mf_grid_add_facet(grid, facet);
  }
  return MF_OK;
}

static mf_status read_side_sets(mf_exodus_file *file) {
  const mf_global count = mf_dataset_dimension(&file->dataset, "num_side_sets");
  mf_label *labels;
  MF_TRY(mf_exodus_read_labels(file, "ss", count, &labels));
  side_list *lists = MF_ALLOCATE(&file->dataset.pool, side_list, count);
  if (!lists)
    return mf_error_no_memory(file->dataset.error, "the side sets");
  for (mf_global i = 0; i < count; i++) {
    lists[i].label = labels[i];
    MF_TRY(read_side_list(file, i + 1, &lists[i]));
  }
  if (file->dimension == 2) {
    detect_shells(file, MF_TRIANGLE, lists, count);
    detect_shells(file, MF_QUADRILATERAL, lists, count);
  }
  for (mf_global i = 0; i < count; i++)
    MF_TRY(add_side_set(file, &lists[i]));
  return MF_OK;
}

// ---- Node sets

static mf_status read_node_set(mf_exodus_file *file, mf_global number, mf_label label) {
  mf_dataset *dataset = &file->dataset;
  const int set = mf_grid_label(file->grid, &file->grid->node_sets, label.id, label.name);
  const mf_global count = mf_dataset_dimension(dataset, mf_numbered("num_nod_ns", number).text);
  long long *nodes;
  MF_TRY(mf_dataset_integers(dataset, mf_numbered("node_ns", number).text, count, &nodes));
  for (mf_global i = 0; i < count; i++) {
    if (nodes[i] < 1 || nodes[i] > file->node_count)
      return mf_error_set(dataset->error, MF_BAD_INPUT,
                          "node set %s has the node index %lld, which is out of range: the file "
                          "has %" PRId64 " nodes",
                          mf_title_of(label.id, label.name).text, nodes[i], file->node_count);
    mf_grid_add_member(file->grid, (mf_grid_member){set, file->nodes[nodes[i] - 1]});
  }
  return MF_OK;
}

mf_status mf_exodus_read_sets(mf_exodus_file *file) {
  MF_TRY(read_side_sets(file));
  const mf_global count = mf_dataset_dimension(&file->dataset, "num_node_sets");
  mf_label *labels;
  MF_TRY(mf_exodus_read_labels(file, "ns", count, &labels));
  for (mf_global i = 0; i < count; i++)
    MF_TRY(read_node_set(file, i + 1, labels[i]));
  return file->grid->failed ? mf_error_no_memory(file->dataset.error, "the mesh") : MF_OK;
}
