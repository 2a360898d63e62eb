#include "components/mesh/side_distance.h"

#include <string.h>

#include "components/mesh/simplex.h"
#include "components/mesh/vector.h"

enum { most_net_points = (MF_MAX_GEOMETRY_ORDER + 1) * (MF_MAX_GEOMETRY_ORDER + 2) / 2 };

// C11 does not add this const by itself.
typedef const double (*points)[3];

static int net_index(int second, int third) {
  return mf_bernstein_index(2, (mf_powers){{0, second, third}});
}

// A curve has a net like a triangle's, with each row taken from its own points: its third
// coordinate is always 0.
static void fill_net(mf_side_shape *shape, const mf_simplex *simplex, int side) {
  const int order = shape->order;
  for (int second = 0; second <= order; second++)
    for (int row = 0; second + row <= order; row++) {
      const int third = shape->corner_count == 3 ? row : 0;
      const int own[3] = {order - second - third, second, third};
      double *point = shape->net[net_index(second, row)];
      mf_powers powers = {{0}};
      for (int b = 0; b < shape->corner_count; b++) {
        powers.at[b + (b >= side)] = own[b];
        mf_add3(point, (double)own[b] / order, shape->corners[b]);
      }
      const double *offset = simplex->offsets[mf_bernstein_index(simplex->dimension, powers)];
      mf_add3(point, 1, offset);
      shape->bulge = fmax(shape->bulge, mf_norm3(offset));
    }
}

mf_side_shape mf_side_shape_create(const mf_mesh *mesh, mf_mesh_side side, double (*net)[3]) {
  const mf_simplex simplex = mf_mesh_simplex(mesh, side.element);
  const int count = mf_bernstein_count(2, mesh->order);
  mf_side_shape shape = {.corner_count = mesh->dimension, .order = mesh->order};
  for (int b = 0; b < shape.corner_count; b++)
    mf_copy3(shape.corners[b], simplex.corners[b + (b >= side.side)]);
  shape.net = simplex.offsets ? net : NULL;
  if (shape.net)
    fill_net(&shape, &simplex, side.side);
  shape.bounds = shape.net ? mf_bounds_of(count, (points)shape.net)
                           : mf_bounds_of(shape.corner_count, (points)shape.corners);
  return shape;
}

// A point of a side, by its barycentric coordinates.
typedef struct {
  double at[3], distance;
} foot;

static foot foot_at(const double corners[3][3], const double at[3], const double target[3]) {
  double x[3] = {0};
  for (int b = 0; b < 3; b++)
    mf_add3(x, at[b], corners[b]);
  return (foot){{at[0], at[1], at[2]}, mf_distance3(x, target)};
}

static foot foot_on_edge(const double corners[3][3], int from, int to, const double target[3]) {
  double edge[3], way[3], at[3] = {0};
  mf_subtract3(corners[to], corners[from], edge);
  mf_subtract3(target, corners[from], way);
  at[to] = fmin(fmax(mf_dot3(edge, way) / mf_dot3(edge, edge), 0), 1);
  at[from] = 1 - at[to];
  return foot_at(corners, at, target);
}

static foot foot_on_flat(int corner_count, const double corners[3][3], const double target[3]) {
  if (corner_count == 2)
    return foot_on_edge(corners, 0, 1, target);
  double first[3], second[3], way[3], normal[3], at[3];
  mf_subtract3(corners[1], corners[0], first);
  mf_subtract3(corners[2], corners[0], second);
  mf_subtract3(target, corners[0], way);
  mf_cross3(first, second, normal);
  at[1] = mf_determinant3(normal, way, second) / mf_dot3(normal, normal);
  at[2] = mf_determinant3(normal, first, way) / mf_dot3(normal, normal);
  at[0] = 1 - at[1] - at[2];
  if (at[0] >= 0 && at[1] >= 0 && at[2] >= 0)
    return foot_at(corners, at, target);
  foot best = {.distance = INFINITY};
  for (int b = 0; b < 3; b++) {
    const foot found = at[b] >= 0 ? best : foot_on_edge(corners, (b + 1) % 3, (b + 2) % 3, target);
    best = found.distance < best.distance ? found : best;
  }
  return best;
}

// A point of a curved side, and the corners that the side would have if it were everywhere as it is
// there.
typedef struct {
  foot place;
  double position[3], corners[3][3];
} tangent;

// De Casteljau's algorithm, whose last three points span the tangent.
static tangent tangent_at(const mf_side_shape *shape, const double at[3], const double target[3]) {
  double net[most_net_points][3];
  memcpy(net, shape->net, mf_bernstein_count(2, shape->order) * sizeof *net);
  for (int order = shape->order - 1; order >= 1; order--)
    for (int sum = 0, i = 0; sum <= order; sum++)
      for (int third = 0; third <= sum; third++, i++)
        for (int k = 0; k < 3; k++)
          net[i][k] = at[0] * net[i][k] + at[1] * net[i + sum + 1][k] + at[2] * net[i + sum + 2][k];
  tangent found = {.place = foot_at((points)net, at, target)};
  for (int b = 0; b < 3; b++)
    mf_add3(found.position, at[b], net[b]);
  for (int b = 0; b < 3; b++) {
    mf_add3(found.corners[b], shape->order, net[b]);
    mf_add3(found.corners[b], 1 - shape->order, found.position);
  }
  return found;
}

// Half the slope of the squared distance, on the way to another point.
static double slope_towards(const tangent *here, const double aim[3], const double target[3]) {
  double way[3] = {0}, gap[3];
  for (int b = 1; b < 3; b++) {
    double edge[3];
    mf_subtract3(here->corners[b], here->corners[0], edge);
    mf_add3(way, aim[b] - here->place.at[b], edge);
  }
  mf_subtract3(here->position, target, gap);
  return mf_dot3(way, gap);
}

// Gauss-Newton steps to the foot on the tangent. From afar they overshoot on a convex side, and are
// cut back to the least of a parabola through the squared distances.
static double descend(const mf_side_shape *shape, foot start, const double target[3]) {
  enum { most_steps = 30 };
  const double settled = 1e-12; // of the squared distance: what a further step might gain
  tangent here = tangent_at(shape, start.at, target);
  double least = here.place.distance;
  for (int step = 0; step < most_steps; step++) {
    foot aim = foot_on_flat(shape->corner_count, (points)here.corners, target);
    const double square = here.place.distance * here.place.distance;
    const double slope = slope_towards(&here, aim.at, target);
    if (!(-slope > settled * square) || !(aim.distance < here.place.distance))
      break;
    tangent next = tangent_at(shape, aim.at, target);
    const double bend = next.place.distance * next.place.distance - square - 2 * slope;
    if (bend > -slope) {
      for (int b = 0; b < 3; b++)
        aim.at[b] = here.place.at[b] - slope / bend * (aim.at[b] - here.place.at[b]);
      next = tangent_at(shape, aim.at, target);
    }
    if (next.place.distance == here.place.distance)
      break;
    here = next;
    least = fmin(least, here.place.distance);
  }
  return least;
}

// Seen from beyond its centre of curvature, a hollow side is nearest at a corner.
double mf_side_shape_distance(const mf_side_shape *shape, const double target[3], double reach) {
  if (mf_bounds_distance(&shape->bounds, target) >= reach)
    return reach;
  const foot flat = foot_on_flat(shape->corner_count, shape->corners, target);
  if (!shape->net || flat.distance - shape->bulge >= reach)
    return fmin(flat.distance, reach);
  for (int b = 0; b < shape->corner_count; b++)
    reach = fmin(reach, mf_distance3(shape->corners[b], target));
  return fmin(descend(shape, flat, target), reach);
}
