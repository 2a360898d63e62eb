#include "app/case/boundaries.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "components/mesh/sets.h"
#include "components/mesh/thin_walls.h"
#include "components/mesh/vector.h"
#include "io/mesh/notes.h"

typedef struct {
  mf_case *flow;
  mf_deck_mistakes *mistakes;
  bool complete;
  int *claims;    // [face]: the boundary entry, or -1
  bool *chosen;   // [face]: by the entry or the output at hand
  bool *leftover; // [face]: claimed as `rest`
  bool *second;   // [face]: it was chosen by the side of its second element
} assignment;

const mf_side_set *mf_find_sides(const mf_mesh *mesh, mf_deck_name name,
                                 mf_deck_mistakes *mistakes) {
  const mf_side_set *set = NULL;
  mf_error error;
  if (!name.text || mf_mesh_find_side_set(mesh, name.text, &set, &error) == MF_OK)
    return set;
  mf_deck_mistakes_add(mistakes, name.place, "%s", error.text);
  return NULL;
}

static mf_global face_of(const mf_mesh *mesh, mf_mesh_side side) {
  return mesh->elements[side.element].faces[side.side];
}

bool mf_is_rest(mf_deck_name name) {
  return name.text && strcasecmp(name.text, "rest") == 0;
}

// Marks the faces of a side set that lie on the boundary.
static void choose(assignment *job, mf_deck_name name) {
  const mf_mesh *mesh = job->flow->mesh;
  const mf_side_set *set = mf_find_sides(mesh, name, job->mistakes);
  job->complete &= set != NULL;
  bool any = false;
  for (mf_global i = 0; set && i < set->count; i++)
    if (mf_mesh_is_boundary(mesh, set->sides[i]))
      any = job->chosen[face_of(mesh, set->sides[i])] = true;
  if (set && set->count > 0 && !any)
    mf_deck_mistakes_add(job->mistakes, name.place,
                         "side set %s is no boundary: it is periodic, or lies inside the domain, "
                         "where only a wall or a slip wall can be",
                         mf_title_of(set->id, set->name).text);
}

static bool satisfies(void *where, const mf_face_points *face) {
  return fabs(mf_expression_evaluate(where, face->centre, 0)) > 0;
}

bool mf_may_be_thin(const mf_deck_boundary *boundary) {
  return boundary->type == MF_DECK_WALL || boundary->type == MF_DECK_SYMMETRY;
}

// A name that is unknown is left to the assignment.
static void mark_walls(const mf_mesh *mesh, const mf_deck_boundary *boundary,
                       unsigned char *walls) {
  for (const mf_deck_name *name = boundary->sides.items;
       name < boundary->sides.items + boundary->sides.count; name++) {
    const mf_side_set *set;
    if (mf_is_rest(*name) ||
        mf_mesh_find_side_set(mesh, name->text, &set, &(mf_error){""}) != MF_OK)
      continue;
    for (const mf_mesh_side *side = set->sides; side < set->sides + set->count; side++) {
      const mf_face_points face = mf_mesh_face_points(mesh, *side);
      if (!boundary->where || satisfies(boundary->where, &face))
        walls[side->element] |= 1 << side->side;
    }
  }
}

mf_status mf_boundaries_cut_thin_walls(mf_case *flow, mf_error *error) {
  const mf_deck_boundaries *boundaries = &flow->deck->boundaries;
  unsigned char *walls = MF_ALLOCATE(&flow->mesh->pool, unsigned char, flow->mesh->element_count);
  if (!walls)
    return mf_error_no_memory(error, "the boundaries");
  for (int i = 0; i < boundaries->count; i++)
    if (mf_may_be_thin(&boundaries->items[i]))
      mark_walls(flow->mesh, &boundaries->items[i], walls);
  const mf_global before = flow->mesh->face_count;
  MF_TRY(mf_mesh_cut_open(flow->mesh, walls, error));
  if (flow->mesh->face_count > before)
    mf_mesh_note(&flow->notes, "walls have fluid on both sides at %" PRId64 " inner faces",
                 flow->mesh->face_count - before);
  return MF_OK;
}

// Keeps the chosen faces at whose centre the expression holds. Those of a boundary that has only
// the expression become a side set of the results.
static mf_status narrow(assignment *job, const mf_deck_boundary *boundary, mf_error *error) {
  mf_mesh *mesh = job->flow->mesh;
  const bool alone = boundary->sides.count == 0;
  const mf_side_set *set;
  MF_TRY(mf_mesh_add_side_set(
      mesh, alone && boundary->name ? boundary->name : mf_expression_text(boundary->where),
      (mf_face_filter){satisfies, boundary->where}, &set, error));
  bool *kept = MF_ALLOCATE(&mesh->pool, bool, mesh->face_count), any = false;
  if (!kept)
    return mf_error_no_memory(error, "the boundaries");
  for (mf_global i = 0; i < set->count; i++) {
    const mf_global face = face_of(mesh, set->sides[i]);
    kept[face] = alone || job->chosen[face];
    any |= kept[face];
  }
  job->chosen = kept;
  if (!any && job->complete)
    mf_deck_mistakes_add(job->mistakes, boundary->place, "`where: %s` selects no boundary face",
                         mf_expression_text(boundary->where));
  job->complete &= any;
  return MF_OK;
}

// Names the side sets that hold marked faces, or else says where one of those is.
static mf_error describe(const mf_mesh *mesh, const bool *marked) {
  mf_error words = {""};
  for (const mf_side_set *set = mesh->side_sets; set < mesh->side_sets + mesh->side_set_count;
       set++) {
    mf_global i = 0;
    while (i < set->count && !marked[face_of(mesh, set->sides[i])])
      i++;
    if (i < set->count)
      mf_error_set(&words, MF_OK, "%s%s%s", words.text, words.text[0] ? ", " : "in side set ",
                   mf_title_of(set->id, set->name).text);
  }
  for (mf_global f = 0; f < mesh->face_count && !words.text[0]; f++)
    if (marked[f]) {
      const mf_map centre = mf_mesh_centre(mesh, mesh->faces[f].elements[0]);
      mf_error_set(&words, MF_OK,
                   "in no side set, as of element %" PRId64 " near (%.4g, %.4g, %.4g)",
                   mesh->elements[mesh->faces[f].elements[0]].id, centre.position[0],
                   centre.position[1], centre.position[2]);
    }
  return words;
}

static mf_global choose_unclaimed(assignment *job) {
  const mf_mesh *mesh = job->flow->mesh;
  mf_global count = 0;
  for (mf_global f = 0; f < mesh->face_count; f++) {
    job->chosen[f] = mesh->faces[f].elements[1] < 0 && job->claims[f] < 0;
    count += job->chosen[f];
  }
  return count;
}

// Claims either an entry's own faces or its share of the rest.
static mf_status claim(assignment *job, int entry, bool rest, mf_error *error) {
  const mf_deck_boundaries *boundaries = &job->flow->deck->boundaries;
  const mf_deck_boundary *boundary = &boundaries->items[entry];
  const mf_mesh *mesh = job->flow->mesh;
  bool any = !rest && boundary->sides.count == 0;
  job->complete &= boundary->sides.count > 0 || boundary->where;
  memset(job->chosen, 0, mesh->face_count * sizeof *job->chosen);
  for (int i = 0; i < boundary->sides.count; i++) {
    if (mf_is_rest(boundary->sides.items[i]) != rest)
      continue;
    any = true;
    if (rest)
      choose_unclaimed(job);
    else
      choose(job, boundary->sides.items[i]);
  }
  if (any && boundary->where)
    MF_TRY(narrow(job, boundary, error));
  int rival = -1;
  for (mf_global f = 0; f < mesh->face_count; f++) {
    if (job->chosen[f] && job->claims[f] < 0) {
      job->claims[f] = entry;
      job->leftover[f] = rest;
      job->chosen[f] = false;
    }
    rival = job->chosen[f] ? job->claims[f] : rival;
  }
  if (rival >= 0)
    mf_deck_mistakes_add(job->mistakes, boundary->place,
                         "faces %s have two conditions: this one and %s, at line %d",
                         describe(mesh, job->chosen).text, boundaries->items[rival].place.key,
                         boundaries->items[rival].place.line);
  return MF_OK;
}

static mf_status claim_all(assignment *job, mf_error *error) {
  const mf_deck_boundaries *boundaries = &job->flow->deck->boundaries;
  for (int entry = 0; entry < boundaries->count; entry++)
    MF_TRY(claim(job, entry, false, error));
  bool rest_is_taken = false;
  for (int entry = 0; entry < boundaries->count; entry++) {
    const mf_deck_boundary *boundary = &boundaries->items[entry];
    bool wants_rest = false;
    for (int i = 0; i < boundary->sides.count; i++)
      wants_rest |= mf_is_rest(boundary->sides.items[i]);
    if (wants_rest && rest_is_taken)
      mf_deck_mistakes_add(job->mistakes, boundary->place, "`rest` has two conditions");
    else
      MF_TRY(claim(job, entry, true, error));
    rest_is_taken |= wants_rest && !boundary->where;
  }
  const mf_global missing = choose_unclaimed(job);
  if (missing > 0 && job->complete)
    mf_deck_mistakes_add(job->mistakes, boundaries->place,
                         "%" PRId64 " boundary faces have no condition: those %s. List them under "
                         "`boundaries` or `periodic`, or give `sides: [rest]` a condition",
                         missing, describe(job->flow->mesh, job->chosen).text);
  return MF_OK;
}

static mf_boundary_kind kind_of(const mf_deck_boundary *boundary, bool viscous) {
  switch (boundary->type) {
  case MF_DECK_PRESCRIBED:
    return MF_PRESCRIBED;
  case MF_DECK_FARFIELD:
    return MF_FARFIELD;
  case MF_DECK_WALL: // without viscosity nothing sticks to it
    return !viscous ? MF_SLIP : boundary->state.temperature ? MF_ISOTHERMAL_WALL : MF_HEATED_WALL;
  case MF_DECK_INLET:
    return boundary->mass_flow           ? MF_MASS_INLET
           : boundary->state.temperature ? MF_VELOCITY_INLET
                                         : MF_TOTAL_INLET;
  case MF_DECK_OUTLET:
    return MF_OUTLET;
  default:
    return MF_SLIP;
  }
}

int mf_find_boundary(const mf_deck *deck, mf_deck_name name) {
  const mf_deck_boundaries *boundaries = &deck->boundaries;
  int entry = boundaries->count - 1;
  while (entry >= 0 && !(name.text && boundaries->items[entry].name &&
                         strcasecmp(boundaries->items[entry].name, name.text) == 0))
    entry--;
  return entry;
}

// Marks all faces of a side set.
static void choose_anywhere(assignment *job, mf_deck_name name) {
  const mf_mesh *mesh = job->flow->mesh;
  const mf_side_set *set = mf_find_sides(mesh, name, job->mistakes);
  for (mf_global i = 0; set && i < set->count; i++) {
    const mf_global f = face_of(mesh, set->sides[i]);
    const mf_mesh_side first = mf_mesh_first_side(mesh, f);
    job->second[f] = first.element != set->sides[i].element || first.side != set->sides[i].side;
    job->chosen[f] = true;
  }
  if (set && set->count == 0)
    mf_deck_mistakes_add(job->mistakes, name.place, "side set %s has no faces",
                         mf_title_of(set->id, set->name).text);
}

typedef void chooser(assignment *job, mf_deck_name name);

// An output may name a boundary of the deck as well as a side set.
static void choose_for_output(assignment *job, mf_deck_name name, chooser *choose_set) {
  const int entry = mf_find_boundary(job->flow->deck, name);
  if (entry < 0 && !mf_is_rest(name)) {
    choose_set(job, name);
    return;
  }
  bool any = false;
  for (mf_global f = 0; f < job->flow->mesh->face_count; f++)
    if (entry < 0 ? job->leftover[f] : job->claims[f] == entry)
      any = job->chosen[f] = true;
  if (!any && job->complete)
    mf_deck_mistakes_add(job->mistakes, name.place,
                         "\"%s\" has no faces: no boundary takes any under that name", name.text);
}

static mf_status find_surface(assignment *job, const mf_deck_names *names, chooser *choose_set,
                              mf_surface *surface, mf_error *error) {
  const mf_mesh *mesh = job->flow->mesh;
  mf_pool *pool = &job->flow->mesh->pool;
  memset(job->chosen, 0, mesh->face_count * sizeof *job->chosen);
  memset(job->second, 0, mesh->face_count * sizeof *job->second);
  for (int i = 0; i < names->count; i++)
    choose_for_output(job, names->items[i], choose_set);
  for (mf_global f = 0; f < mesh->face_count; f++)
    surface->count += job->chosen[f];
  surface->sides = MF_ALLOCATE(pool, mf_mesh_side, surface->count);
  surface->links = mesh->dimension == 2 ? MF_ALLOCATE(pool, mf_surface_link, surface->count) : NULL;
  if (pool->failed)
    return mf_error_no_memory(error, "the boundaries");
  for (mf_global f = 0, i = 0; f < mesh->face_count; f++)
    if (job->chosen[f])
      surface->sides[i++] = (mf_mesh_side){mesh->faces[f].elements[job->second[f]],
                                           mesh->faces[f].sides[job->second[f]]};
  MF_TRY(mf_surface_arrange(mesh, surface, error));
  mf_surface_find_corners(mesh, job->claims, surface);
  return MF_OK;
}

static mf_status find_surfaces(assignment *job, mf_surface *next, mf_error *error) {
  const mf_deck_output *output = &job->flow->deck->output;
  for (int i = 0; i < output->forces.count; i++)
    MF_TRY(find_surface(job, &output->forces.items[i].sides, choose, next++, error));
  for (int i = 0; i < output->flows.count; i++)
    MF_TRY(find_surface(job, &output->flows.items[i].sides, choose_anywhere, next++, error));
  for (int i = 0; i < output->surfaces.count; i++)
    MF_TRY(find_surface(job, &output->surfaces.items[i].sides, choose_anywhere, next++, error));
  return MF_OK;
}

mf_face_centre mf_face_centre_of(const mf_mesh *mesh, const mf_mesh_face *face) {
  double point[4] = {0};
  for (int b = 0; b <= mesh->dimension; b++)
    point[b] = b == face->sides[0] ? 0 : 1.0 / mesh->dimension;
  const mf_map map = mf_mesh_map(mesh, face->elements[0], point);
  mf_face_centre centre;
  mf_copy3(centre.position, map.position);
  mf_map_normal(&map, mesh->dimension, face->sides[0], centre.normal);
  mf_normalize3(centre.normal);
  return centre;
}

// A mass flow is forced through every face, so its direction must lead in at each.
static bool leads_in(const mf_mesh *mesh, mf_global face, const mf_deck_vector_field *direction) {
  const double grazing = 1e-3; // as a cosine
  const mf_face_centre centre = mf_face_centre_of(mesh, &mesh->faces[face]);
  double along[3];
  for (int k = 0; k < 3; k++)
    along[k] = mf_expression_evaluate(direction->entries[k], centre.position, 0);
  return -mf_dot3(along, centre.normal) > grazing * mf_norm3(along);
}

static void measure_boundary(assignment *job, int entry) {
  const mf_mesh *mesh = job->flow->mesh;
  const mf_deck_boundary *given = &job->flow->deck->boundaries.items[entry];
  bool enters = true;
  for (mf_global f = 0; f < mesh->face_count; f++) {
    if (job->claims[f] != entry)
      continue;
    job->flow->boundary_areas[entry] += mf_mesh_side_area(mesh, mf_mesh_first_side(mesh, f));
    enters &= !given->mass_flow || mf_deck_vector_is_zero(&given->direction) ||
              leads_in(mesh, f, &given->direction);
  }
  if (!enters)
    mf_deck_mistakes_add(job->mistakes, given->direction.place,
                         "must point into the domain on all faces of the inlet");
}

const mf_boundary_kind *mf_boundaries_list_kinds(mf_pool *pool, const mf_deck *deck) {
  mf_boundary_kind *kinds = MF_ALLOCATE(pool, mf_boundary_kind, deck->boundaries.count);
  for (int i = 0; kinds && i < deck->boundaries.count; i++)
    kinds[i] = kind_of(&deck->boundaries.items[i], mf_deck_is_viscous(deck));
  return kinds;
}

mf_status mf_boundaries_assign(mf_case *flow, bool complete, mf_whole_mesh *whole,
                               mf_deck_mistakes *mistakes, mf_error *error) {
  const mf_deck_output *output = &flow->deck->output;
  const mf_global faces = flow->mesh->face_count;
  mf_pool *pool = &flow->mesh->pool;
  assignment job = {.flow = flow,
                    .mistakes = mistakes,
                    .complete = complete,
                    .claims = MF_ALLOCATE(pool, int, faces),
                    .chosen = MF_ALLOCATE(pool, bool, faces),
                    .leftover = MF_ALLOCATE(pool, bool, faces),
                    .second = MF_ALLOCATE(pool, bool, faces)};
  const int count = output->forces.count + output->flows.count + output->surfaces.count;
  mf_surface *surfaces = MF_ALLOCATE(pool, mf_surface, count);
  if (pool->failed)
    return mf_error_no_memory(error, "the boundaries");
  *whole = (mf_whole_mesh){flow->mesh, job.claims, count, surfaces};
  memset(job.claims, -1, faces * sizeof *job.claims);
  MF_TRY(claim_all(&job, error));
  for (int i = 0; i < flow->deck->boundaries.count; i++)
    measure_boundary(&job, i);
  return find_surfaces(&job, surfaces, error);
}
