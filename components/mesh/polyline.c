#include "components/mesh/polyline.h"

#include "components/mesh/vector.h"

// A tangent is found from so many other vertices, or one less at a corner.
enum { stencil_size = 4 };
// A vertex is of use only if it is this much farther away than the last. Else it amplifies noise.
static const double least_spread = 1.2;

// An end is 2 * segment + 0 or 1, so that end ^ 1 is the segment's other end.
typedef struct {
  const mf_mesh *mesh;
  const mf_segment *segments;
  mf_global *across; // [end]: the end that goes on from the same vertex, or -1 at a corner
} chains;

double mf_flat_angle(const mf_mesh *mesh, const double position[3], double width) {
  const double unseen = 1e-7; // by any flow
  return unseen + 4 * mesh->precision * mf_norm3(position) / width;
}

static const double *position(const chains *all, mf_global end) {
  return all->mesh->vertices[all->segments[end / 2].vertices[end % 2]];
}

static double length_of(const chains *all, mf_global end) {
  return mf_distance3(position(all, end), position(all, end ^ 1));
}

// ---- Corners

static double turning(const chains *all, mf_global end) {
  double in[3], out[3];
  mf_subtract3(position(all, end), position(all, all->across[end] ^ 1), in);
  mf_subtract3(position(all, end ^ 1), position(all, end), out);
  return mf_angle3(in, out);
}

// 0 at a corner.
static double curvature(const chains *all, mf_global end) {
  if (all->across[end] < 0)
    return 0;
  return 2 * turning(all, end) / (length_of(all, end) + length_of(all, all->across[end]));
}

static bool is_flat(const chains *all, mf_global end) {
  if (all->across[end] < 0)
    return true;
  const double width = fmin(length_of(all, end), length_of(all, all->across[end]));
  return turning(all, end) <= mf_flat_angle(all->mesh, position(all, end), width);
}

// One flat vertex alone may be a point of inflection.
static bool ends_straight_stretch(const chains *all, mf_global end) {
  const mf_global next = all->across[end ^ 1];
  return next >= 0 && is_flat(all, next) && is_flat(all, next ^ 1);
}

// At the next two vertices, since one of them may be a point of inflection.
static double curvature_beyond(const chains *all, mf_global end) {
  const mf_global next = all->across[end ^ 1];
  return next < 0 ? 0 : fmax(curvature(all, next), curvature(all, next ^ 1));
}

static bool is_mild_corner(const chains *all, mf_global end) {
  const mf_global other = all->across[end];
  if (is_flat(all, end))
    return false;
  const double beside = fmax(curvature_beyond(all, end), curvature_beyond(all, other));
  return curvature(all, end) > MF_CORNER_CONTRAST * beside || ends_straight_stretch(all, end) ||
         ends_straight_stretch(all, other);
}

// `first` and `degrees` are room for each vertex.
static void link_ends(chains *all, mf_global end_count, mf_global *first, int *degrees) {
  for (mf_global end = 0; end < end_count; end++)
    degrees[all->segments[end / 2].vertices[end % 2]]++;
  for (mf_global end = 0; end < end_count; end++) {
    const mf_global vertex = all->segments[end / 2].vertices[end % 2];
    all->across[end] = first[vertex] - 1;
    if (first[vertex] > 0)
      all->across[first[vertex] - 1] = end;
    else if (degrees[vertex] == 2)
      first[vertex] = end + 1;
  }
}

static void cut_at_corners(chains *all, mf_global end_count, double feature_angle, bool *corner) {
  for (int mild = 0; mild < 2; mild++) {
    for (mf_global end = 0; end < end_count; end++)
      corner[end] = all->across[end] < 0 ||
                    (mild ? is_mild_corner(all, end) : turning(all, end) > feature_angle);
    for (mf_global end = 0; end < end_count; end++)
      if (corner[end])
        all->across[end] = -1;
  }
}

// ---- Tangents

// The chords from one vertex to those near it, turned so that all point forwards.
typedef struct {
  int count;
  double lengths[stencil_size]; // negative behind
  double directions[stencil_size][3];
} chords;

// Takes them from ahead and behind in turn, as far as the chain goes.
static chords gather_chords(const chains *all, mf_global end) {
  chords found = {0};
  mf_global next[2] = {end, all->across[end]};
  double last[2] = {0};
  const int wanted = next[1] < 0 ? stencil_size - 1 : stencil_size;
  for (int step = 0; step < 2 * stencil_size && found.count < wanted; step++) {
    const int way = step % 2;
    if (next[way] < 0)
      continue;
    double *direction = found.directions[found.count];
    mf_subtract3(position(all, next[way] ^ 1), position(all, end), direction);
    const double length = mf_norm3(direction);
    next[way] = all->across[next[way] ^ 1];
    if (!(length > least_spread * last[way]))
      continue;
    last[way] = length;
    found.lengths[found.count] = way ? -length : length;
    mf_scale3(direction, 1 / found.lengths[found.count++]);
  }
  return found;
}

// A chord's direction is a smooth function of its length, and at length 0 it is the tangent. On a
// circle its part across the tangent is linear, so any two chords give the tangent exactly.
static void extrapolate(const chords *from, int count, double tangent[3]) {
  tangent[0] = tangent[1] = tangent[2] = 0;
  for (int i = 0; i < count; i++) {
    double weight = 1;
    for (int j = 0; j < count; j++)
      weight *= j == i ? 1 : from->lengths[j] / (from->lengths[j] - from->lengths[i]);
    mf_add3(tangent, weight, from->directions[i]);
  }
  mf_normalize3(tangent);
}

// Where the vertices are too few for the curve, the circle through three is safer than more.
static void find_tangent(const chains *all, mf_global end, double tangent[3]) {
  const chords near = gather_chords(all, end);
  double of_circle[3], spread = 0;
  extrapolate(&near, near.count, tangent);
  extrapolate(&near, near.count < 2 ? near.count : 2, of_circle);
  for (int i = 0; i < near.count; i++)
    spread = fmax(spread, mf_angle3(of_circle, near.directions[i]));
  if (!(mf_angle3(tangent, of_circle) <= spread / 2))
    mf_copy3(tangent, of_circle);
}

mf_status mf_polyline_find_tangents(const mf_mesh *mesh, double feature_angle, mf_segment *segments,
                                    mf_global count, mf_error *error) {
  mf_pool pool = {0};
  chains all = {mesh, segments, MF_ALLOCATE(&pool, mf_global, 2 * count)};
  mf_global *first = MF_ALLOCATE(&pool, mf_global, mesh->vertex_count);
  int *degrees = MF_ALLOCATE(&pool, int, mesh->vertex_count);
  bool *corner = MF_ALLOCATE(&pool, bool, 2 * count);
  const bool fits = !pool.failed;
  if (fits) {
    link_ends(&all, 2 * count, first, degrees);
    cut_at_corners(&all, 2 * count, feature_angle, corner);
    for (mf_global end = 0; end < 2 * count; end++)
      find_tangent(&all, end, segments[end / 2].tangents[end % 2]);
  }
  mf_pool_clear(&pool);
  return fits ? MF_OK : mf_error_no_memory(error, "the curved boundary");
}
