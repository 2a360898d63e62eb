// The sections of an unstructured zone.
#include <cgnslib.h>
#include <inttypes.h>
#include <stdlib.h>

#include "components/mesh/join.h"
#include "io/mesh/cgns_zone.h"

// Far above any mesh, and low enough that the ids of all zones can be added.
static const int64_t largest_number = (int64_t)1 << 40;

// CGNS orders nodes as Exodus does, but for the last seven of HEXA_27.
static const struct {
  int node_count, dimension;
  mf_shape shape; // if the dimension is 2 or 3
} types[] = {
    [CGNS_ENUMV(NODE)] = {1, 0, 0},
    [CGNS_ENUMV(BAR_2)] = {2, 1, 0},
    [CGNS_ENUMV(BAR_3)] = {3, 1, 0},
    [CGNS_ENUMV(TRI_3)] = {3, 2, MF_TRIANGLE},
    [CGNS_ENUMV(TRI_6)] = {6, 2, MF_TRIANGLE},
    [CGNS_ENUMV(QUAD_4)] = {4, 2, MF_QUADRILATERAL},
    [CGNS_ENUMV(QUAD_8)] = {8, 2, MF_QUADRILATERAL},
    [CGNS_ENUMV(QUAD_9)] = {9, 2, MF_QUADRILATERAL},
    [CGNS_ENUMV(TETRA_4)] = {4, 3, MF_TETRAHEDRON},
    [CGNS_ENUMV(TETRA_10)] = {10, 3, MF_TETRAHEDRON},
    [CGNS_ENUMV(PYRA_5)] = {5, 3, MF_PYRAMID},
    [CGNS_ENUMV(PYRA_13)] = {13, 3, MF_PYRAMID},
    [CGNS_ENUMV(PYRA_14)] = {14, 3, MF_PYRAMID},
    [CGNS_ENUMV(PENTA_6)] = {6, 3, MF_WEDGE},
    [CGNS_ENUMV(PENTA_15)] = {15, 3, MF_WEDGE},
    [CGNS_ENUMV(PENTA_18)] = {18, 3, MF_WEDGE},
    [CGNS_ENUMV(HEXA_8)] = {8, 3, MF_HEXAHEDRON},
    [CGNS_ENUMV(HEXA_20)] = {20, 3, MF_HEXAHEDRON},
    [CGNS_ENUMV(HEXA_27)] = {27, 3, MF_HEXAHEDRON},
};
static const int hexahedron_middles[7] = {26, 20, 25, 24, 22, 21, 23};

static bool check_type(mf_cgns_tree *tree, const mf_cgns_node *section, int64_t type) {
  if (type >= 0 && type < (int64_t)(sizeof types / sizeof *types) && types[type].node_count > 0)
    return true;
  if (type == CGNS_ENUMV(NGON_n) || type == CGNS_ENUMV(NFACE_n))
    mf_cgns_fail(tree, section,
                 "polygons and polyhedra (NGON_n, NFACE_n) are not supported; export the mesh with "
                 "standard elements");
  else if (type >= CGNS_ENUMV(BAR_4) && type < NofValidElementTypes)
    mf_cgns_fail(tree, section,
                 "elements of third and fourth order are read only from Gmsh's format; convert the "
                 "mesh with `gmsh FILE -save -o mesh.msh`, or export it at second order");
  else
    mf_cgns_fail(tree, section, "element type %" PRId64 " is unknown", type);
  return false;
}

// In a MIXED section each element starts with its type.
static void list_elements(const mf_cgns_zone *zone, mf_cgns_section *section, int64_t section_type,
                          mf_cgns_integers connectivity) {
  mf_cgns_tree *tree = zone->tree;
  int64_t used = 0, listed = 0;
  for (; listed < section->count && used < connectivity.count; listed++) {
    const int64_t type = section_type == CGNS_ENUMV(MIXED) ? connectivity.at[used++] : section_type;
    if (!check_type(tree, section->node, type) ||
        used + types[type].node_count > connectivity.count)
      break;
    section->elements[listed] = (mf_cgns_element){(int)type, connectivity.at + used};
    for (const int64_t end = used + types[type].node_count; used < end; used++)
      if (connectivity.at[used] < 1 || connectivity.at[used] > zone->node_count)
        mf_cgns_fail(tree, section->node,
                     "element %" PRId64 " has node %" PRId64 ", which is out of range: the zone "
                     "has %" PRId64,
                     section->first + listed, connectivity.at[used], zone->node_count);
  }
  if (listed < section->count)
    mf_cgns_fail(tree, section->node,
                 "the file is damaged: ElementRange announces %" PRId64 " elements, and "
                 "ElementConnectivity has %" PRId64,
                 section->count, listed);
}

static mf_cgns_section read_section(const mf_cgns_zone *zone, mf_cgns_node *node) {
  mf_cgns_tree *tree = zone->tree;
  mf_cgns_section section = {.node = node};
  const mf_cgns_integers header = mf_cgns_read_integers(tree, node);
  const mf_cgns_integers range =
      mf_cgns_read_integers(tree, mf_cgns_child(tree, node, "ElementRange"));
  if (header.count < 1 || range.count != 2 || range.at[0] < 1 || range.at[1] < range.at[0] - 1 ||
      range.at[1] > largest_number) {
    mf_cgns_fail(tree, node, "the file is damaged: the section lacks a type or a sound range");
    return section;
  }
  if (header.at[0] != CGNS_ENUMV(MIXED) && !check_type(tree, node, header.at[0]))
    return section;
  const mf_cgns_integers connectivity =
      mf_cgns_read_integers(tree, mf_cgns_child(tree, node, "ElementConnectivity"));
  section.first = range.at[0];
  section.count = range.at[1] - range.at[0] + 1;
  section.elements = mf_cgns_allocate(
      tree, section.count < connectivity.count ? section.count : connectivity.count,
      sizeof *section.elements);
  if (section.elements)
    list_elements(zone, &section, header.at[0], connectivity);
  return section;
}

static int compare_sections(const void *left, const void *right) {
  const mf_cgns_section *a = left, *b = right;
  return (a->first > b->first) - (a->first < b->first);
}

static void read_sections(mf_cgns_zone *zone) {
  mf_cgns_tree *tree = zone->tree;
  zone->sections = mf_cgns_allocate(tree, zone->node->child_count, sizeof *zone->sections);
  for (mf_cgns_node *node = NULL; (node = mf_cgns_next(tree, zone->node, "Elements_t", node));) {
    zone->sections[zone->section_count] = read_section(zone, node);
    zone->section_count += zone->sections[zone->section_count].count > 0;
  }
  if (tree->status == MF_OK)
    qsort(zone->sections, zone->section_count, sizeof *zone->sections, compare_sections);
}

static int dimension_of(const mf_cgns_section *section) {
  int highest = 0;
  for (int64_t e = 0; e < section->count; e++)
    if (types[section->elements[e].type].dimension > highest)
      highest = types[section->elements[e].type].dimension;
  return highest;
}

static void add_cells(const mf_cgns_zone *zone, const mf_cgns_section *section, int dimension,
                      const char *name) {
  mf_grid *grid = zone->grid;
  const int block = mf_grid_add_label(grid, &grid->blocks, grid->blocks.count + 1, name);
  for (int64_t e = 0; e < section->count; e++) {
    const mf_cgns_element element = section->elements[e];
    const mf_grid_cell cell = {.id = zone->last_id + section->first + e,
                               .block = block,
                               .shape = types[element.type].shape,
                               .node_count = types[element.type].node_count};
    mf_global nodes[MF_MAX_CELL_NODES];
    for (int i = 0; i < cell.node_count; i++)
      nodes[i] = zone->first_node - 1 + element.nodes[i < 20 ? i : hexahedron_middles[i - 20]];
    if (types[element.type].dimension == dimension)
      mf_grid_add_cell(grid, cell, nodes);
  }
}

static bool add_face(const mf_cgns_zone *zone, mf_cgns_element element, int set) {
  const int dimension = types[element.type].dimension;
  if (dimension != mf_grid_dimension(zone->grid) - 1)
    return false;
  const int count = dimension == 1 ? 2 : mf_shape_topology(types[element.type].shape)->corner_count;
  mf_grid_facet facet = {set, -1, {-1, -1, -1, -1}};
  for (int i = 0; i < count; i++)
    facet.corners[i] = zone->first_node - 1 + element.nodes[i];
  mf_grid_add_facet(zone->grid, facet);
  return true;
}

void mf_cgns_read_elements(mf_cgns_zone *zone) {
  read_sections(zone);
  if (zone->tree->status != MF_OK)
    return;
  const mf_cgns_section *first = zone->sections, *end = first + zone->section_count;
  int dimension = 0, cell_sections = 0;
  for (const mf_cgns_section *section = first; section < end; section++)
    dimension = dimension_of(section) > dimension ? dimension_of(section) : dimension;
  if (dimension < 2 || (zone->first_cell > 0 && dimension != mf_grid_dimension(zone->grid))) {
    mf_cgns_fail(zone->tree, zone->node, "the zone has %s",
                 dimension < 2 ? "no elements of dimension 2 or 3"
                               : "another dimension than the zones before it");
    return;
  }
  for (const mf_cgns_section *section = first; section < end; section++)
    cell_sections += dimension_of(section) == dimension;
  for (const mf_cgns_section *section = first; section < end; section++)
    if (dimension_of(section) == dimension)
      add_cells(zone, section, dimension,
                cell_sections > 1 ? mf_cgns_name_within(zone, section->node).text
                                  : zone->node->name);
  for (const mf_cgns_section *section = first; section < end; section++) {
    const int set = mf_join_add_set(zone->grid, MF_JOIN_FALLBACK, section->node->name);
    for (int64_t e = 0; e < section->count; e++)
      add_face(zone, section->elements[e], set);
  }
}

static int compare_number(const void *key, const void *item) {
  const int64_t number = *(const int64_t *)key;
  const mf_cgns_section *section = item;
  return (number >= section->first + section->count) - (number < section->first);
}

bool mf_cgns_add_face(const mf_cgns_zone *zone, const mf_cgns_node *source, int64_t number,
                      int set) {
  const mf_cgns_section *section =
      bsearch(&number, zone->sections, zone->section_count, sizeof *section, compare_number);
  if (!section)
    mf_cgns_fail(zone->tree, source, "element %" PRId64 " is out of range: no section has it",
                 number);
  return section && add_face(zone, section->elements[number - section->first], set);
}
