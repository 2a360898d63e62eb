#include "components/mesh/surface.h"

#include <stdlib.h>
#include <string.h>

#include "components/mesh/geometry.h"
#include "components/mesh/vector.h"

// A corner of a side in 2-D, or an edge of one in 3-D. Two sides that face the same way give the
// ridge between them opposite senses.
typedef struct {
  mf_global ends[2], opposite; // vertices; the last is the side's corner that is not on the ridge
  mf_global side;              // in the surface
  int corner;                  // which of the side's corners `opposite` is
  bool sense;
} ridge;

typedef struct {
  mf_global side; // -1 at a rim
  int corner;
  bool agrees; // it faces the same way
} neighbour;

typedef struct {
  const mf_mesh *mesh;
  mf_surface *surface;
  ridge *ridges;
  neighbour (*neighbours)[3]; // [side][corner]: across the ridge opposite it
  bool *visited, *turned;     // [side]
  mf_global *queue;
  mf_mesh_side *ordered;
} arrangement;

// A periodic face is not: its two sides lie in different places.
static bool is_inner(const mf_mesh *mesh, mf_mesh_side side) {
  if (mf_mesh_is_boundary(mesh, side))
    return false;
  mf_global own[3], other[3];
  mf_mesh_side_vertices(mesh, side, own);
  mf_mesh_side_vertices(mesh, mf_mesh_other_side(mesh, side), other);
  return own[0] + own[1] + own[2] == other[0] + other[1] + other[2] &&
         (own[0] == other[0] || own[0] == other[1] || own[0] == other[2]);
}

static int compare_ridges(const void *first, const void *second) {
  const ridge *a = first, *b = second;
  for (int i = 0; i < 2; i++)
    if (a->ends[i] != b->ends[i])
      return a->ends[i] < b->ends[i] ? -1 : 1;
  return (a->side > b->side) - (a->side < b->side);
}

static void list_ridges(const arrangement *job) {
  const int corners = job->mesh->dimension;
  for (mf_global i = 0; i < job->surface->count; i++) {
    mf_global vertices[3];
    mf_mesh_side_vertices(job->mesh, job->surface->sides[i], vertices);
    for (int c = 0; c < corners; c++) {
      const mf_global a = vertices[c == 0], b = vertices[c == 2 ? 1 : 2];
      const bool odd = (job->surface->sides[i].side + c + (a < b)) % 2;
      job->ridges[i * corners + c] =
          (ridge){{a < b ? a : b, a < b ? b : a}, vertices[c], i, c, odd};
      job->neighbours[i][c].side = -1;
    }
  }
  qsort(job->ridges, job->surface->count * corners, sizeof(ridge), compare_ridges);
}

// Where more than two sides meet, as along a wall with fluid on both sides, each goes on in one
// that faces its way and does not lie upon it.
static void pair_up(const arrangement *job, const ridge *first, const ridge *end) {
  for (const ridge *a = first; a < end; a++)
    for (const ridge *b = a + 1; b < end; b++) {
      neighbour *of_a = &job->neighbours[a->side][a->corner];
      neighbour *of_b = &job->neighbours[b->side][b->corner];
      const bool agrees = a->sense != b->sense;
      if (of_a->side >= 0 || of_b->side >= 0 ||
          (end - first > 2 && (!agrees || a->opposite == b->opposite)))
        continue;
      *of_a = (neighbour){b->side, b->corner, agrees};
      *of_b = (neighbour){a->side, a->corner, agrees};
    }
}

static void find_neighbours(const arrangement *job) {
  list_ridges(job);
  const ridge *last = job->ridges + job->surface->count * job->mesh->dimension;
  for (const ridge *first = job->ridges, *end = first; first < last; first = end) {
    while (end < last && memcmp(end->ends, first->ends, sizeof end->ends) == 0)
      end++;
    pair_up(job, first, end);
  }
  memset(job->visited, 0, job->surface->count * sizeof *job->visited);
}

// Queues the inner faces that are joined to this one, marks those that face the other way, and
// returns how many are queued.
static mf_global collect_piece(const arrangement *job, mf_global start) {
  mf_global count = 0;
  job->queue[count++] = start;
  job->visited[start] = true;
  for (mf_global i = 0; i < count; i++)
    for (int c = 0; c < job->mesh->dimension; c++) {
      const neighbour next = job->neighbours[job->queue[i]][c];
      if (next.side < 0 || job->visited[next.side] ||
          !is_inner(job->mesh, job->surface->sides[next.side]))
        continue;
      job->visited[next.side] = true;
      job->turned[next.side] = job->turned[job->queue[i]] == next.agrees;
      job->queue[count++] = next.side;
    }
  return count;
}

static const double *corner_of(const mf_mesh *mesh, mf_mesh_side side, int corner) {
  mf_global vertices[3];
  mf_mesh_side_vertices(mesh, side, vertices);
  return mesh->vertices[vertices[corner]];
}

void mf_mesh_flat_normal(const mf_mesh *mesh, mf_mesh_side side, double normal[3]) {
  double edges[2][3] = {{0}, {0, 0, 1}};
  for (int c = 1; c < mesh->dimension; c++)
    mf_subtract3(corner_of(mesh, side, c), corner_of(mesh, side, 0), edges[c - 1]);
  mf_cross3(edges[0], edges[1], normal);
  mf_scale3(normal, side.side % 2 ? -1 : 1);
}

// By Gauss's theorem, the integral of x.n over a closed piece is positive if it faces outward.
static bool faces_backwards(const arrangement *job, mf_global count) {
  const double closed = 0.01;   // the mean normal is shorter than this
  const double clearly = 1.001; // between equal components, round-off must not decide
  const mf_mesh *mesh = job->mesh;
  const double *origin = corner_of(mesh, job->surface->sides[job->queue[0]], 0);
  double sum[3] = {0}, area = 0, enclosed = 0;
  for (mf_global i = 0; i < count; i++) {
    const mf_mesh_side side = job->surface->sides[job->queue[i]];
    double normal[3], arm[3];
    mf_mesh_flat_normal(mesh, side, normal);
    mf_scale3(normal, job->turned[job->queue[i]] ? -1 : 1);
    mf_subtract3(corner_of(mesh, side, 0), origin, arm);
    mf_add3(sum, 1, normal);
    area += mf_norm3(normal);
    enclosed += mf_dot3(arm, normal);
  }
  int axis = 0;
  for (int k = 1; k < 3; k++)
    axis = fabs(sum[k]) > clearly * fabs(sum[axis]) ? k : axis;
  return (mf_norm3(sum) < closed * area ? enclosed : sum[axis]) < 0;
}

static void orient(const arrangement *job) {
  mf_mesh_side *sides = job->surface->sides;
  find_neighbours(job);
  for (mf_global start = 0; start < job->surface->count; start++) {
    if (job->visited[start] || !is_inner(job->mesh, sides[start]))
      continue;
    const mf_global count = collect_piece(job, start);
    const bool backwards = faces_backwards(job, count);
    for (mf_global i = 0; i < count; i++)
      if (job->turned[job->queue[i]] != backwards)
        sides[job->queue[i]] = mf_mesh_other_side(job->mesh, sides[job->queue[i]]);
  }
}

// A side of a curve, and the corner by which the curve enters it.
typedef struct {
  mf_global side;
  int corner;
} step;

static step next_step(const arrangement *job, step at) {
  const neighbour next = job->neighbours[at.side][at.corner];
  return (step){next.side, 1 - next.corner};
}

static const double *place_of(const arrangement *job, step at) {
  return corner_of(job->mesh, job->surface->sides[at.side], at.corner);
}

static step far_end(const arrangement *job, step at) {
  while (next_step(job, at).side >= 0)
    at = next_step(job, at);
  return (step){at.side, 1 - at.corner};
}

// An element lies to the left of its sides 0 and 2, and to the right of side 1.
static step start_of_curve(const arrangement *job, mf_global side) {
  const double upright = 1e-6; // of its height, the width below which a curve runs along y
  const step first = {side, job->surface->sides[side].side == 1};
  step hindmost = first, at = next_step(job, first);
  for (; at.side >= 0 && at.side != side; at = next_step(job, at))
    hindmost = place_of(job, at)[0] > place_of(job, hindmost)[0] ? at : hindmost;
  if (at.side == side)
    return hindmost;
  const step one = far_end(job, first), other = far_end(job, one);
  double span[3];
  mf_subtract3(place_of(job, other), place_of(job, one), span);
  return span[fabs(span[0]) <= upright * fabs(span[1])] > 0 ? one : other;
}

static void put_in_order(const arrangement *job) {
  mf_surface *surface = job->surface;
  find_neighbours(job);
  mf_global count = 0;
  int piece = 0;
  for (mf_global side = 0; side < surface->count; side++) {
    if (job->visited[side])
      continue;
    for (step at = start_of_curve(job, side); at.side >= 0 && !job->visited[at.side];
         at = next_step(job, at)) {
      job->visited[at.side] = true;
      job->ordered[count] = surface->sides[at.side];
      surface->links[count++] = (mf_surface_link){piece, .is_backwards = at.corner == 1};
    }
    piece++;
  }
  memcpy(surface->sides, job->ordered, count * sizeof *surface->sides);
}

mf_status mf_surface_arrange(const mf_mesh *mesh, mf_surface *surface, mf_error *error) {
  const mf_global count = surface->count;
  mf_pool pool = {0};
  const arrangement job = {.mesh = mesh,
                           .surface = surface,
                           .ridges = MF_ALLOCATE(&pool, ridge, 3 * count),
                           .neighbours = mf_pool_allocate(&pool, count, sizeof *job.neighbours),
                           .visited = MF_ALLOCATE(&pool, bool, count),
                           .turned = MF_ALLOCATE(&pool, bool, count),
                           .queue = MF_ALLOCATE(&pool, mf_global, count),
                           .ordered = MF_ALLOCATE(&pool, mf_mesh_side, count)};
  const mf_status status = pool.failed ? mf_error_no_memory(error, "a surface") : MF_OK;
  if (status == MF_OK)
    orient(&job);
  if (status == MF_OK && surface->links)
    put_in_order(&job);
  mf_pool_clear(&pool);
  return status;
}

// At the end of a side in 2-D by which the curve enters it, or leaves it.
static void end_normal(const mf_mesh *mesh, const mf_surface *surface, mf_global i, bool leaves,
                       double normal[3]) {
  const mf_mesh_side side = surface->sides[i];
  const int corner = surface->links[i].is_backwards != leaves;
  double point[4] = {0};
  point[corner + (corner >= side.side)] = 1;
  const mf_map map = mf_mesh_map(mesh, side.element, point);
  mf_map_normal(&map, mesh->dimension, side.side, normal);
  mf_normalize3(normal);
}

void mf_surface_find_corners(const mf_mesh *mesh, const int *conditions, mf_surface *surface) {
  const double least_cosine = 0.9; // 26 degrees: more than between the facets of a smooth wall
  for (mf_global i = 1; surface->links && i < surface->count; i++) {
    double before[3], after[3];
    end_normal(mesh, surface, i - 1, true, before);
    end_normal(mesh, surface, i, false, after);
    surface->links[i].continues = surface->links[i].piece == surface->links[i - 1].piece &&
                                  conditions[mf_mesh_face_of(mesh, surface->sides[i])] ==
                                      conditions[mf_mesh_face_of(mesh, surface->sides[i - 1])] &&
                                  mf_dot3(before, after) > least_cosine;
  }
}
