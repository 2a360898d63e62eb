#include "components/mesh/periodic.h"

#include <float.h>
#include <inttypes.h>
#include <stdlib.h>

#include "components/mesh/faces.h"
#include "components/mesh/nearest.h"
#include "components/mesh/offsets.h"
#include "components/mesh/sets.h"
#include "components/mesh/vector.h"

// A point may miss its partner by this part of the shortest edge at it.
static const double edge_tolerance = 0.01;
// In thin cells it may miss by the digits that a file keeps, up to a quarter of that edge.
static const double stored_tolerance = 1e-6;

// One of the two sides.
typedef struct {
  const mf_side_set *set;
  mf_global count;
  mf_tree_point *points;
  double *shortest; // [vertex]: the shortest edge of the side at it; 0 off the side
  double middle[3]; // of its bounding box
} patch;

typedef struct {
  mf_pool pool;
  mf_mesh *mesh;
  patch sides[2];
  double translation[3]; // from the first side to the second
  mf_global *partners;   // [vertex of the second side]: that of the first
  mf_table faces;        // of the first side, by their vertices
} pairing;

// The point that misses the other side by most, measured in its own tolerance.
typedef struct {
  double ratio, distance, tolerance;
  int side;
  const double *position;
} mismatch;

static mf_title title_of(const pairing *pair, int side) {
  return mf_title_of(pair->sides[side].set->id, pair->sides[side].set->name);
}

// Puts the two sides' names before the cause that is in `error`.
static mf_status refuse(const pairing *pair, mf_error *error) {
  mf_error_set(error, MF_BAD_INPUT, "periodic side sets %s and %s do not match: %s",
               title_of(pair, 0).text, title_of(pair, 1).text, error->text);
  return MF_BAD_INPUT;
}

static mf_status refuse_face(const pairing *pair, int side, mf_global entry, const char *cause,
                             mf_error *error) {
  const mf_mesh *mesh = pair->mesh;
  const mf_mesh_side face = pair->sides[side].set->sides[entry];
  mf_global vertices[3];
  double x[3] = {0};
  mf_mesh_side_vertices(mesh, face, vertices);
  for (int i = 0; i < mesh->dimension; i++)
    mf_add3(x, 1.0 / mesh->dimension, mesh->vertices[vertices[i]]);
  mf_error_set(error, MF_BAD_INPUT,
               "the face of side set %s at (%g, %g, %g), on element %" PRId64 ", %s",
               title_of(pair, side).text, x[0], x[1], x[2], mesh->elements[face.element].id, cause);
  return refuse(pair, error);
}

// ---- Vertices

static void add_face_points(const mf_mesh *mesh, mf_mesh_side face, patch *side) {
  mf_global vertices[3];
  mf_mesh_side_vertices(mesh, face, vertices);
  for (int i = 0; i < mesh->dimension; i++) {
    const mf_global v = vertices[i];
    if (side->shortest[v] == 0) {
      side->shortest[v] = INFINITY;
      side->points[side->count].index = v;
      mf_copy3(side->points[side->count++].position, mesh->vertices[v]);
    }
    for (int j = 1; j < mesh->dimension; j++) {
      const double *other = mesh->vertices[vertices[(i + j) % mesh->dimension]];
      side->shortest[v] = fmin(side->shortest[v], mf_distance3(mesh->vertices[v], other));
    }
  }
}

static mf_status gather_side(pairing *pair, int which, mf_error *error) {
  patch *side = &pair->sides[which];
  if (side->set->count == 0) {
    mf_error_set(error, MF_BAD_INPUT, "%s has no faces", title_of(pair, which).text);
    return refuse(pair, error);
  }
  side->points = MF_ALLOCATE(&pair->pool, mf_tree_point, 3 * side->set->count);
  side->shortest = MF_ALLOCATE(&pair->pool, double, pair->mesh->vertex_count);
  if (pair->pool.failed)
    return mf_error_no_memory(error, "the periodic sides");
  for (mf_global i = 0; i < side->set->count; i++) {
    if (!mf_mesh_is_boundary(pair->mesh, side->set->sides[i]))
      return refuse_face(pair, which, i, "lies inside the domain or is periodic already", error);
    add_face_points(pair->mesh, side->set->sides[i], side);
  }
  for (int k = 0; k < 3; k++) {
    double lower = INFINITY, upper = -INFINITY;
    for (mf_global i = 0; i < side->count; i++) {
      lower = fmin(lower, side->points[i].position[k]);
      upper = fmax(upper, side->points[i].position[k]);
    }
    side->middle[k] = (lower + upper) / 2;
  }
  mf_nearest_arrange(side->points, side->count);
  return MF_OK;
}

// The point of the other side that is nearest to where the translation takes this one.
static const mf_tree_point *find_partner(const pairing *pair, int side, const mf_tree_point *point,
                                         double *distance) {
  const patch *other = &pair->sides[1 - side];
  double target[3];
  mf_copy3(target, point->position);
  mf_add3(target, side == 0 ? 1 : -1, pair->translation);
  const mf_tree_point *partner = mf_nearest_find(other->points, other->count, target);
  *distance = mf_distance3(partner->position, target);
  return partner;
}

static int compare_numbers(const void *left, const void *right) {
  const double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

// The median is exact if most points are, and points at the few that are not.
// `shifts` has room for a number for each point of the second side.
static void find_translation(pairing *pair, double *shifts) {
  const patch *second = &pair->sides[1];
  double distance;
  for (int k = 0; k < 3; k++)
    pair->translation[k] = second->middle[k] - pair->sides[0].middle[k];
  for (int k = 0; k < 3; k++) {
    for (mf_global i = 0; i < second->count; i++)
      shifts[i] = second->points[i].position[k] -
                  find_partner(pair, 1, &second->points[i], &distance)->position[k];
    qsort(shifts, second->count, sizeof *shifts, compare_numbers);
    // A component that the scatter cannot tell from zero would only tilt the walls.
    const double median = shifts[second->count / 2];
    const double scatter = shifts[3 * second->count / 4] - shifts[second->count / 4];
    pair->translation[k] = fabs(median) <= scatter ? 0 : median;
  }
}

static double tolerance_at(const pairing *pair, int side, mf_global vertex) {
  const double edge = pair->sides[side].shortest[vertex];
  const double size = mf_norm3(pair->mesh->vertices[vertex]) + mf_norm3(pair->translation);
  return fmax(edge_tolerance * edge, fmin(edge / 4, stored_tolerance * size));
}

static mismatch match_points(pairing *pair) {
  mismatch worst = {.ratio = -1, .position = pair->translation};
  for (int side = 1; side >= 0; side--)
    for (mf_global i = 0; i < pair->sides[side].count; i++) {
      const mf_tree_point *point = &pair->sides[side].points[i];
      const double tolerance = tolerance_at(pair, side, point->index);
      double distance;
      const mf_tree_point *partner = find_partner(pair, side, point, &distance);
      if (side == 1)
        pair->partners[point->index] = partner->index;
      if (distance / tolerance > worst.ratio)
        worst = (mismatch){distance / tolerance, distance, tolerance, side, point->position};
    }
  return worst;
}

static mf_status match_vertices(pairing *pair, mf_error *error) {
  MF_TRY(gather_side(pair, 0, error));
  MF_TRY(gather_side(pair, 1, error));
  pair->partners = MF_ALLOCATE(&pair->pool, mf_global, pair->mesh->vertex_count);
  double *shifts = MF_ALLOCATE(&pair->pool, double, pair->sides[1].count);
  if (pair->pool.failed)
    return mf_error_no_memory(error, "the periodic sides");
  find_translation(pair, shifts);
  const mismatch worst = match_points(pair);
  const double *t = pair->translation, *x = worst.position;
  if (worst.ratio > 1) {
    mf_error_set(
        error, MF_BAD_INPUT,
        "with the translation (%.9g, %.9g, %.9g), the worst point is (%.9g, %.9g, %.9g) "
        "of side set %s, which misses the other side by %.3g where %.3g is allowed (the sides have "
        "%" PRId64 " and %" PRId64 " faces)",
        t[0], t[1], t[2], x[0], x[1], x[2], title_of(pair, worst.side).text, worst.distance,
        worst.tolerance, pair->sides[0].set->count, pair->sides[1].set->count);
    return refuse(pair, error);
  }
  return MF_OK;
}

// Points that match to round-off stay where they are.
static void move_vertices(const pairing *pair) {
  double(*vertices)[3] = pair->mesh->vertices;
  for (mf_global i = 0; i < pair->sides[1].count; i++) {
    const mf_global v = pair->sides[1].points[i].index;
    for (int k = 0; k < 3; k++) {
      const double from = vertices[pair->partners[v]][k], to = from + pair->translation[k];
      if (fabs(vertices[v][k] - to) > DBL_EPSILON * (fabs(from) + fabs(to)))
        vertices[v][k] = to;
    }
  }
}

// ---- Faces

// The vertices of a face of the second side, and those of the first that they are joined to.
static void find_images(const pairing *pair, mf_global entry, mf_global vertices[3],
                        mf_global images[3]) {
  mf_mesh_side_vertices(pair->mesh, pair->sides[1].set->sides[entry], vertices);
  for (int i = 0; i < 3; i++)
    images[i] = vertices[i] < 0 ? -1 : pair->partners[vertices[i]];
}

// Fills faces[entry of the second side] with the face of the first that it is joined to.
static mf_status match_faces(pairing *pair, mf_global *faces, mf_error *error) {
  const mf_side_set *first = pair->sides[0].set, *second = pair->sides[1].set;
  const char *unmatched = "has no like face on the other side, though the points match";
  mf_global v[3], images[3];
  for (mf_global i = 0; i < first->count; i++) {
    const mf_global face =
        pair->mesh->elements[first->sides[i].element].faces[first->sides[i].side];
    mf_mesh_side_vertices(pair->mesh, first->sides[i], v);
    if (!mf_table_insert(&pair->faces, mf_key_of(v[0], v[1], v[2]), &face))
      return mf_error_no_memory(error, "the periodic sides");
  }
  for (mf_global i = 0; i < second->count; i++) {
    find_images(pair, i, v, images);
    if (mf_table_find(&pair->faces, mf_key_of(v[0], v[1], v[2])))
      return refuse_face(pair, 1, i, "is in both sets", error);
    mf_global *face = mf_table_find(&pair->faces, mf_key_of(images[0], images[1], images[2]));
    if (!face || *face < 0)
      return refuse_face(pair, 1, i, unmatched, error);
    faces[i] = *face;
    *face = -1;
  }
  for (mf_global i = 0; i < first->count; i++) {
    mf_mesh_side_vertices(pair->mesh, first->sides[i], v);
    const mf_global *face = mf_table_find(&pair->faces, mf_key_of(v[0], v[1], v[2]));
    if (*face >= 0)
      return refuse_face(pair, 0, i, unmatched, error);
  }
  return MF_OK;
}

// Gives the second side's control points the offsets of the first's.
static mf_status copy_offsets(const pairing *pair, mf_offsets *offsets, mf_error *error) {
  mf_powers powers[MF_MAX_CONTROL_POINTS];
  const int count = mf_bernstein_list(2, pair->mesh->order, powers);
  for (mf_global i = 0; i < pair->sides[1].set->count; i++) {
    mf_global v[3], images[3];
    find_images(pair, i, v, images);
    for (int n = 0; n < count; n++) {
      if (powers[n].at[pair->mesh->dimension] > 0)
        continue;
      double own[3], image[3], tolerance = 0;
      mf_offsets_get(offsets, mf_control_point(v, powers[n]), own);
      mf_offsets_get(offsets, mf_control_point(images, powers[n]), image);
      for (int b = 0; b < 3; b++) // a control point moves about twice as far as the nodes do
        tolerance += powers[n].at[b] > 0 ? 2 * tolerance_at(pair, 1, v[b]) : 0;
      if (mf_distance3(own, image) > tolerance)
        return refuse_face(pair, 1, i, "is not curved like its partner", error);
      mf_offsets_set(offsets, mf_control_point(v, powers[n]), image);
    }
  }
  return MF_OK;
}

static mf_status check_moved_elements(const pairing *pair, mf_error *error) {
  const mf_mesh *mesh = pair->mesh;
  for (mf_global e = 0; e < mesh->element_count; e++) {
    bool touches = false;
    for (int i = 0; i <= mesh->dimension; i++)
      touches |= pair->sides[1].shortest[mesh->elements[e].vertices[i]] > 0;
    if (!touches)
      continue;
    const mf_simplex simplex = mf_mesh_simplex(mesh, e);
    if (mf_simplex_check(&simplex) != MF_SOUND) {
      mf_error_set(error, MF_BAD_INPUT,
                   "moving the second onto the first's translate inverts element %" PRId64,
                   mesh->elements[e].id);
      return refuse(pair, error);
    }
  }
  return MF_OK;
}

static mf_status move_second_side(const pairing *pair, mf_error *error) {
  mf_offsets offsets = mf_offsets_of(pair->mesh);
  const mf_status status = copy_offsets(pair, &offsets, error);
  if (status != MF_OK) {
    mf_offsets_clear(&offsets);
    return status;
  }
  move_vertices(pair);
  MF_TRY(mf_offsets_finish(&offsets, pair->mesh, error));
  return check_moved_elements(pair, error);
}

// Drops the faces that no element has any more.
static void renumber_faces(mf_mesh *mesh) {
  mf_global count = 0;
  for (mf_global f = 0; f < mesh->face_count; f++) {
    const mf_mesh_face face = mesh->faces[f];
    if (face.elements[0] < 0)
      continue;
    for (int i = 0; i < 2 && face.elements[i] >= 0; i++)
      mesh->elements[face.elements[i]].faces[face.sides[i]] = count;
    mesh->faces[count++] = face;
  }
  mesh->face_count = count;
}

static mf_status join(pairing *pair, mf_error *error) {
  mf_mesh *mesh = pair->mesh;
  const mf_side_set *second = pair->sides[1].set;
  mf_global *faces = MF_ALLOCATE(&pair->pool, mf_global, second->count);
  MF_TRY(match_vertices(pair, error));
  MF_TRY(match_faces(pair, faces, error));
  MF_TRY(move_second_side(pair, error));
  mf_status status = MF_OK;
  for (mf_global i = 0; status == MF_OK && i < second->count; i++) {
    const mf_mesh_side side = second->sides[i];
    mf_global vertices[3], images[3];
    find_images(pair, i, vertices, images);
    mesh->faces[mesh->elements[side.element].faces[side.side]].elements[0] = -1;
    if (!mf_mesh_attach_side(mesh, faces[i], side, images))
      status = refuse_face(pair, 1, i, "faces the same way as its partner", error);
  }
  renumber_faces(mesh);
  return status;
}

static mf_status align(pairing *pair, mf_error *error) {
  MF_TRY(match_vertices(pair, error));
  move_vertices(pair);
  return MF_OK;
}

static mf_status with_pairing(mf_status (*work)(pairing *, mf_error *), mf_mesh *mesh,
                              const mf_side_set *sets[2], mf_error *error) {
  pairing pair = {.mesh = mesh,
                  .sides = {{.set = sets[0]}, {.set = sets[1]}},
                  .faces.value_size = sizeof(mf_global)};
  const mf_status status = work(&pair, error);
  mf_table_clear(&pair.faces);
  mf_pool_clear(&pair.pool);
  return status;
}

mf_status mf_mesh_join_periodic(mf_mesh *mesh, const mf_side_set *first, const mf_side_set *second,
                                mf_error *error) {
  return with_pairing(join, mesh, (const mf_side_set *[2]){first, second}, error);
}

mf_status mf_mesh_align_periodic(mf_mesh *mesh, const mf_side_set *first, const mf_side_set *second,
                                 mf_error *error) {
  return with_pairing(align, mesh, (const mf_side_set *[2]){first, second}, error);
}
