#include <string.h>

#include "components/mesh/geometry.h"
#include "components/mesh/simplex.h"
#include "components/mesh/vector.h"

// Two boundary faces that meet at more than about 40 degrees make an edge, and not a curved wall.
static const double smooth_cosine = 0.76;

// The point of an element that is nearest to the target.
typedef struct {
  mf_global element;
  double barycentric[4];
  double distance;
} foot;

// The barycentric coordinates of the origin's projection onto the span of the corners in `mask`.
static void project(const double corners[4][3], unsigned mask, double barycentric[4]) {
  int used[4] = {0}, count = 0;
  for (int i = 0; i < 4; i++)
    if (mask & 1U << i)
      used[count++] = i;
  // Gram-Schmidt on the edges, with the way to the origin as the last column.
  double columns[4][3] = {{0}}, factors[4][4] = {{0}};
  for (int j = 0; j < count; j++) {
    if (j + 1 < count)
      mf_copy3(columns[j], corners[used[j + 1]]);
    mf_add3(columns[j], -1, corners[used[0]]);
    for (int i = 0; i < j; i++) {
      factors[i][j] = mf_dot3(columns[i], columns[j]) / mf_dot3(columns[i], columns[i]);
      mf_add3(columns[j], -factors[i][j], columns[i]);
    }
  }
  memset(barycentric, 0, sizeof(double[4]));
  barycentric[used[0]] = 1;
  for (int i = count - 2; i >= 0; i--) {
    double value = factors[i][count - 1];
    for (int j = i + 1; j < count - 1; j++)
      value -= factors[i][j] * barycentric[used[j + 1]];
    barycentric[used[i + 1]] = value;
    barycentric[used[0]] -= value;
  }
}

// The point of a straight simplex that is nearest to the origin. If the projection misses the
// simplex, that point lies on a side that the projection is beyond.
static foot nearest_to_origin(const double corners[4][3], unsigned mask) {
  foot projection = {0}, best = {.distance = INFINITY};
  project(corners, mask, projection.barycentric);
  bool inside = true;
  double x[3] = {0};
  for (int i = 0; i < 4; i++) {
    mf_add3(x, projection.barycentric[i], corners[i]);
    if (projection.barycentric[i] < 0) {
      const foot on_side = nearest_to_origin(corners, mask & ~(1U << i));
      best = on_side.distance < best.distance ? on_side : best;
      inside = false;
    }
  }
  projection.distance = mf_norm3(x);
  return inside ? projection : best;
}

// Newton's method, kept inside the element: each step goes to the nearest point of the tangent map.
static foot find_foot(const mf_simplex *simplex, const double target[3]) {
  const int dimension = simplex->dimension;
  foot at = {0};
  double x[3];
  for (int i = 0; i <= dimension; i++)
    at.barycentric[i] = 1.0 / (dimension + 1);
  for (int step = 0; step < (simplex->offsets ? 20 : 1); step++) {
    const mf_tangents tangents = mf_simplex_tangents(simplex, at.barycentric);
    double corners[4][3] = {{0}};
    mf_simplex_position(simplex, at.barycentric, x);
    for (int i = 0; i <= dimension; i++) {
      mf_copy3(corners[i], x);
      mf_add3(corners[i], -1, target);
      for (int a = 0; a < dimension; a++)
        mf_add3(corners[i], (i == a + 1) - at.barycentric[a + 1], tangents.columns[a]);
    }
    at = nearest_to_origin((const double(*)[3])corners, (2U << dimension) - 1);
  }
  mf_simplex_position(simplex, at.barycentric, x);
  at.distance = mf_distance3(x, target);
  return at;
}

// Whether the point is within `reach` of the element's bounding box.
static bool is_near(const mf_simplex *simplex, const double point[3], double reach) {
  for (int k = 0; k < 3; k++) {
    double lower = INFINITY, upper = -INFINITY, offset = 0;
    for (int i = 0; i <= simplex->dimension; i++) {
      lower = fmin(lower, simplex->corners[i][k]);
      upper = fmax(upper, simplex->corners[i][k]);
    }
    for (int i = 0; simplex->offsets && i < mf_bernstein_count(simplex->dimension, simplex->order);
         i++)
      offset = fmax(offset, fabs(simplex->offsets[i][k]));
    if (!(point[k] >= lower - offset - reach && point[k] <= upper + offset + reach))
      return false;
  }
  return true;
}

// The outward unit normal of a side at one of its corners.
static void corner_normal(const mf_mesh *mesh, mf_mesh_side side, int corner, double normal[3]) {
  double barycentric[4] = {0}, scaled[3];
  barycentric[corner] = 1;
  const mf_map map = mf_mesh_map(mesh, side.element, barycentric);
  mf_map_normal(&map, mesh->dimension, side.side, scaled);
  for (int k = 0; k < 3; k++)
    normal[k] = scaled[k] / mf_norm3(scaled);
}

// The largest angle between the boundary's normals at a vertex that is not an edge of the domain.
static double largest_kink(const mf_mesh *mesh, mf_global vertex) {
  enum { max_faces = 64 };
  double normals[max_faces][3], kink = 0;
  int count = 0;
  for (mf_global f = 0; f < mesh->face_count && count < max_faces; f++) {
    const mf_mesh_side side = {mesh->faces[f].elements[0], mesh->faces[f].sides[0]};
    for (int i = 0; mesh->faces[f].elements[1] < 0 && i <= mesh->dimension; i++)
      if (i != side.side && mesh->elements[side.element].vertices[i] == vertex)
        corner_normal(mesh, side, i, normals[count++]);
  }
  for (int i = 0; i < count; i++)
    for (int j = 0; j < i; j++)
      if (mf_dot3(normals[i], normals[j]) > smooth_cosine)
        kink = fmax(kink, mf_distance3(normals[i], normals[j]));
  return kink;
}

// How far the true wall may lie from the mesh's. A chord of length h that meets the next at an
// angle a misses its arc by h a / 8; twice that is allowed.
static double wall_uncertainty(const mf_mesh *mesh, const foot *at) {
  const mf_simplex simplex = mf_mesh_simplex(mesh, at->element);
  double kink = 0, sagitta = 0, length = 0;
  for (int i = 0; i <= mesh->dimension; i++)
    if (at->barycentric[i] > 0)
      kink = fmax(kink, largest_kink(mesh, mesh->elements[at->element].vertices[i]));
  for (int e = 0; e < mf_simplex_edge_count(mesh->dimension); e++) {
    const int a = mf_mesh_edges[e][0], b = mf_mesh_edges[e][1];
    if (at->barycentric[a] > 0 && at->barycentric[b] > 0) {
      length = fmax(length, mf_distance3(simplex.corners[a], simplex.corners[b]));
      double middle[4] = {0}, offset[3];
      middle[a] = middle[b] = 0.5;
      mf_simplex_offset(&simplex, middle, offset);
      sagitta = fmax(sagitta, mf_norm3(offset));
    }
  }
  // Users and meshers both round a position to about six digits.
  const double rounding = 2e-6 * (mf_norm3(simplex.corners[0]) + mf_simplex_size(&simplex));
  return length * kink / 4 + sagitta / 20 + fmin(rounding, 1e-2 * mf_simplex_size(&simplex));
}

bool mf_mesh_locate(const mf_mesh *mesh, const double point[3], mf_global *element,
                    double barycentric[4]) {
  foot best = {.element = -1, .distance = INFINITY};
  bool holds = false;
  for (mf_global e = 0; !holds && e < mesh->element_count; e++) {
    const mf_simplex simplex = mf_mesh_simplex(mesh, e);
    const double size = mf_simplex_size(&simplex);
    if (!is_near(&simplex, point, size / 4))
      continue;
    const foot at = find_foot(&simplex, point);
    holds = at.distance <= 1e-13 * size + 1e-15 * mf_norm3(point);
    if (holds || at.distance < best.distance) {
      best = at;
      best.element = e;
    }
  }
  if (best.element < 0 || !(holds || best.distance <= wall_uncertainty(mesh, &best)))
    return false;
  *element = best.element;
  memcpy(barycentric, best.barycentric, sizeof best.barycentric);
  return true;
}
