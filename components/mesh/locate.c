#include <string.h>

#include "components/mesh/geometry.h"
#include "components/mesh/part.h"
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

// A whole mesh, or the parts of one on all ranks.
typedef struct {
  const mf_mesh *mesh;
  const mf_comm *comm;
  const mf_global *elements, *vertices; // their indices in the whole; null if it is whole
} domain;

static mf_global whole_index(const mf_global *indices, mf_global own) {
  return indices ? indices[own] : own;
}

enum { max_faces = 64 };

// Those of the boundary faces at a vertex, from all ranks. Returns how many.
static int collect_normals(const domain *within, mf_global vertex, double normals[max_faces][3]) {
  const mf_mesh *mesh = within->mesh;
  double own[max_faces][3];
  int count = 0;
  for (mf_global f = 0; f < mesh->face_count && count < max_faces; f++) {
    const mf_mesh_side side = mf_mesh_first_side(mesh, f);
    for (int i = 0; mesh->faces[f].elements[1] < 0 && i <= mesh->dimension; i++)
      if (i != side.side &&
          whole_index(within->vertices, mesh->elements[side.element].vertices[i]) == vertex)
        corner_normal(mesh, side, i, own[count++]);
  }
  const int first = (int)within->comm->sum_before(within->comm, count);
  for (int i = 0; i < count && first + i < max_faces; i++)
    mf_copy3(normals[first + i], own[i]);
  within->comm->reduce(within->comm, MF_SUM, (double *)normals, 3 * max_faces);
  return (int)fmin(mf_comm_reduce_one(within->comm, MF_SUM, count), max_faces);
}

// The largest angle between the boundary's normals at a vertex that is not an edge of the domain.
static double largest_kink(const domain *within, mf_global vertex) {
  double normals[max_faces][3] = {{0}}, kink = 0;
  const int count = collect_normals(within, vertex, normals);
  for (int i = 0; i < count; i++)
    for (int j = 0; j < i; j++)
      if (mf_dot3(normals[i], normals[j]) > smooth_cosine)
        kink = fmax(kink, mf_distance3(normals[i], normals[j]));
  return kink;
}

// A foot, as all ranks can use it.
typedef struct {
  foot at;               // its element is that of the whole mesh
  mf_global vertices[4]; // likewise
  double length, leeway; // the longest edge that it lies on; the uncertainty apart from kinks
} finding;

static finding describe(const domain *within, const foot *at) {
  const mf_mesh *mesh = within->mesh;
  const mf_simplex simplex = mf_mesh_simplex(mesh, at->element);
  finding found = {.at = *at};
  found.at.element = whole_index(within->elements, at->element);
  for (int i = 0; i <= mesh->dimension; i++)
    found.vertices[i] = whole_index(within->vertices, mesh->elements[at->element].vertices[i]);
  double sagitta = 0;
  for (int e = 0; e < mf_simplex_edge_count(mesh->dimension); e++) {
    const int a = mf_mesh_edges[e][0], b = mf_mesh_edges[e][1];
    if (at->barycentric[a] > 0 && at->barycentric[b] > 0) {
      found.length = fmax(found.length, mf_distance3(simplex.corners[a], simplex.corners[b]));
      double middle[4] = {0}, offset[3];
      middle[a] = middle[b] = 0.5;
      mf_simplex_offset(&simplex, middle, offset);
      sagitta = fmax(sagitta, mf_norm3(offset));
    }
  }
  // Users and meshers both round a position to about six digits.
  const double rounding = 2e-6 * (mf_norm3(simplex.corners[0]) + mf_simplex_size(&simplex));
  found.leeway = sagitta / 20 + fmin(rounding, 1e-2 * mf_simplex_size(&simplex));
  return found;
}

// How far the true wall may lie from the mesh's. A chord of length h that meets the next at an
// angle a misses its arc by h a / 8; twice that is allowed.
static double wall_uncertainty(const domain *within, const finding *found) {
  double kink = 0;
  for (int i = 0; i <= within->mesh->dimension; i++)
    if (found->at.barycentric[i] > 0)
      kink = fmax(kink, largest_kink(within, found->vertices[i]));
  return found->length * kink / 4 + found->leeway;
}

// Its distance is 0 if the element holds the point, and infinite if none is near.
static foot find_nearest(const mf_mesh *mesh, const double point[3]) {
  foot best = {.distance = INFINITY};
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
  best.distance = holds ? 0 : best.distance;
  return best;
}

static bool locate(const domain *within, const double point[3], mf_global *element,
                   double barycentric[4]) {
  const mf_comm *comm = within->comm;
  const foot own = find_nearest(within->mesh, point);
  const double least = mf_comm_reduce_one(comm, MF_MIN, own.distance);
  if (isinf(least))
    return false;
  const double index =
      own.distance == least ? (double)whole_index(within->elements, own.element) : INFINITY;
  const bool has_it = mf_comm_reduce_one(comm, MF_MIN, index) == index;
  finding found = has_it ? describe(within, &own) : (finding){0};
  comm->broadcast(comm, (int)mf_comm_reduce_one(comm, MF_MAX, has_it ? comm->rank : 0), &found,
                  sizeof found);
  if (least > 0 && !(least <= wall_uncertainty(within, &found)))
    return false;
  *element = found.at.element;
  memcpy(barycentric, found.at.barycentric, sizeof found.at.barycentric);
  return true;
}

bool mf_mesh_locate(const mf_mesh *mesh, const double point[3], mf_global *element,
                    double barycentric[4]) {
  return locate(&(domain){mesh, .comm = mf_comm_serial()}, point, element, barycentric);
}

bool mf_part_locate(const mf_part *part, const double point[3], mf_global *element,
                    double barycentric[4]) {
  return locate(&(domain){part->mesh, part->comm, part->elements, part->vertices}, point, element,
                barycentric);
}
