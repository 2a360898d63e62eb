#include "components/mesh/join.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

#include "components/mesh/groups.h"
#include "components/mesh/nearest.h"
#include "components/mesh/structured.h"
#include "components/mesh/vector.h"

// How far two points may miss each other, as a part of their cells' extent in that direction. The
// first is below the gap at a cusped trailing edge. The second holds for a declared connection and
// for round-off, and still tells a point from its neighbour.
static const double tight_miss = 1e-3, loose_miss = 0.25;
// An edge is collapsed below this part of its cell's longest edge, or of its coordinates.
static const double collapsed_by_cell = 1e-12, collapsed_by_position = 1e-13;

// What is known of a side of a cell.
enum { is_listed = 1, is_boundary = 2, is_connection = 4, is_joined = 8, is_named = 16 };

typedef struct {
  mf_pool pool;
  mf_grid *grid;
  int dimension;
  bool undeclared;
  mf_join_report *report;
  mf_mesh_side *sides;  // [facet]: the cell and side that it is
  unsigned char *marks; // [cell][side]
  int *parents;         // [node]: the groups of those that are joined
  mf_mesh_side current; // whose partner is being sought
} joiner;

int mf_join_add_set(mf_grid *grid, mf_join_role role, const char *name) {
  return mf_grid_add_label(grid, &grid->side_sets, role, name);
}

void mf_join_add_block_faces(mf_grid *grid) {
  for (int b = 0; b < grid->structured_count && !grid->failed; b++) {
    const mf_structured_block *block = &grid->structured[b];
    const char *stem =
        grid->blocks.count > 1 ? grid->blocks.items[grid->cells[block->first_cell].block].name : "";
    for (int k = 0; k < 3; k++)
      for (int upper = 0; upper < 2 && block->sizes[k] > 1; upper++) {
        char name[256];
        snprintf(name, sizeof name, "%s%s%c%s", stem, *stem ? "_" : "", "ijk"[k],
                 upper ? "max" : "min");
        mf_index_range face = mf_structured_points(block);
        face.lower[k] = face.upper[k] = upper ? face.upper[k] : 0;
        mf_structured_add_patch(grid, block, face, mf_join_add_set(grid, MF_JOIN_FALLBACK, name));
      }
  }
}

static unsigned char *marks_of(const joiner *state, mf_mesh_side side) {
  return &state->marks[side.element * MF_MAX_SIDES + side.side];
}

static mf_join_role role_of(const mf_grid *grid, mf_global facet) {
  return (mf_join_role)grid->side_sets.items[grid->facets[facet].set].id;
}

// ---- Nodes

static bool are_one(const joiner *state, mf_global a, mf_global b) {
  return mf_groups_first(state->parents, a) == mf_groups_first(state->parents, b);
}

// Keeps the first node of each group.
static void merge_nodes(const joiner *state) {
  mf_grid *grid = state->grid;
  int *renumbered = state->parents, count = 0;
  for (mf_global n = 0; n < grid->node_count; n++) {
    if (state->parents[n] == n)
      mf_copy3(grid->nodes[count], grid->nodes[n]);
    renumbered[n] = state->parents[n] == n ? count++ : renumbered[state->parents[n]];
  }
  grid->node_count = count;
  for (mf_global i = 0; i < grid->connectivity_count; i++)
    grid->connectivity[i] = renumbered[grid->connectivity[i]];
  for (mf_global f = 0; f < grid->facet_count; f++)
    for (int i = 0; i < 4 && grid->facets[f].corners[i] >= 0; i++)
      grid->facets[f].corners[i] = renumbered[grid->facets[f].corners[i]];
  for (int b = 0; b < grid->structured_count; b++) {
    const mf_structured_block *block = &grid->structured[b];
    for (mf_global i = 0; i < block->sizes[0] * block->sizes[1] * block->sizes[2]; i++)
      block->nodes[i] = renumbered[block->nodes[i]];
  }
}

// ---- Faces

// A side of a cell, without its collapsed edges and those of the cell.
typedef struct {
  int corner_count, edge_count;
  mf_global corners[4];
  double edges[12][3]; // of the cell
  double longest_edge;
} face;

static double longest_edge(const mf_grid *grid, const mf_grid_cell *cell) {
  const mf_topology *topology = mf_shape_topology(cell->shape);
  const mf_global *nodes = grid->connectivity + cell->first;
  double longest = 0;
  for (int e = 0; e < topology->edge_count; e++)
    longest = fmax(longest, mf_distance3(grid->nodes[nodes[topology->edges[e][0]]],
                                         grid->nodes[nodes[topology->edges[e][1]]]));
  return longest;
}

static void collapse_edges(const joiner *state, mf_mesh_side side) {
  const mf_grid *grid = state->grid;
  const mf_grid_facet facet = mf_grid_side(grid, side.element, side.side);
  const double least = collapsed_by_cell * longest_edge(grid, &grid->cells[side.element]);
  for (int i = 0; i < 4 && facet.corners[i] >= 0; i++) {
    const mf_global a = facet.corners[i];
    const mf_global b = facet.corners[i < 3 && facet.corners[i + 1] >= 0 ? i + 1 : 0];
    if (mf_distance3(grid->nodes[a], grid->nodes[b]) <=
        least + collapsed_by_position * mf_norm3(grid->nodes[a]))
      mf_groups_unite(state->parents, a, b);
  }
}

static face face_of(const joiner *state, mf_mesh_side side) {
  const mf_grid *grid = state->grid;
  const mf_grid_cell *cell = &grid->cells[side.element];
  const mf_topology *topology = mf_shape_topology(cell->shape);
  const mf_grid_facet facet = mf_grid_side(grid, side.element, side.side);
  face made = {.longest_edge = longest_edge(grid, cell)};
  for (int i = 0; i < 4 && facet.corners[i] >= 0; i++) {
    int same = 0;
    while (!are_one(state, facet.corners[same], facet.corners[i]))
      same++;
    if (same == i)
      made.corners[made.corner_count++] = facet.corners[i];
  }
  for (int e = 0; e < topology->edge_count; e++) {
    const mf_global a = grid->connectivity[cell->first + topology->edges[e][0]];
    const mf_global b = grid->connectivity[cell->first + topology->edges[e][1]];
    if (!are_one(state, a, b))
      mf_subtract3(grid->nodes[b], grid->nodes[a], made.edges[made.edge_count++]);
  }
  return made;
}

// A gap as a part of the cell's extent along it: a thin cell allows little across, and more along.
static double relative_gap(const face *at, const double gap[3]) {
  double largest = mf_norm3(gap) / at->longest_edge;
  for (int e = 0; e < at->edge_count; e++)
    largest = fmax(largest, fabs(mf_dot3(gap, at->edges[e])) / mf_dot3(at->edges[e], at->edges[e]));
  return largest;
}

static bool is_round_off(const mf_grid *grid, const double a[3], const double b[3]) {
  const double precision = fmax(grid->precision, DBL_EPSILON);
  bool within = true;
  for (int k = 0; k < 3; k++)
    within &= fabs(a[k] - b[k]) <= 2 * precision * (fabs(a[k]) + fabs(b[k]));
  return within;
}

// The corner of `other` that a corner of `own` coincides with, or -1.
static mf_global partner_of(const mf_grid *grid, const face *own, int corner, const face *other,
                            bool declared) {
  const double *x = grid->nodes[own->corners[corner]];
  for (int i = 0; i < other->corner_count; i++) {
    const double *y = grid->nodes[other->corners[i]];
    double gap[3];
    mf_subtract3(y, x, gap);
    const double allowed = declared || is_round_off(grid, x, y) ? loose_miss : tight_miss;
    if (relative_gap(own, gap) <= allowed && relative_gap(other, gap) <= allowed)
      return other->corners[i];
  }
  return -1;
}

static bool may_join(const joiner *state, unsigned marks) {
  return !(marks & is_joined) &&
         (marks & is_connection || (state->undeclared && !(marks & is_boundary)));
}

static void try_partner(void *context, const mf_tree_point *centre) {
  const joiner *state = context;
  const mf_mesh_side side = state->sides[centre->index];
  unsigned char *marks[2] = {marks_of(state, state->current), marks_of(state, side)};
  if (side.element == state->current.element || (*marks[0] | *marks[1]) & is_joined)
    return;
  const face own = face_of(state, state->current), other = face_of(state, side);
  if (own.corner_count != other.corner_count)
    return;
  mf_global partners[4];
  for (int i = 0; i < own.corner_count; i++) {
    partners[i] = partner_of(state->grid, &own, i, &other, (*marks[0] | *marks[1]) & is_connection);
    if (partners[i] < 0)
      return;
  }
  for (int i = 0; i < own.corner_count; i++)
    mf_groups_unite(state->parents, own.corners[i], partners[i]);
  *marks[0] |= is_joined;
  *marks[1] |= is_joined;
  state->report->joined_pairs++;
}

// Finds a face's centre, and returns how far from it that of its partner can be.
static double locate(const mf_grid *grid, const face *at, double centre[3]) {
  double shortest = INFINITY;
  centre[0] = centre[1] = centre[2] = 0;
  for (int i = 0; i < at->corner_count; i++) {
    const double *x = grid->nodes[at->corners[i]];
    mf_add3(centre, 1.0 / at->corner_count, x);
    shortest =
        fmin(shortest, mf_distance3(x, grid->nodes[at->corners[(i + 1) % at->corner_count]]));
  }
  return loose_miss * shortest + 4 * fmax(grid->precision, DBL_EPSILON) * mf_norm3(centre);
}

// `centres` has room for every facet.
static void join_faces(joiner *state, mf_tree_point *centres) {
  const mf_grid *grid = state->grid;
  mf_global count = 0;
  for (mf_global f = 0; f < grid->facet_count; f++) {
    if (state->sides[f].element < 0 || *marks_of(state, state->sides[f]) & is_listed)
      continue;
    unsigned char *marks = marks_of(state, state->sides[f]);
    const face shape = face_of(state, state->sides[f]);
    *marks |= shape.corner_count < state->dimension ? is_listed | is_joined : is_listed;
    centres[count].index = f;
    if (may_join(state, *marks))
      locate(grid, &shape, centres[count++].position);
  }
  mf_nearest_arrange(centres, count);
  for (mf_global i = 0; i < count; i++) {
    state->current = state->sides[centres[i].index];
    const face shape = face_of(state, state->current);
    double centre[3];
    const double radius = locate(grid, &shape, centre);
    if (!(*marks_of(state, state->current) & is_joined))
      mf_nearest_visit(centres, count, centre, radius, try_partner, state);
  }
}

// ---- Sets

// Decides on the facets of one role.
static void choose_facets(const joiner *state, mf_join_role role, bool *kept) {
  const mf_grid *grid = state->grid;
  mf_join_report *report = state->report;
  for (mf_global f = 0; f < grid->facet_count; f++) {
    if (role_of(grid, f) != role || state->sides[f].element < 0)
      continue;
    unsigned char *marks = marks_of(state, state->sides[f]);
    kept[f] = !(*marks & is_joined) && (role == MF_JOIN_BOUNDARY || !(*marks & is_named));
    *marks |= is_named;
    report->lost_faces += role == MF_JOIN_BOUNDARY && !kept[f] && *marks & is_connection;
    if (role == MF_JOIN_CONNECTION && kept[f] && report->open_faces++ == 0)
      report->open_set = grid->side_sets.items[grid->facets[f].set].name;
  }
}

// `places` has a zero for each set.
static void keep_facets(mf_grid *grid, const bool *kept, int *places) {
  mf_global count = 0;
  for (mf_global f = 0; f < grid->facet_count; f++)
    if (kept[f]) {
      places[grid->facets[f].set] = 1;
      grid->facets[count++] = grid->facets[f];
    }
  grid->facet_count = count;
  mf_label *sets = grid->side_sets.items;
  int set_count = 0;
  for (int set = 0; set < grid->side_sets.count; set++) {
    if (!places[set])
      continue;
    int place = 0;
    while (place < set_count && strcmp(sets[place].name, sets[set].name) != 0)
      place++;
    sets[place] = (mf_label){place + 1, sets[set].name};
    set_count += place == set_count;
    places[set] = place;
  }
  grid->side_sets.count = set_count;
  for (mf_global f = 0; f < count; f++)
    grid->facets[f].set = places[grid->facets[f].set];
}

static void mark_sides(const joiner *state) {
  const mf_grid *grid = state->grid;
  for (mf_global f = 0; f < grid->facet_count; f++) {
    const mf_join_role role = role_of(grid, f);
    if (state->sides[f].element < 0) {
      state->report->stray_facets++;
      continue;
    }
    *marks_of(state, state->sides[f]) |= role == MF_JOIN_BOUNDARY     ? is_boundary
                                         : role == MF_JOIN_CONNECTION ? is_connection
                                                                      : 0;
    if (state->undeclared)
      collapse_edges(state, state->sides[f]);
  }
}

static mf_status join(joiner *state, mf_error *error) {
  mf_grid *grid = state->grid;
  mf_pool *pool = &state->pool;
  state->sides = MF_ALLOCATE(pool, mf_mesh_side, grid->facet_count);
  state->marks = mf_pool_allocate(pool, grid->cell_count, MF_MAX_SIDES);
  state->parents = MF_ALLOCATE(pool, int, grid->node_count);
  mf_tree_point *centres = MF_ALLOCATE(pool, mf_tree_point, grid->facet_count);
  bool *kept = MF_ALLOCATE(pool, bool, grid->facet_count);
  int *places = MF_ALLOCATE(pool, int, grid->side_sets.count);
  if (pool->failed || grid->failed)
    return mf_error_no_memory(error, "the mesh");
  mf_groups_start(state->parents, grid->node_count);
  MF_TRY(mf_grid_match_facets(grid, NULL, state->sides, error));
  mark_sides(state);
  join_faces(state, centres);
  for (mf_join_role role = MF_JOIN_BOUNDARY; role < MF_JOIN_NAMELESS; role++)
    choose_facets(state, role, kept);
  keep_facets(grid, kept, places);
  merge_nodes(state);
  return MF_OK;
}

mf_status mf_grid_join(mf_grid *grid, bool undeclared, mf_join_report *report, mf_error *error) {
  *report = (mf_join_report){0};
  joiner state = {.grid = grid,
                  .dimension = mf_grid_dimension(grid),
                  .undeclared = undeclared,
                  .report = report};
  const mf_status status = join(&state, error);
  mf_pool_clear(&state.pool);
  return status;
}
