#include "components/mesh/wall_distance.h"

#include "components/mesh/side_distance.h"
#include "components/mesh/vector.h"

// What carries one periodic side onto the other.
typedef struct {
  const mf_rotation *rotation;
  double shift[3]; // if there is no rotation
} period;

// No cell that fills space has more pairs of opposite sides.
enum { most_periods = 7 };

struct mf_walls {
  mf_side_shape *sides;
  mf_bounds_tree tree;
  int period_count;
  period periods[most_periods];
};

static period period_of(const mf_mesh *mesh, const mf_mesh_face *face) {
  period found = {.rotation = face->rotation};
  mf_global first[3], second[3];
  mf_mesh_side_vertices(mesh, (mf_mesh_side){face->elements[0], face->sides[0]}, first);
  mf_mesh_side_vertices(mesh, (mf_mesh_side){face->elements[1], face->sides[1]}, second);
  if (!face->rotation)
    mf_subtract3(mesh->vertices[second[0]], mesh->vertices[first[face->corners[0]]], found.shift);
  return found;
}

static bool is_same_period(const period *a, const period *b) {
  const double tolerance = 1e-6;
  if (a->rotation || b->rotation)
    return a->rotation && b->rotation &&
           fabs(a->rotation->angle - b->rotation->angle) < tolerance &&
           fabs(mf_dot3(a->rotation->axis, b->rotation->axis)) > 1 - tolerance &&
           mf_distance3(a->rotation->centre, b->rotation->centre) <=
               tolerance * (1 + mf_norm3(a->rotation->centre));
  const double back[3] = {-b->shift[0], -b->shift[1], -b->shift[2]};
  return fmin(mf_distance3(a->shift, b->shift), mf_distance3(a->shift, back)) <=
         tolerance * mf_norm3(a->shift);
}

static void find_periods(mf_walls *walls, const mf_mesh *mesh) {
  for (const mf_mesh_face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
    const period found = face->elements[1] >= 0 ? period_of(mesh, face) : (period){0};
    bool is_new = found.rotation || !mf_is_zero3(found.shift);
    for (int i = 0; is_new && i < walls->period_count; i++)
      is_new = !is_same_period(&walls->periods[i], &found);
    if (is_new && walls->period_count < most_periods)
      walls->periods[walls->period_count++] = found;
  }
}

static mf_bounds bound_side(const void *sides, mf_global index) {
  return ((const mf_side_shape *)sides)[index].bounds;
}

const mf_walls *mf_walls_create(mf_pool *pool, const mf_mesh *mesh, const bool *is_wall) {
  mf_global count = 0;
  for (mf_global f = 0; f < mesh->face_count; f++)
    count += is_wall[f];
  mf_walls *walls = MF_ALLOCATE(pool, mf_walls, 1);
  mf_side_shape *sides = MF_ALLOCATE(pool, mf_side_shape, count);
  if (pool->failed)
    return NULL;
  walls->sides = sides;
  for (mf_global f = 0; f < mesh->face_count; f++)
    if (is_wall[f])
      *sides++ = mf_side_shape_create(pool, mesh, mf_mesh_first_side(mesh, f));
  walls->tree = mf_bounds_tree_create(pool, count, bound_side, walls->sides);
  find_periods(walls, mesh);
  return pool->failed ? NULL : walls;
}

// An image of the point, and its distance if that is the least so far.
typedef struct {
  const mf_walls *walls;
  double point[3], distance;
} image;

static double visit_side(void *context, mf_global index, double reach) {
  const image *from = context;
  return mf_side_shape_distance(&from->walls->sides[index], from->point, reach);
}

static void try_image(image candidate, image *best) {
  const double clearly = 1 - 1e-12; // so that round-off does not lead along a periodic wall
  mf_bounds_search search = {candidate.point, clearly * best->distance, visit_side, &candidate};
  mf_bounds_tree_search(&candidate.walls->tree, &search);
  candidate.distance = search.reach;
  if (candidate.distance < clearly * best->distance)
    *best = candidate;
}

// Tries the images that lie at most one step away along each period from `first` on.
static void try_neighbours(image from, int first, image *best) {
  for (int i = first; i < from.walls->period_count; i++)
    for (int way = -1; way <= 1; way += 2) {
      const period *step = &from.walls->periods[i];
      image moved = from;
      if (step->rotation)
        mf_rotation_move(step->rotation, way, moved.point);
      mf_add3(moved.point, way, step->shift);
      try_image(moved, best);
      try_neighbours(moved, i + 1, best);
    }
}

// Ahead of a staggered cascade the nearest blade is many periods away, so the search moves on for
// as long as it gains.
double mf_walls_distance(const mf_walls *walls, const double point[3]) {
  image best = {walls, {point[0], point[1], point[2]}, INFINITY};
  try_image(best, &best);
  for (double before = INFINITY; best.distance < before;) {
    before = best.distance;
    try_neighbours(best, 0, &best);
  }
  return best.distance;
}
