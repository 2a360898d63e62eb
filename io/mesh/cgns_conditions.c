// The boundary conditions and connections of a zone. Each is a range or a list, of vertices or of
// faces: elements in an unstructured zone, and indices in a structured one.
#include <inttypes.h>
#include <string.h>

#include "components/mesh/join.h"
#include "components/mesh/structured.h"
#include "io/mesh/cgns_zone.h"

typedef struct {
  mf_cgns_node *node;
  int set;
  bool is_range;
  const char *location;     // the standard's GridLocation
  mf_cgns_integers indices; // [point][zone->index_count], from 1; a range has two points
} region;

// The zone's outer faces, once they are needed. Those that lists of vertices name have their set.
typedef struct {
  mf_cgns_zone *zone;
  mf_global count;
  mf_grid_facet *faces;
  int64_t *list_sizes; // [face]: of the list that names it, or 0
  int *marks;          // [node of the zone]: 1 more than the set that has last listed it
} outer_faces;

static void find_outer_faces(outer_faces *outer) {
  const mf_cgns_zone *zone = outer->zone;
  mf_cgns_tree *tree = zone->tree;
  if (outer->faces || tree->status != MF_OK)
    return;
  tree->status = mf_grid_find_outer_sides(zone->grid, zone->first_cell, &tree->values,
                                          &outer->faces, &outer->count, tree->error);
  outer->list_sizes = mf_cgns_allocate(tree, outer->count, sizeof *outer->list_sizes);
  outer->marks = mf_cgns_allocate(tree, zone->node_count, sizeof *outer->marks);
}

// ---- Vertices

// The zone's node, from 0, or -1 if the indices leave the zone.
static mf_global node_at(const mf_cgns_zone *zone, const int64_t *indices) {
  mf_global node = 0;
  for (int k = zone->index_count; k-- > 0;) {
    const mf_global size = zone->block ? zone->block->sizes[k] : zone->node_count;
    if (indices[k] < 1 || indices[k] > size)
      return -1;
    node = node * size + indices[k] - 1;
  }
  return node;
}

static bool lies_within(const mf_cgns_zone *zone, const region *given) {
  for (int64_t i = 0; i < given->indices.count; i += zone->index_count)
    if (node_at(zone, given->indices.at + i) < 0)
      return false;
  return true;
}

// Returns how many there are.
static int64_t mark_vertices(const outer_faces *outer, const region *given) {
  const mf_cgns_zone *zone = outer->zone;
  const int64_t *at = given->indices.at;
  if (given->is_range) {
    for (int64_t n = at[0]; n <= at[1]; n++)
      outer->marks[n - 1] = given->set + 1;
    return at[1] - at[0] + 1;
  }
  for (int64_t i = 0; i < given->indices.count; i += zone->index_count)
    outer->marks[node_at(zone, at + i)] = given->set + 1;
  return given->indices.count / zone->index_count;
}

// A narrow inlet has all its corners on the walls too, so a face goes to the shortest list.
static bool add_by_vertices(outer_faces *outer, const region *given) {
  find_outer_faces(outer);
  if (outer->zone->tree->status != MF_OK)
    return false;
  const int64_t size = mark_vertices(outer, given);
  bool any = false;
  for (mf_global f = 0; f < outer->count; f++) {
    mf_grid_facet *face = &outer->faces[f];
    bool within = true;
    for (int i = 0; within && i < 4 && face->corners[i] >= 0; i++)
      within = outer->marks[face->corners[i] - outer->zone->first_node] == given->set + 1;
    if (within && (outer->list_sizes[f] == 0 || size < outer->list_sizes[f])) {
      outer->list_sizes[f] = size;
      face->set = given->set;
    }
    any |= within;
  }
  return any;
}

// ---- Faces

static bool add_elements(const mf_cgns_zone *zone, const region *given) {
  const int64_t *at = given->indices.at;
  bool any = false;
  for (int64_t i = given->is_range ? at[0] : 0;
       (given->is_range ? i <= at[1] : i < given->indices.count) && zone->tree->status == MF_OK;
       i++)
    any |= mf_cgns_add_face(zone, given->node, given->is_range ? i : at[i], given->set);
  return any;
}

// IFaceCenter and its kin say across which index the faces lie. Otherwise it is one that is
// constant: by choice at its last point, which no cell has, or where there are other cells.
static int normal_of(const mf_cgns_zone *zone, const char *location, const mf_index_range *range) {
  if (strstr(location, "FaceCenter") == location + 1 && strchr("IJK", *location))
    return *location - 'I';
  int normal = 0, best = 0;
  for (int k = 0; k < zone->index_count; k++) {
    const mf_global at = range->lower[k], last = zone->block->sizes[k] - 1;
    const bool at_an_end = at == range->upper[k] && last > 0 && (at == 0 || at >= last - 1);
    const int merit = !at_an_end ? 0 : at == last ? 3 : last > 1 ? 2 : 1;
    if (merit > best) {
      best = merit;
      normal = k;
    }
  }
  return normal;
}

// Along a face the indices count cells, and across it points, or with CellCenter cells too.
static void faces_to_points(const mf_cgns_zone *zone, const char *location, mf_index_range *range) {
  const int normal = normal_of(zone, location, range);
  for (int k = 0; k < zone->index_count; k++)
    range->upper[k] += k != normal && zone->block->sizes[k] > 1;
  if (strcmp(location, "CellCenter") == 0 && range->lower[normal] > 0)
    range->lower[normal] = range->upper[normal] = zone->block->sizes[normal] - 1;
}

static bool add_patches(const mf_cgns_zone *zone, const region *given) {
  const int width = zone->index_count, step = given->is_range ? 2 * width : width;
  bool any = false;
  for (int64_t i = 0; i < given->indices.count; i += step) {
    const int64_t *first = given->indices.at + i, *last = first + step - width;
    mf_index_range range = {0};
    for (int k = 0; k < width; k++) {
      range.lower[k] = (first[k] < last[k] ? first[k] : last[k]) - 1;
      range.upper[k] = (first[k] < last[k] ? last[k] : first[k]) - 1;
    }
    if (strcmp(given->location, "Vertex") != 0)
      faces_to_points(zone, given->location, &range);
    any |= mf_structured_add_patch(zone->grid, zone->block, range, given->set);
  }
  return any;
}

// ---- Regions

static region read_region(const mf_cgns_zone *zone, mf_cgns_node *node) {
  static const char *const forms[] = {"PointRange", "PointList", "ElementRange", "ElementList"};
  mf_cgns_tree *tree = zone->tree;
  region given = {.node = node,
                  .location = mf_cgns_read_text(tree, mf_cgns_child(tree, node, "GridLocation"))};
  int form = 0;
  while (form < 3 && !mf_cgns_child(tree, node, forms[form]))
    form++;
  given.indices = mf_cgns_read_integers(tree, mf_cgns_child(tree, node, forms[form]));
  given.is_range = form % 2 == 0;
  if (form >= 2 && !zone->block)
    given.location = "FaceCenter";
  else if (!*given.location)
    given.location = "Vertex";
  if (given.is_range ? given.indices.count != 2 * zone->index_count
                     : given.indices.count % zone->index_count != 0)
    mf_cgns_fail(tree, node, "the file is damaged: %s has %" PRId64 " numbers", forms[form],
                 given.indices.count);
  return given;
}

static void add_region(outer_faces *outer, mf_cgns_node *node, mf_join_role role,
                       const char *name) {
  const mf_cgns_zone *zone = outer->zone;
  region given = read_region(zone, node);
  given.set = mf_join_add_set(zone->grid, role, name);
  if (zone->tree->status != MF_OK || zone->grid->failed)
    return;
  const bool within = lies_within(zone, &given);
  // Some writers list elements and do not say so. That shows if there are not so many vertices.
  const bool of_vertices = within && strcmp(given.location, "Vertex") == 0;
  bool any = false;
  if (zone->block && !within)
    mf_cgns_fail(zone->tree, node, "an index is out of range");
  else if (zone->block && (given.is_range || !of_vertices))
    any = add_patches(zone, &given);
  else
    any = of_vertices ? add_by_vertices(outer, &given) : add_elements(zone, &given);
  if (!any && role == MF_JOIN_BOUNDARY)
    mf_mesh_note(zone->notes, "a condition \"%s\" lies on no faces, and is left out", name);
}

// The family's name, without the path that newer files give it, or else the condition's own.
static const char *name_of_condition(mf_cgns_tree *tree, mf_cgns_node *node) {
  const char *family = mf_cgns_read_text(tree, mf_cgns_next(tree, node, "FamilyName_t", NULL));
  return *family == '/' ? strrchr(family, '/') + 1 : *family ? family : node->name;
}

static void read_connections(outer_faces *outer, mf_cgns_node *parent) {
  static const char *const labels[] = {"GridConnectivity1to1_t", "GridConnectivity_t"};
  mf_cgns_tree *tree = outer->zone->tree;
  for (int kind = 0; kind < 2; kind++)
    for (mf_cgns_node *node = NULL; (node = mf_cgns_next(tree, parent, labels[kind], node));) {
      const mf_cgns_node *type = mf_cgns_next(tree, node, "GridConnectivityType_t", NULL);
      if (strcmp(mf_cgns_read_text(tree, type), "Overset") == 0)
        mf_cgns_fail(tree, node, "overset grids are not supported: zones must meet point to point");
      add_region(outer, node, MF_JOIN_CONNECTION, mf_cgns_name_within(outer->zone, node).text);
    }
}

void mf_cgns_read_conditions(mf_cgns_zone *zone) {
  mf_cgns_tree *tree = zone->tree;
  outer_faces outer = {.zone = zone};
  mf_cgns_node *conditions = mf_cgns_next(tree, zone->node, "ZoneBC_t", NULL);
  for (mf_cgns_node *node = NULL; (node = mf_cgns_next(tree, conditions, "BC_t", node));)
    add_region(&outer, node, MF_JOIN_BOUNDARY, name_of_condition(tree, node));
  read_connections(&outer, mf_cgns_next(tree, zone->node, "ZoneGridConnectivity_t", NULL));
  if (!zone->alone && !zone->block) // any of them may meet another zone
    find_outer_faces(&outer);
  const int nameless = mf_join_add_set(zone->grid, MF_JOIN_NAMELESS, "");
  for (mf_global f = 0; f < outer.count && tree->status == MF_OK; f++) {
    outer.faces[f].set = outer.list_sizes[f] > 0 ? outer.faces[f].set : nameless;
    mf_grid_add_facet(zone->grid, outer.faces[f]);
  }
}
