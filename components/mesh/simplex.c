#include "components/mesh/simplex.h"

#include <float.h>

#include "components/mesh/vector.h"

// Eighteen bisections leave the Bernstein bound within 0.1% of the determinant's variation.
enum { max_bisections = 18 };

// The Jacobian is linear, so its values at the corners of any part of the simplex give it there.
typedef struct {
  int dimension;
  mf_jacobian at[4];
} corner_jacobians;

mf_simplex mf_mesh_simplex(const mf_mesh *mesh, mf_global element) {
  const mf_mesh_element *item = &mesh->elements[element];
  mf_simplex simplex = {.dimension = mesh->dimension, .curved = item->curve >= 0};
  for (int i = 0; i <= mesh->dimension; i++)
    mf_copy3(simplex.corners[i], mesh->vertices[item->vertices[i]]);
  for (int e = 0; simplex.curved && e < mf_simplex_edge_count(mesh->dimension); e++) {
    const double *a = simplex.corners[mf_mesh_edges[e][0]];
    const double *b = simplex.corners[mf_mesh_edges[e][1]];
    for (int k = 0; k < 3; k++)
      simplex.bends[e][k] = mesh->curves[item->curve].middles[e][k] - (a[k] + b[k]) / 2;
  }
  return simplex;
}

void mf_simplex_position(const mf_simplex *simplex, const double barycentric[4], double x[3]) {
  x[0] = x[1] = x[2] = 0;
  for (int i = 0; i <= simplex->dimension; i++)
    mf_add3(x, barycentric[i], simplex->corners[i]);
  for (int e = 0; simplex->curved && e < mf_simplex_edge_count(simplex->dimension); e++)
    mf_add3(x, 4 * barycentric[mf_mesh_edges[e][0]] * barycentric[mf_mesh_edges[e][1]],
            simplex->bends[e]);
}

mf_jacobian mf_simplex_jacobian(const mf_simplex *simplex, const double barycentric[4]) {
  double bending[4][3] = {{0}}; // the bends' derivative by each barycentric coordinate
  for (int e = 0; simplex->curved && e < mf_simplex_edge_count(simplex->dimension); e++) {
    const int a = mf_mesh_edges[e][0], b = mf_mesh_edges[e][1];
    mf_add3(bending[a], 4 * barycentric[b], simplex->bends[e]);
    mf_add3(bending[b], 4 * barycentric[a], simplex->bends[e]);
  }
  mf_jacobian jacobian = {.columns[2][2] = 1};
  for (int a = 0; a < simplex->dimension; a++)
    for (int k = 0; k < 3; k++)
      jacobian.columns[a][k] = (simplex->corners[a + 1][k] - simplex->corners[0][k]) +
                               (bending[a + 1][k] - bending[0][k]);
  return jacobian;
}

static double determinant(const mf_jacobian *jacobian) {
  return mf_determinant3(jacobian->columns[0], jacobian->columns[1], jacobian->columns[2]);
}

static double corner_determinant(const mf_simplex *simplex, int corner) {
  const mf_jacobian jacobian =
      mf_simplex_jacobian(simplex, (double[4]){corner == 0, corner == 1, corner == 2, corner == 3});
  return determinant(&jacobian);
}

static corner_jacobians jacobians_of(const mf_simplex *simplex) {
  corner_jacobians jacobians = {.dimension = simplex->dimension};
  for (int i = 0; i <= simplex->dimension; i++)
    jacobians.at[i] = mf_simplex_jacobian(simplex, (double[4]){i == 0, i == 1, i == 2, i == 3});
  return jacobians;
}

static double mixed_determinant(const corner_jacobians *part, int i, int j, int k) {
  return mf_determinant3(part->at[i].columns[0], part->at[j].columns[1], part->at[k].columns[2]);
}

// The determinant's coefficients in the cubic Bernstein basis. Returns how many there are.
static int bernstein(const corner_jacobians *part, double coefficients[20]) {
  int count = 0;
  for (int i = 0; i <= part->dimension; i++)
    for (int j = 0; j <= i; j++)
      for (int k = 0; k <= j; k++)
        coefficients[count++] =
            (mixed_determinant(part, i, j, k) + mixed_determinant(part, i, k, j) +
             mixed_determinant(part, j, i, k) + mixed_determinant(part, j, k, i) +
             mixed_determinant(part, k, i, j) + mixed_determinant(part, k, j, i)) /
            6;
  return count;
}

double mf_simplex_volume(const mf_simplex *simplex) {
  const double reference = simplex->dimension == 3 ? 1.0 / 6 : 1.0 / 2;
  if (!simplex->curved)
    return reference * corner_determinant(simplex, 0);
  const corner_jacobians whole = jacobians_of(simplex);
  double coefficients[20], sum = 0;
  const int count = bernstein(&whole, coefficients);
  for (int i = 0; i < count; i++)
    sum += coefficients[i];
  return reference * sum / count;
}

double mf_simplex_size(const mf_simplex *simplex) {
  double size = 0;
  for (int e = 0; e < mf_simplex_edge_count(simplex->dimension); e++)
    size = fmax(size, mf_distance3(simplex->corners[mf_mesh_edges[e][0]],
                                   simplex->corners[mf_mesh_edges[e][1]]));
  return size;
}

// The coefficients bound the determinant from below, and its corner values bound its least value
// from above. Maubach's bisection narrows the gap until one of them decides.
static bool stays_above(const corner_jacobians *part, double floor, int level) {
  double coefficients[20];
  bool certain = true;
  for (int i = bernstein(part, coefficients); i-- > 0;)
    certain &= coefficients[i] > floor;
  if (certain || level == max_bisections)
    return certain;
  for (int i = 0; i <= part->dimension; i++)
    if (!(determinant(&part->at[i]) > floor))
      return false;

  const int end = part->dimension == 3 ? 3 - level % 3 : 2 - level % 2;
  corner_jacobians first = *part, second = *part;
  for (int a = 0; a < 3; a++)
    for (int k = 0; k < 3; k++)
      first.at[end].columns[a][k] = (part->at[0].columns[a][k] + part->at[end].columns[a][k]) / 2;
  for (int i = 0; i < end; i++)
    second.at[i] = part->at[i + 1];
  second.at[end] = first.at[end];
  return stays_above(&first, floor, level + 1) && stays_above(&second, floor, level + 1);
}

mf_soundness mf_simplex_check(const mf_simplex *simplex) {
  const double size = mf_simplex_size(simplex);
  const double least_height = 1e-13 * size + 8 * DBL_EPSILON * mf_norm3(simplex->corners[0]);
  const double floor = least_height * (simplex->dimension == 3 ? size * size : size);
  if (!(fabs(mf_simplex_volume(simplex)) > floor))
    return MF_FLAT;
  if (!simplex->curved)
    return corner_determinant(simplex, 0) > 0 ? MF_SOUND : MF_INVERTED;
  const corner_jacobians whole = jacobians_of(simplex);
  return stays_above(&whole, floor, 0) ? MF_SOUND : MF_INVERTED;
}

double mf_simplex_quality(const mf_simplex *simplex) {
  if (mf_simplex_check(simplex) != MF_SOUND)
    return -1;
  double least = corner_determinant(simplex, 0);
  for (int i = 1; simplex->curved && i <= simplex->dimension; i++)
    least = fmin(least, corner_determinant(simplex, i));
  const double size = mf_simplex_size(simplex);
  return least / (simplex->dimension == 3 ? size * size * size : size * size);
}
