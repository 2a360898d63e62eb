// In a frame at the vertex, with z along a first guess of the normal, the surface is taken to be
//   z = a x + b y + (terms of degree 2) + c z^2 + (terms of degree 3),
// and fitted by least squares. The term in z^2 makes it exact for spheres and cylinders.
#include "components/mesh/normals.h"

#include <lapacke.h>

#include "components/mesh/mesh_lines.h"
#include "components/mesh/vector.h"

enum { term_count = 10, most_points = 64 };

// Where the points cannot tell terms apart, as on a strip one cell wide, these penalties on their
// share of the fit choose the lower ones.
static const double penalties[term_count] = {1e-14, 1e-14, 1e-6, 1e-6, 1e-6,
                                             1e-3,  1e-2,  1e-2, 1e-2, 1e-2};
// Each ring of vertices weighs this part of the one inside it.
static const double ring_weight = 0.2;
// A face that has turned away by more than about 70 degrees is no graph over the tangent plane.
static const double least_cosine = 0.35;
// A vertex is a tip if a face leaves the mean normal by this many feature angles.
static const double tip_angles = 1.5;

typedef struct {
  int count;
  mf_global fans[most_points]; // the first is the vertex's own
  double weights[most_points];
} stencil;

static const double *position_of(const mf_skin *skin, mf_global fan) {
  return mf_skin_position(skin, skin->fan_corners[skin->fan_starts[fan]]);
}

static double cosine_to(const mf_skin_face *face, const double normal[3]) {
  const double cosine = mf_dot3(face->normal, normal);
  return face->inner ? fabs(cosine) : cosine;
}

// The mean by angles. Returns the largest angle that it has with a face.
static double mean_normal(const mf_skin *skin, mf_global fan, double normal[3]) {
  normal[0] = normal[1] = normal[2] = 0;
  for (mf_global i = skin->fan_starts[fan]; i < skin->fan_starts[fan + 1]; i++) {
    const mf_global corner = skin->fan_corners[i];
    const mf_skin_face *face = &skin->faces[corner / 3];
    double edges[2][3];
    for (int e = 0; e < 2; e++)
      mf_subtract3(mf_skin_position(skin, mf_skin_turn(corner, 1 + e)),
                   mf_skin_position(skin, corner), edges[e]);
    const double sign = face->inner && mf_dot3(face->normal, normal) < 0 ? -1 : 1;
    mf_add3(normal, sign * mf_angle3(edges[0], edges[1]), face->normal);
  }
  mf_normalize3(normal);
  double cosine = 1;
  for (mf_global i = skin->fan_starts[fan]; i < skin->fan_starts[fan + 1]; i++)
    cosine = fmin(cosine, cosine_to(&skin->faces[skin->fan_corners[i] / 3], normal));
  return acos(fmax(cosine, -1));
}

static void add_point(stencil *near, mf_global fan, double weight) {
  for (int i = 0; i < near->count; i++)
    if (near->fans[i] == fan)
      return;
  if (near->count < most_points) {
    near->fans[near->count] = fan;
    near->weights[near->count++] = weight;
  }
}

// A pole is not passed through: its
// ring would crowd out all others.
static stencil gather(const mf_skin *skin, mf_global fan, const double normal[3], int rings) {
  stencil near = {1, {fan}, {1}};
  for (int ring = rings, next = 0; ring > 0; ring--)
    for (const int end = near.count; next < end; next++) {
      const mf_global *starts = skin->fan_starts + near.fans[next];
      const mf_global count = starts[1] - starts[0], stride = 1 + 4 * count / most_points;
      for (mf_global i = starts[0]; i < starts[1] && (next == 0 || stride == 1); i += stride) {
        const mf_global corner = skin->fan_corners[i];
        for (int way = 1; way < 3; way++)
          if (cosine_to(&skin->faces[corner / 3], normal) > least_cosine)
            add_point(&near, mf_skin_fan(skin, mf_skin_turn(corner, way)),
                      ring_weight * near.weights[next]);
      }
    }
  return near;
}

// With an axis along the stencil's greatest extent, each term has one scale on long cells too.
static void find_longest_way(const stencil *near, const double (*away)[3], const double z[3],
                             double way[3]) {
  double u[3], v[3], uu = 0, uv = 0;
  mf_cross3(z, away[1], u);
  mf_normalize3(u);
  mf_cross3(z, u, v);
  for (int i = 1; i < near->count; i++) {
    const double a = mf_dot3(away[i], u), b = mf_dot3(away[i], v);
    uu += a * a - b * b;
    uv += 2 * a * b;
  }
  const double angle = atan2(uv, uu) / 2;
  for (int k = 0; k < 3; k++)
    way[k] = cos(angle) * u[k] + sin(angle) * v[k];
}

// Each point's misfit counts as a slope, so that near and far ones have a say. The normal stays at
// right angles to the line, unless that is 0. False if it fails.
static bool improve(const stencil *near, const double (*away)[3], const double line[3],
                    double normal[3]) {
  double frame[3][3], matrix[term_count][term_count] = {{0}}, factors[term_count] = {0};
  mf_copy3(frame[2], normal);
  mf_copy3(frame[1], line);
  const bool on_line = !mf_is_zero3(line);
  if (!on_line)
    find_longest_way(near, away, normal, frame[1]);
  mf_cross3(frame[1], normal, frame[0]);
  for (int i = 1; i < near->count; i++) {
    const double x = mf_dot3(away[i], frame[0]), y = mf_dot3(away[i], frame[1]);
    const double z = mf_dot3(away[i], frame[2]);
    const double weight = near->weights[i] * near->weights[i] / mf_dot3(away[i], away[i]);
    const double terms[term_count] = {x,     on_line ? 0 : y, x * x,     x * y,     y * y,
                                      z * z, x * x * x,       x * x * y, x * y * y, y * y * y};
    for (int a = 0; a < term_count; a++) {
      factors[a] += weight * terms[a] * z;
      for (int b = 0; b <= a; b++)
        matrix[a][b] += weight * terms[a] * terms[b];
    }
  }
  for (int a = 0; a < term_count; a++)
    matrix[a][a] = matrix[a][a] > 0 ? matrix[a][a] * (1 + penalties[a]) : 1;
  if (LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'U', term_count, 1, matrix[0], term_count, factors,
                         term_count) != 0)
    return false;
  mf_add3(normal, -factors[0], frame[0]);
  mf_add3(normal, -factors[1], frame[1]);
  mf_normalize3(normal);
  return true;
}

// Returns whether two tangents that cross have settled the normal.
static bool respect_tangents(mf_fan_frame *frame, double feature_angle) {
  double product[3];
  mf_cross3(frame->tangents[0], frame->tangents[1], product);
  const double cosine = mf_dot3(product, frame->normal);
  if (mf_norm3(product) > sin(feature_angle) &&
      fabs(cosine) > cos(feature_angle) * mf_norm3(product)) {
    mf_copy3(frame->normal, product);
    mf_scale3(frame->normal, copysign(1 / mf_norm3(product), cosine));
    return true;
  }
  mf_add3(frame->normal, -mf_dot3(frame->normal, frame->tangents[0]), frame->tangents[0]);
  mf_normalize3(frame->normal);
  return false;
}

static void find_normal(const mf_skin *skin, mf_global fan, double feature_angle,
                        mf_fan_frame *frame) {
  double *normal = frame->normal;
  enum { passes = 3 }; // the fit is exact only in the true frame
  if (mean_normal(skin, fan, normal) > tip_angles * feature_angle) {
    normal[0] = normal[1] = normal[2] = 0;
    return;
  }
  const bool at_crease = !mf_is_zero3(frame->tangents[0]);
  if (respect_tangents(frame, feature_angle) ||
      (mf_skin_find_line(skin, fan, feature_angle, frame->tangents[at_crease]) &&
       respect_tangents(frame, feature_angle)))
    return;
  const stencil near = gather(skin, fan, normal, at_crease ? 3 : 2);
  double away[most_points][3], fitted[3], steepest = 0;
  for (int i = 1; i < near.count; i++) {
    mf_subtract3(position_of(skin, near.fans[i]), position_of(skin, fan), away[i]);
    steepest = fmax(steepest, fabs(mf_dot3(away[i], normal)) / mf_norm3(away[i]));
  }
  bool sound = steepest > 0;
  mf_copy3(fitted, normal);
  for (int pass = 0; sound && pass < passes; pass++)
    sound = improve(&near, (const double(*)[3])away, frame->tangents[0], fitted);
  // A fit that turns further than the points themselves do has been misled.
  if (sound && mf_angle3(fitted, normal) <= fmin(2 * steepest, feature_angle))
    mf_copy3(normal, fitted);
}

void mf_skin_find_normals(const mf_skin *skin, double feature_angle, mf_fan_frame *frames) {
  for (mf_global fan = 0; fan < skin->fan_count; fan++)
    if (skin->faces[skin->fan_corners[skin->fan_starts[fan]] / 3].chosen)
      find_normal(skin, fan, feature_angle, &frames[fan]);
}
