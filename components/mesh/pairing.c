#include "components/mesh/pairing.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "components/mesh/sets.h"
#include "components/mesh/surface.h"
#include "components/mesh/vector.h"

// A point may miss its partner by this part of the shortest edge at it.
static const double edge_tolerance = 0.01;
// In thin cells it may miss by the digits that a file keeps, up to a quarter of that edge.
static const double stored_tolerance = 1e-6;

// The point that misses the other side by most, measured in its own tolerance.
typedef struct {
  double ratio, distance, tolerance;
  int side;
  const double *position;
} mismatch;

static mf_title title_of(const mf_pairing *pair, int side) {
  return mf_title_of(pair->sides[side].set->id, pair->sides[side].set->name);
}

mf_status mf_pairing_refuse(const mf_pairing *pair, mf_error *error) {
  mf_error_set(error, MF_BAD_INPUT, "periodic side sets %s and %s do not match: %s",
               title_of(pair, 0).text, title_of(pair, 1).text, error->text);
  return MF_BAD_INPUT;
}

mf_status mf_pairing_refuse_face(const mf_pairing *pair, int side, mf_global entry,
                                 const char *cause, mf_error *error) {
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
  return mf_pairing_refuse(pair, error);
}

// ---- Vertices

static void add_face_points(const mf_mesh *mesh, mf_mesh_side face, mf_paired_side *side) {
  mf_global vertices[3];
  double normal[3];
  mf_mesh_side_vertices(mesh, face, vertices);
  mf_mesh_flat_normal(mesh, face, normal);
  mf_add3(side->normal, 1, normal);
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

static mf_status gather_side(mf_pairing *pair, int which, mf_error *error) {
  mf_paired_side *side = &pair->sides[which];
  if (side->set->count == 0) {
    mf_error_set(error, MF_BAD_INPUT, "%s has no faces", title_of(pair, which).text);
    return mf_pairing_refuse(pair, error);
  }
  side->points = MF_ALLOCATE(&pair->pool, mf_tree_point, 3 * side->set->count);
  side->shortest = MF_ALLOCATE(&pair->pool, double, pair->mesh->vertex_count);
  if (pair->pool.failed)
    return mf_error_no_memory(error, "the periodic sides");
  for (mf_global i = 0; i < side->set->count; i++) {
    if (!mf_mesh_is_boundary(pair->mesh, side->set->sides[i]))
      return mf_pairing_refuse_face(pair, which, i, "lies inside the domain or is periodic already",
                                    error);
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

// The point of the other side that is nearest to where the motion takes this one.
static const mf_tree_point *find_partner(const mf_pairing *pair, int side,
                                         const mf_tree_point *point, double *distance) {
  const mf_paired_side *other = &pair->sides[1 - side];
  double target[3];
  mf_copy3(target, point->position);
  if (pair->rotated)
    mf_rotation_move(&pair->rotation, side == 0 ? 1 : -1, target);
  else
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
static void find_translation(mf_pairing *pair, double *shifts) {
  const mf_paired_side *second = &pair->sides[1];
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

double mf_pairing_tolerance(const mf_pairing *pair, int side, mf_global vertex) {
  const double edge = pair->sides[side].shortest[vertex];
  const double size = mf_norm3(pair->mesh->vertices[vertex]) + mf_norm3(pair->translation);
  return fmax(edge_tolerance * edge, fmin(edge / 4, stored_tolerance * size));
}

static mismatch match_points(mf_pairing *pair) {
  mismatch worst = {.ratio = -1, .position = pair->translation};
  for (int side = 1; side >= 0; side--)
    for (mf_global i = 0; i < pair->sides[side].count; i++) {
      const mf_tree_point *point = &pair->sides[side].points[i];
      const double tolerance = mf_pairing_tolerance(pair, side, point->index);
      double distance;
      const mf_tree_point *partner = find_partner(pair, side, point, &distance);
      if (side == 1)
        pair->partners[point->index] = partner->index;
      if (distance / tolerance > worst.ratio)
        worst = (mismatch){distance / tolerance, distance, tolerance, side, point->position};
    }
  return worst;
}

// Of the rotations that fit, takes the one of the least angle. If none does it takes the motion
// that comes nearest, which may be the translation.
static void try_rotations(mf_pairing *pair, double of_translation) {
  mf_point_cloud clouds[2];
  for (int side = 0; side < 2; side++) {
    clouds[side] =
        (mf_point_cloud){.points = pair->sides[side].points, .count = pair->sides[side].count};
    mf_copy3(clouds[side].normal, pair->sides[side].normal);
  }
  mf_rotation found[MF_MAX_ROTATIONS];
  const int count = mf_rotation_list(pair->mesh->dimension, clouds, found);
  int best = -1;
  double least = of_translation > 1 ? of_translation : 1 + DBL_EPSILON;
  pair->rotated = true;
  for (int i = 0; i < count && least > 1; i++) {
    pair->rotation = found[i];
    const double ratio = match_points(pair).ratio;
    best = ratio < least ? i : best;
    least = fmin(least, ratio);
  }
  pair->rotated = best >= 0;
  if (pair->rotated)
    pair->rotation = found[best];
}

mf_status mf_pairing_match(mf_pairing *pair, mf_error *error) {
  MF_TRY(gather_side(pair, 0, error));
  MF_TRY(gather_side(pair, 1, error));
  pair->partners = MF_ALLOCATE(&pair->pool, mf_global, pair->mesh->vertex_count);
  double *shifts = MF_ALLOCATE(&pair->pool, double, pair->sides[1].count);
  if (pair->pool.failed)
    return mf_error_no_memory(error, "the periodic sides");
  find_translation(pair, shifts);
  mismatch worst = match_points(pair);
  // The two sides of half a ring are translates too, but face the same way.
  if (worst.ratio > 1 || mf_dot3(pair->sides[0].normal, pair->sides[1].normal) > 0) {
    try_rotations(pair, worst.ratio);
    worst = match_points(pair);
  }
  if (worst.ratio <= 1)
    return MF_OK;
  const double *t = pair->translation, *x = worst.position;
  char motion[sizeof(mf_rotation_words)];
  if (pair->rotated)
    snprintf(motion, sizeof motion, "%s", mf_rotation_describe(&pair->rotation).text);
  else
    snprintf(motion, sizeof motion, "the translation (%.9g, %.9g, %.9g)", t[0], t[1], t[2]);
  mf_error_set(
      error, MF_BAD_INPUT,
      "with %s, the worst point is (%.9g, %.9g, %.9g) "
      "of side set %s, which misses the other side by %.3g where %.3g is allowed (the sides have "
      "%" PRId64 " and %" PRId64 " faces)",
      motion, x[0], x[1], x[2], title_of(pair, worst.side).text, worst.distance, worst.tolerance,
      pair->sides[0].set->count, pair->sides[1].set->count);
  return mf_pairing_refuse(pair, error);
}

// A vertex on the axis is its own partner, and goes onto the axis.
static void rotate_vertex(const mf_pairing *pair, mf_global vertex) {
  const mf_rotation *rotation = &pair->rotation;
  double *x = pair->mesh->vertices[vertex];
  if (pair->partners[vertex] == vertex) {
    const double along = mf_dot3(x, rotation->axis);
    mf_copy3(x, rotation->centre);
    mf_add3(x, along, rotation->axis);
    return;
  }
  mf_copy3(x, pair->mesh->vertices[pair->partners[vertex]]);
  mf_rotation_move(rotation, 1, x);
}

// Translates that match to round-off stay where they are.
void mf_pairing_move_vertices(const mf_pairing *pair) {
  double(*vertices)[3] = pair->mesh->vertices;
  for (mf_global i = 0; i < pair->sides[1].count; i++) {
    const mf_global v = pair->sides[1].points[i].index;
    if (pair->rotated)
      rotate_vertex(pair, v);
    for (int k = 0; !pair->rotated && k < 3; k++) {
      const double from = vertices[pair->partners[v]][k], to = from + pair->translation[k];
      if (fabs(vertices[v][k] - to) > DBL_EPSILON * (fabs(from) + fabs(to)))
        vertices[v][k] = to;
    }
  }
}
