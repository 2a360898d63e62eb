#include "io/mesh/cgns.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "components/mesh/structured.h"
#include "io/mesh/cgns_zone.h"
#include "io/mesh/zones.h"

mf_cgns_name mf_cgns_name_within(const mf_cgns_zone *zone, const mf_cgns_node *part) {
  mf_cgns_name name;
  snprintf(name.text, sizeof name.text, "%s%s%s", zone->alone ? "" : zone->node->name,
           zone->alone ? "" : "_", part->name);
  return name;
}

// The zone's points among those that are stored, which may include layers of ghosts (the rind).
typedef struct {
  mf_index_range own;
  double stored[3];
} point_layout;

static point_layout lay_out(const mf_cgns_zone *zone, mf_cgns_node *coordinates,
                            const mf_global sizes[3]) {
  const mf_cgns_integers rind =
      mf_cgns_read_integers(zone->tree, mf_cgns_child(zone->tree, coordinates, "Rind"));
  point_layout layout;
  for (int k = 0; k < 3; k++) {
    int64_t layers[2] = {0, 0};
    for (int end = 0; end < 2 && 2 * k + end < rind.count; end++)
      if (rind.at[2 * k + end] > 0 && rind.at[2 * k + end] < INT32_MAX)
        layers[end] = rind.at[2 * k + end];
    layout.own.lower[k] = layers[0];
    layout.own.upper[k] = layers[0] + sizes[k] - 1;
    layout.stored[k] = (double)(layers[0] + sizes[k] + layers[1]);
  }
  return layout;
}

static void read_points(mf_cgns_zone *zone, const mf_global sizes[3]) {
  static const char *const names[3] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
  mf_cgns_tree *tree = zone->tree;
  mf_cgns_node *parent = mf_cgns_child(tree, zone->node, "GridCoordinates");
  const point_layout layout = lay_out(zone, parent, sizes);
  const double count = layout.stored[0] * layout.stored[1] * layout.stored[2];
  mf_cgns_reals coordinates[3];
  int given = 0;
  for (int k = 0; k < 3; k++) {
    const mf_cgns_node *node = mf_cgns_child(tree, parent, names[k]);
    coordinates[k] = mf_cgns_read_reals(tree, node);
    given += node != NULL;
    if (node && (double)coordinates[k].count != count)
      mf_cgns_fail(tree, node, "the file is damaged: there are %" PRId64 " values for %.0f points",
                   coordinates[k].count, count);
    if (coordinates[k].single)
      zone->grid->precision = FLT_EPSILON;
  }
  if (given < 2)
    mf_cgns_fail(tree, zone->node, "there are no Cartesian coordinates under GridCoordinates");
  if (tree->status != MF_OK)
    return;
  mf_global at[3] = {layout.own.lower[0], layout.own.lower[1], layout.own.lower[2]};
  do {
    const mf_global n =
        at[0] + (mf_global)layout.stored[0] * (at[1] + (mf_global)layout.stored[1] * at[2]);
    double x[3];
    for (int k = 0; k < 3; k++)
      x[k] = coordinates[k].count > 0 ? coordinates[k].at[n] : 0;
    mf_grid_add_node(zone->grid, x);
    zone->node_count++;
  } while (mf_index_range_next(&layout.own, at));
}

static void read_zone(mf_cgns_zone *zone) {
  mf_cgns_tree *tree = zone->tree;
  mf_grid *grid = zone->grid;
  const mf_cgns_integers given = mf_cgns_read_integers(tree, zone->node);
  zone->index_count = (int)(given.count / 3);
  mf_global sizes[3] = {1, 1, 1};
  bool sound = given.count == 3 || given.count == 6 || given.count == 9;
  for (int k = 0; sound && k < zone->index_count; k++) {
    sizes[k] = given.at[k];
    sound = sizes[k] >= 1 && sizes[k] <= tree->most_bytes;
  }
  if (!sound)
    mf_cgns_fail(tree, zone->node, "the file is damaged: the zone's sizes make no sense");
  else
    read_points(zone, sizes);
  if (tree->status != MF_OK || grid->failed)
    return;
  if (zone->index_count == 1) {
    mf_cgns_read_elements(zone);
  } else {
    tree->status = mf_zones_add_structured(grid, zone->node->name, sizes, zone->first_node,
                                           zone->last_id, tree->error);
    zone->block = tree->status == MF_OK ? &grid->structured[grid->structured_count - 1] : NULL;
  }
  if (tree->status == MF_OK && !grid->failed)
    mf_cgns_read_conditions(zone);
}

static int count_zones(mf_cgns_tree *tree, mf_cgns_node *base) {
  int count = 0;
  for (mf_cgns_node *zone = NULL; (zone = mf_cgns_next(tree, base, "Zone_t", zone));)
    count++;
  return count;
}

// The first with zones whose cells have the highest dimension.
static mf_cgns_node *choose_base(mf_cgns_tree *tree, mf_mesh_notes *notes) {
  mf_cgns_node *chosen = NULL;
  int64_t highest = 0;
  int count = 0;
  for (mf_cgns_node *base = NULL; (base = mf_cgns_next(tree, &tree->root, "CGNSBase_t", base));) {
    const mf_cgns_integers dimensions = mf_cgns_read_integers(tree, base);
    if (dimensions.count == 0 || count_zones(tree, base) == 0)
      continue;
    count++;
    if (dimensions.at[0] > highest) {
      highest = dimensions.at[0];
      chosen = base;
    }
  }
  if (!chosen)
    mf_cgns_fail(tree, NULL, "is an ADF or HDF5 file, but holds no CGNS base with a zone");
  else if (count > 1)
    mf_mesh_note(notes, "of the file's %d bases, only \"%s\" is read", count, chosen->name);
  return chosen;
}

// Returns whether faces may be joined that no connection lists: a single unstructured zone is
// taken as its author made it.
static bool read_zones(mf_cgns_tree *tree, mf_grid *grid, mf_mesh_notes *notes) {
  mf_cgns_node *base = choose_base(tree, notes);
  const int count = count_zones(tree, base);
  if (count > MF_MAX_ZONES)
    mf_cgns_fail(tree, base, "there are more than %d zones", MF_MAX_ZONES);
  int64_t last_id = 0;
  for (mf_cgns_node *node = NULL; (node = mf_cgns_next(tree, base, "Zone_t", node));) {
    mf_cgns_zone zone = {.tree = tree,
                         .node = node,
                         .grid = grid,
                         .notes = notes,
                         .alone = count == 1,
                         .last_id = last_id,
                         .first_node = grid->node_count,
                         .first_cell = grid->cell_count};
    read_zone(&zone);
    if (grid->failed && tree->status == MF_OK)
      tree->status = mf_error_no_memory(tree->error, "the mesh");
    last_id = grid->cell_count > 0 ? grid->cells[grid->cell_count - 1].id : 0;
    mf_pool_clear(&tree->values);
  }
  return count > 1 || grid->structured_count > 0;
}

mf_status mf_cgns_read(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error) {
  mf_cgns_tree tree;
  MF_TRY(mf_cgns_open(&tree, path, error));
  const bool undeclared = read_zones(&tree, grid, notes);
  mf_cgns_close(&tree);
  MF_TRY(tree.status);
  return mf_zones_join(grid, undeclared, notes, error);
}
