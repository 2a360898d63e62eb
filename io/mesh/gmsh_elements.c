#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "io/mesh/gmsh_file.h"
#include "io/mesh/gmsh_lattice.h"

enum { max_groups = 50000 };

typedef struct {
  int dimension, node_count;
  mf_shape shape; // if the dimension is 2 or 3
  int order;      // if it is above 2
} element_type;

// By Gmsh's numbers. Those that are left out are above the fourth order, or incomplete.
static const element_type types[] = {
    [1] = {1, 2, 0, 0},
    [2] = {2, 3, MF_TRIANGLE, 0},
    [3] = {2, 4, MF_QUADRILATERAL, 0},
    [4] = {3, 4, MF_TETRAHEDRON, 0},
    [5] = {3, 8, MF_HEXAHEDRON, 0},
    [6] = {3, 6, MF_WEDGE, 0},
    [7] = {3, 5, MF_PYRAMID, 0},
    [8] = {1, 3, 0, 0},
    [9] = {2, 6, MF_TRIANGLE, 0},
    [10] = {2, 9, MF_QUADRILATERAL, 0},
    [11] = {3, 10, MF_TETRAHEDRON, 0},
    [12] = {3, 27, MF_HEXAHEDRON, 0},
    [13] = {3, 18, MF_WEDGE, 0},
    [14] = {3, 14, MF_PYRAMID, 0},
    [15] = {0, 1, 0, 0},
    [16] = {2, 8, MF_QUADRILATERAL, 0},
    [17] = {3, 20, MF_HEXAHEDRON, 0},
    [18] = {3, 15, MF_WEDGE, 0},
    [19] = {3, 13, MF_PYRAMID, 0},
    [21] = {2, 10, MF_TRIANGLE, 3},
    [23] = {2, 15, MF_TRIANGLE, 4},
    [26] = {1, 4, 0, 3},
    [27] = {1, 5, 0, 4},
    [29] = {3, 20, MF_TETRAHEDRON, 3},
    [30] = {3, 35, MF_TETRAHEDRON, 4},
    [36] = {2, 16, MF_QUADRILATERAL, 3},
    [37] = {2, 25, MF_QUADRILATERAL, 4},
    [90] = {3, 40, MF_WEDGE, 3},
    [91] = {3, 75, MF_WEDGE, 4},
    [92] = {3, 64, MF_HEXAHEDRON, 3},
    [93] = {3, 125, MF_HEXAHEDRON, 4},
    [118] = {3, 30, MF_PYRAMID, 3},
    [119] = {3, 55, MF_PYRAMID, 4},
};

// Where Gmsh has each node of the grid's order.
static const int places[][MF_MAX_CELL_NODES] = {
    [MF_TRIANGLE] = {0, 1, 2, 3, 4, 5},
    [MF_QUADRILATERAL] = {0, 1, 2, 3, 4, 5, 6, 7, 8},
    [MF_TETRAHEDRON] = {0, 1, 2, 3, 4, 5, 6, 7, 9, 8},
    [MF_PYRAMID] = {0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12, 13},
    [MF_WEDGE] = {0, 1, 2, 3, 4, 5, 6, 9, 7, 8, 10, 11, 12, 14, 13, 15, 17, 16},
    [MF_HEXAHEDRON] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 13, 9,  10, 12,
                       14, 15, 16, 18, 19, 17, 26, 20, 25, 22, 23, 21, 24},
};

typedef struct {
  int64_t id;
  element_type type;
  mf_gmsh_groups groups;
} element;

static element_type read_type(mf_scanner *scanner) {
  const int64_t number = mf_scanner_int(scanner);
  if (number >= 1 && number < (int64_t)(sizeof types / sizeof *types) &&
      types[number].node_count > 0)
    return types[number];
  mf_scanner_fail(scanner,
                  "element type %" PRId64 " is not supported; mesh with -order 1 to 4, and above 2 "
                  "without Mesh.SecondOrderIncomplete",
                  number);
  return (element_type){0};
}

static int label_of(mf_gmsh_file *file, mf_labels *labels, int64_t tag, int dimension) {
  const char *const *name = mf_table_find(&file->names, (mf_key){{tag, dimension}});
  if (labels->count > max_groups)
    mf_scanner_fail(&file->scanner, "there are more than %d physical groups", max_groups);
  return mf_grid_label(file->grid, labels, tag, name ? *name : "");
}

// Format 2 lists an element once for each of its groups, one after the other.
static bool repeats_last_cell(const mf_grid *grid, mf_grid_cell cell, const mf_global *nodes) {
  if (grid->cell_count == 0)
    return false;
  const mf_grid_cell *last = &grid->cells[grid->cell_count - 1];
  const int corners = mf_shape_topology(cell.shape)->corner_count;
  return last->shape == cell.shape &&
         memcmp(grid->connectivity + last->first, nodes, corners * sizeof *nodes) == 0;
}

static void add_in_order(mf_grid *grid, mf_grid_cell cell, const mf_global *listed) {
  mf_global nodes[MF_MAX_LATTICE_NODES];
  if (cell.order == 0) {
    for (int i = 0; i < cell.node_count; i++)
      nodes[i] = listed[places[cell.shape][i]];
    mf_grid_add_cell(grid, cell, nodes);
    return;
  }
  int indices[MF_MAX_LATTICE_NODES];
  mf_gmsh_lattice(cell.shape, cell.order, indices);
  for (int i = 0; i < cell.node_count; i++)
    nodes[indices[i]] = listed[i];
  mf_grid_add_lattice_cell(grid, cell, nodes);
}

static void add_cell(mf_gmsh_file *file, const element *item, const mf_global *nodes) {
  mf_grid *grid = file->grid;
  const int64_t tag =
      item->groups.count > 0 ? item->groups.tags[0] : file->largest_tag[file->dimension] + 1;
  mf_grid_cell cell = {.id = item->id,
                       .shape = item->type.shape,
                       .node_count = item->type.node_count,
                       .order = item->type.order};
  const bool repeated = file->version == 2 && repeats_last_cell(grid, cell, nodes) &&
                        grid->blocks.items[grid->cells[grid->cell_count - 1].block].id != tag;
  file->shared_cells |= repeated || item->groups.count > 1;
  if (repeated)
    return;
  const bool alike = grid->cell_count == 0 || file->partition == item->groups.partition;
  file->partition = alike ? item->groups.partition : -1;
  cell.block = label_of(file, &grid->blocks, tag, file->dimension);
  add_in_order(grid, cell, nodes);
}

static void add_facets(mf_gmsh_file *file, const element *item, const mf_global *nodes) {
  const int corners = file->dimension == 2 ? 2 : mf_shape_topology(item->type.shape)->corner_count;
  mf_grid_facet facet = {.cell = -1};
  for (int i = 0; i < 4; i++)
    facet.corners[i] = i < corners ? nodes[i] : -1;
  for (int64_t i = 0; i < item->groups.count && !file->scanner.failed; i++) {
    facet.set = label_of(file, &file->grid->side_sets, item->groups.tags[i], file->dimension - 1);
    mf_grid_add_facet(file->grid, facet);
  }
}

static void note_dimension_and_tag(mf_gmsh_file *file, const element *item) {
  int64_t *largest = &file->largest_tag[item->type.dimension];
  if (item->type.dimension > file->dimension)
    file->dimension = item->type.dimension;
  if (item->groups.count > 0 && item->groups.tags[0] > *largest)
    *largest = item->groups.tags[0];
}

// Reads the nodes of an element whose other data are known.
static void read_element(mf_gmsh_file *file, const element *item) {
  mf_global nodes[MF_MAX_LATTICE_NODES] = {0};
  for (int i = 0; i < item->type.node_count; i++) {
    const int64_t tag = mf_scanner_size(&file->scanner);
    if (file->first_pass)
      continue;
    const mf_global *node = mf_table_find(&file->nodes, (mf_key){{tag}});
    if (node)
      nodes[i] = *node;
    else
      mf_scanner_fail(&file->scanner,
                      "element %" PRId64 " has node %" PRId64 ", which is out of range: it is not "
                      "among the file's nodes",
                      item->id, tag);
  }
  if (file->scanner.failed)
    return;
  if (file->first_pass)
    note_dimension_and_tag(file, item);
  else if (item->type.dimension == file->dimension)
    add_cell(file, item, nodes);
  else if (item->type.dimension == file->dimension - 1)
    add_facets(file, item, nodes);
  file->scanner.failed |= file->grid->failed;
}

// The first tag is the physical group, or 0. The fourth is the partition.
static void read_tagged_element(mf_gmsh_file *file, element item, int64_t tag_count) {
  int64_t physical = 0, partition = 0;
  for (int64_t i = 0; i < tag_count && !file->scanner.failed; i++) {
    const int64_t tag = mf_scanner_int(&file->scanner);
    physical = i == 0 ? llabs(tag) : physical;
    partition = i == 3 ? tag : partition;
  }
  item.groups = (mf_gmsh_groups){physical != 0, &physical, partition};
  read_element(file, &item);
}

static void read_elements_2(mf_gmsh_file *file) {
  mf_scanner *scanner = &file->scanner;
  scanner->raw = false;
  int64_t left = mf_scanner_count(scanner);
  mf_scanner_skip_past(scanner, "\n");
  scanner->raw = scanner->binary;
  for (; !scanner->raw && left > 0 && !scanner->failed; left--) {
    element item = {.id = mf_scanner_int(scanner)};
    item.type = read_type(scanner);
    read_tagged_element(file, item, mf_scanner_count(scanner));
  }
  while (left > 0 && !scanner->failed) { // in binary, elements of one type share a heading
    const element_type type = read_type(scanner);
    const int64_t count = mf_scanner_count(scanner), tag_count = mf_scanner_count(scanner);
    for (int64_t i = 0; i < count && !scanner->failed; i++)
      read_tagged_element(file, (element){.id = mf_scanner_int(scanner), .type = type}, tag_count);
    left -= count;
  }
}

static void read_elements_4(mf_gmsh_file *file) {
  mf_scanner *scanner = &file->scanner;
  int64_t blocks = mf_scanner_count(scanner);
  for (int i = 0; i < 3; i++)
    mf_scanner_size(scanner);
  for (; blocks > 0 && !scanner->failed; blocks--) {
    const int64_t dimension = mf_scanner_int(scanner), entity = mf_scanner_int(scanner);
    const mf_gmsh_groups *groups = mf_table_find(&file->entities, (mf_key){{entity, dimension}});
    element item = {.type = read_type(scanner), .groups = groups ? *groups : (mf_gmsh_groups){0}};
    for (int64_t count = mf_scanner_count(scanner); count > 0 && !scanner->failed; count--) {
      item.id = mf_scanner_size(scanner);
      read_element(file, &item);
    }
  }
}

void mf_gmsh_read_elements(mf_gmsh_file *file) {
  (file->version == 2 ? read_elements_2 : read_elements_4)(file);
  if (file->shared_cells)
    mf_mesh_note(file->notes, "elements in several physical groups are in the block of the first");
}
