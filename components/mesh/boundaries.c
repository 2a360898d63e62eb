// Carries a grid's side sets and node sets over to the simplices.
#include <string.h>

#include "components/mesh/assembly.h"
#include "components/mesh/names.h"

// Collects one set at a time.
typedef struct {
  const mf_assembly *assembly;
  mf_mesh *mesh;
  mf_global count;
  mf_mesh_side *sides;   // [2 * face]
  unsigned char *listed; // [element]: a bit for each side that is among `sides`
  bool *claimed;         // [face]: some side set has it
  bool *members;         // [vertex]: is in the node set
} collector;

static bool lies_on(const collector *from, mf_mesh_side side, const mf_grid_facet *facet) {
  mf_global vertices[3];
  mf_mesh_side_vertices(from->mesh, side, vertices);
  for (int i = 0; i < from->mesh->dimension; i++) {
    bool found = false;
    for (int j = 0; j < 4 && facet->corners[j] >= 0; j++)
      found |= from->assembly->vertices[facet->corners[j]] == vertices[i];
    if (!found)
      return false;
  }
  return true;
}

// Lists the sides of a cell's elements that make up one side of the cell.
static void collect(collector *into, mf_mesh_side cell_side, bool boundary_only) {
  const mf_outcome outcome = into->assembly->outcomes[cell_side.element];
  const mf_grid_facet facet = mf_grid_side(into->assembly->grid, cell_side.element, cell_side.side);
  for (mf_global e = outcome.first; e < outcome.first + outcome.count; e++)
    for (int s = 0; s <= into->mesh->dimension; s++) {
      const mf_mesh_side side = {e, s};
      if (into->listed[e] & 1 << s || !lies_on(into, side, &facet) ||
          (boundary_only && !mf_mesh_is_boundary(into->mesh, side)))
        continue;
      into->listed[e] |= 1 << s;
      into->sides[into->count++] = side;
    }
}

// Leaves the collector empty.
static mf_side_set finish_set(collector *from, mf_label label) {
  mf_pool *pool = &from->mesh->pool;
  const mf_side_set set = {label.id, mf_pool_copy_string(pool, label.name), from->count,
                           MF_ALLOCATE(pool, mf_mesh_side, from->count)};
  if (set.sides)
    memcpy(set.sides, from->sides, from->count * sizeof *set.sides);
  while (from->count > 0)
    from->listed[from->sides[--from->count].element] = 0;
  return set;
}

static bool *claim_on(const collector *from, mf_global i) {
  return &from->claimed[from->mesh->elements[from->sides[i].element].faces[from->sides[i].side]];
}

// A set's entries as a chain in their own order: heads[set], then next[entry], until -1.
typedef struct {
  mf_global *heads, *next;
} chains;

static chains create_chains(mf_pool *pool, int set_count, mf_global entry_count) {
  const chains all = {MF_ALLOCATE(pool, mf_global, set_count),
                      MF_ALLOCATE(pool, mf_global, entry_count)};
  for (int set = 0; all.heads && set < set_count; set++)
    all.heads[set] = -1;
  return all;
}

static void prepend(chains all, int set, mf_global entry) {
  all.next[entry] = all.heads[set];
  all.heads[set] = entry;
}

static mf_status add_side_sets(mf_assembly *assembly, collector *into, mf_error *error) {
  const mf_grid *grid = assembly->grid;
  const chains facets = create_chains(&assembly->pool, grid->side_sets.count, grid->facet_count);
  mf_mesh_side *matches = MF_ALLOCATE(&assembly->pool, mf_mesh_side, grid->facet_count);
  if (assembly->pool.failed)
    return mf_error_no_memory(error, "the side sets");
  MF_TRY(mf_grid_match_facets(grid, assembly->chosen, matches, error));
  const bool whole = !memchr(assembly->chosen, false, grid->blocks.count);
  for (mf_global f = grid->facet_count - 1; f >= 0; f--)
    if (matches[f].element >= 0)
      prepend(facets, grid->facets[f].set, f);
    else
      assembly->report.stray_facets += whole;

  for (int set = 0; set < grid->side_sets.count; set++) {
    for (mf_global f = facets.heads[set]; f >= 0; f = facets.next[f])
      collect(into, matches[f], false);
    for (mf_global i = 0; i < into->count; i++)
      *claim_on(into, i) = true;
    into->mesh->side_sets[into->mesh->side_set_count++] =
        finish_set(into, grid->side_sets.items[set]);
  }
  return MF_OK;
}

static void mark_members(collector *into, chains members, int set, bool value) {
  for (mf_global m = members.heads[set]; m >= 0; m = members.next[m]) {
    const mf_global vertex = into->assembly->vertices[into->assembly->grid->members[m].node];
    if (vertex >= 0)
      into->members[vertex] = value;
  }
}

// A whole side of the cell must lie in the set: three corners of a quadrilateral are not enough.
static void collect_within_members(collector *into, mf_global cell) {
  const mf_grid *grid = into->assembly->grid;
  for (int s = 0; s < mf_shape_topology(grid->cells[cell].shape)->side_count; s++) {
    const mf_grid_facet facet = mf_grid_side(grid, cell, s);
    bool within = true;
    for (int i = 0; within && i < 4 && facet.corners[i] >= 0; i++)
      within = into->members[into->assembly->vertices[facet.corners[i]]];
    if (within)
      collect(into, (mf_mesh_side){cell, s}, true);
  }
}

static bool clashes(const mf_mesh *mesh, mf_label label) {
  for (int i = 0; i < mesh->side_set_count; i++)
    if (mesh->side_sets[i].id == label.id || mf_names_agree(mesh->side_sets[i].name, label.name))
      return true;
  return false;
}

static bool touches_boundary(const mf_mesh *mesh, mf_outcome outcome) {
  for (mf_global e = outcome.first; e < outcome.first + outcome.count; e++)
    for (int s = 0; s <= mesh->dimension; s++)
      if (mf_mesh_is_boundary(mesh, (mf_mesh_side){e, s}))
        return true;
  return false;
}

// A node set counts as a side set if it names a boundary that the file's side sets do not.
static bool names_new_boundary(const collector *from) {
  for (mf_global i = 0; i < from->count; i++)
    if (!*claim_on(from, i))
      return true;
  return false;
}

static mf_status add_node_sets(mf_assembly *assembly, collector *into, mf_error *error) {
  const mf_grid *grid = assembly->grid;
  mf_mesh *mesh = into->mesh;
  const chains members = create_chains(&assembly->pool, grid->node_sets.count, grid->member_count);
  mf_global *outer_cells = MF_ALLOCATE(&assembly->pool, mf_global, grid->cell_count);
  if (assembly->pool.failed || mesh->pool.failed)
    return mf_error_no_memory(error, "the node sets");
  for (mf_global m = 0; m < grid->member_count; m++)
    prepend(members, grid->members[m].set, m);
  mf_global outer_count = 0;
  for (mf_global c = 0; grid->member_count > 0 && c < grid->cell_count; c++)
    if (touches_boundary(mesh, assembly->outcomes[c]))
      outer_cells[outer_count++] = c;

  for (int set = 0; set < grid->node_sets.count && !mesh->pool.failed; set++) {
    const mf_label label = grid->node_sets.items[set];
    mark_members(into, members, set, true);
    for (mf_global i = 0; i < outer_count; i++)
      collect_within_members(into, outer_cells[i]);
    mark_members(into, members, set, false);
    const bool promoted = names_new_boundary(into) && !clashes(mesh, label);
    mesh->node_sets[mesh->node_set_count++] = finish_set(into, label);
    if (promoted)
      mesh->side_sets[mesh->side_set_count++] = mesh->node_sets[set];
  }
  return mesh->pool.failed ? mf_error_no_memory(error, "the node sets") : MF_OK;
}

mf_status mf_assembly_add_sets(mf_assembly *assembly, mf_mesh *mesh, mf_error *error) {
  const int side_set_count = assembly->grid->side_sets.count;
  const int node_set_count = assembly->grid->node_sets.count;
  mf_pool *pool = &assembly->pool;
  collector into = {.assembly = assembly,
                    .mesh = mesh,
                    .sides = MF_ALLOCATE(pool, mf_mesh_side, 2 * mesh->face_count),
                    .listed = MF_ALLOCATE(pool, unsigned char, mesh->element_count),
                    .claimed = MF_ALLOCATE(pool, bool, mesh->face_count),
                    .members = MF_ALLOCATE(pool, bool, mesh->vertex_count)};
  mesh->side_sets = MF_ALLOCATE(&mesh->pool, mf_side_set, side_set_count + node_set_count);
  mesh->node_sets = MF_ALLOCATE(&mesh->pool, mf_side_set, node_set_count);
  if (pool->failed || mesh->pool.failed)
    return mf_error_no_memory(error, "the side sets");
  MF_TRY(add_side_sets(assembly, &into, error));
  return add_node_sets(assembly, &into, error);
}
