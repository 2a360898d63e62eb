#include "components/mesh/wall_distance.h"

#include "components/mesh/bernstein.h"
#include "components/mesh/side_distance.h"
#include "components/mesh/vector.h"

// What carries one periodic side onto the other.
typedef struct {
  bool is_rotation;
  mf_rotation rotation;
  double shift[3]; // if it is none
} period;

// No cell that fills space has more pairs of opposite sides.
enum { most_periods = 7 };

struct mf_walls {
  mf_global count;
  mf_side_shape *sides;
  mf_bounds_tree tree;
  int period_count;
  period periods[most_periods];
};

static period period_of(const mf_mesh *mesh, const mf_mesh_face *face) {
  period found = {.is_rotation = face->rotation != NULL};
  mf_global first[3], second[3];
  mf_mesh_side_vertices(mesh, (mf_mesh_side){face->elements[0], face->sides[0]}, first);
  mf_mesh_side_vertices(mesh, (mf_mesh_side){face->elements[1], face->sides[1]}, second);
  if (face->rotation)
    found.rotation = *face->rotation;
  else
    mf_subtract3(mesh->vertices[second[0]], mesh->vertices[first[face->corners[0]]], found.shift);
  return found;
}

static bool is_same_period(const period *a, const period *b) {
  const double tolerance = 1e-6;
  if (a->is_rotation || b->is_rotation)
    return a->is_rotation && b->is_rotation &&
           fabs(a->rotation.angle - b->rotation.angle) < tolerance &&
           fabs(mf_dot3(a->rotation.axis, b->rotation.axis)) > 1 - tolerance &&
           mf_distance3(a->rotation.centre, b->rotation.centre) <=
               tolerance * (1 + mf_norm3(a->rotation.centre));
  const double back[3] = {-b->shift[0], -b->shift[1], -b->shift[2]};
  return fmin(mf_distance3(a->shift, b->shift), mf_distance3(a->shift, back)) <=
         tolerance * mf_norm3(a->shift);
}

static void find_periods(mf_walls *walls, const mf_mesh *mesh) {
  for (const mf_mesh_face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
    const period found = face->elements[1] >= 0 ? period_of(mesh, face) : (period){0};
    bool is_new = found.is_rotation || !mf_is_zero3(found.shift);
    for (int i = 0; is_new && i < walls->period_count; i++)
      is_new = !is_same_period(&walls->periods[i], &found);
    if (is_new && walls->period_count < most_periods)
      walls->periods[walls->period_count++] = found;
  }
}

static mf_bounds bound_side(const void *sides, mf_global index) {
  return ((const mf_side_shape *)sides)[index].bounds;
}

static bool lies_on_wall(const mf_part *part, const bool *is_wall, mf_global face) {
  return part->conditions[face] >= 0 && is_wall[part->conditions[face]];
}

mf_status mf_walls_create(mf_pool *pool, const mf_part *part, const bool *is_wall,
                          const mf_walls **made, mf_error *error) {
  const mf_comm *comm = part->comm;
  const mf_mesh *mesh = part->mesh;
  mf_walls found = {0};
  for (mf_global f = 0; f < mesh->face_count; f++)
    found.count += lies_on_wall(part, is_wall, f);
  find_periods(&found, mesh);
  comm->broadcast(comm, MF_READER, &found, sizeof found);
  const size_t points = mesh->order > 1 ? mf_bernstein_count(2, mesh->order) : 0;
  mf_walls *walls = MF_ALLOCATE(pool, mf_walls, 1);
  double(*nets)[3] = mf_pool_allocate(pool, found.count * points, sizeof *nets);
  found.sides = MF_ALLOCATE(pool, mf_side_shape, found.count);
  MF_TRY(mf_comm_check_pool(comm, pool, "the walls", error));
  for (mf_global f = 0, i = 0; f < mesh->face_count; f++)
    if (lies_on_wall(part, is_wall, f)) {
      found.sides[i] = mf_side_shape_create(mesh, mf_mesh_first_side(mesh, f), nets + i * points);
      i++;
    }
  comm->broadcast(comm, MF_READER, found.sides, found.count * sizeof *found.sides);
  comm->broadcast(comm, MF_READER, nets, found.count * points * sizeof *nets);
  for (mf_global i = 0; i < found.count; i++)
    found.sides[i].net = found.sides[i].net ? nets + i * points : NULL;
  found.tree = mf_bounds_tree_create(pool, found.count, bound_side, found.sides);
  *walls = found;
  *made = walls;
  return mf_comm_check_pool(comm, pool, "the walls", error);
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
      if (step->is_rotation)
        mf_rotation_move(&step->rotation, way, moved.point);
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
