#include "components/mesh/simplex.h"

#include <float.h>

#include "components/mesh/vector.h"

mf_simplex mf_mesh_simplex(const mf_mesh *mesh, mf_global element) {
  const mf_mesh_element *item = &mesh->elements[element];
  mf_simplex simplex = {.dimension = mesh->dimension, .order = mesh->order};
  for (int i = 0; i <= mesh->dimension; i++)
    mf_copy3(simplex.corners[i], mesh->vertices[item->vertices[i]]);
  if (item->curve >= 0)
    simplex.offsets = (const double(*)[3])mesh->offsets +
                      item->curve * mf_bernstein_count(mesh->dimension, mesh->order);
  return simplex;
}

void mf_simplex_offset(const mf_simplex *simplex, const double barycentric[4], double offset[3]) {
  offset[0] = offset[1] = offset[2] = 0;
  if (!simplex->offsets)
    return;
  double weights[MF_MAX_CONTROL_POINTS];
  mf_bernstein_evaluate(simplex->dimension, simplex->order, barycentric, weights);
  for (int i = 0; i < mf_bernstein_count(simplex->dimension, simplex->order); i++)
    mf_add3(offset, weights[i], simplex->offsets[i]);
}

void mf_simplex_position(const mf_simplex *simplex, const double barycentric[4], double x[3]) {
  double offset[3];
  mf_simplex_offset(simplex, barycentric, offset);
  x[0] = x[1] = x[2] = 0;
  for (int i = 0; i <= simplex->dimension; i++)
    mf_add3(x, barycentric[i], simplex->corners[i]);
  mf_add3(x, 1, offset);
}

// The coefficients of the tangents of a curved simplex, whose degree is one below its order.
static int find_columns(const mf_simplex *simplex, double columns[3][MF_MAX_CONTROL_POINTS][3]) {
  mf_powers powers[MF_MAX_CONTROL_POINTS];
  const int dimension = simplex->dimension;
  const int count = mf_bernstein_list(dimension, simplex->order - 1, powers);
  for (int a = 0; a < dimension; a++)
    for (int i = 0; i < count; i++) {
      const double *to =
          simplex->offsets[mf_bernstein_index(dimension, mf_powers_add(powers[i], a + 1, 1))];
      for (int k = 0; k < 3; k++)
        columns[a][i][k] = (simplex->corners[a + 1][k] - simplex->corners[0][k]) +
                           simplex->order * (to[k] - simplex->offsets[i][k]);
    }
  return count;
}

mf_tangents mf_simplex_tangents(const mf_simplex *simplex, const double barycentric[4]) {
  mf_tangents tangents = {.columns[2][2] = simplex->dimension == 2};
  if (!simplex->offsets) {
    for (int a = 0; a < simplex->dimension; a++)
      mf_subtract3(simplex->corners[a + 1], simplex->corners[0], tangents.columns[a]);
    return tangents;
  }
  double columns[3][MF_MAX_CONTROL_POINTS][3], weights[MF_MAX_CONTROL_POINTS];
  const int count = find_columns(simplex, columns);
  mf_bernstein_evaluate(simplex->dimension, simplex->order - 1, barycentric, weights);
  for (int a = 0; a < simplex->dimension; a++)
    for (int i = 0; i < count; i++)
      mf_add3(tangents.columns[a], weights[i], columns[a][i]);
  return tangents;
}

static double corner_determinant(const mf_simplex *simplex, int corner) {
  const mf_tangents at =
      mf_simplex_tangents(simplex, (double[4]){corner == 0, corner == 1, corner == 2, corner == 3});
  return mf_determinant3(at.columns[0], at.columns[1], at.columns[2]);
}

static void find_determinant(const mf_simplex *simplex, mf_polynomial *determinant) {
  if (simplex->offsets) {
    double columns[3][MF_MAX_CONTROL_POINTS][3];
    find_columns(simplex, columns);
    mf_polynomial_determinant(simplex->dimension, simplex->order - 1,
                              (const double(*)[MF_MAX_CONTROL_POINTS][3])columns, determinant);
    return;
  }
  determinant->dimension = simplex->dimension;
  determinant->degree = 0;
  determinant->coefficients[0] = corner_determinant(simplex, 0);
}

static double volume_of(const mf_polynomial *determinant) {
  return mf_polynomial_mean(determinant) / (determinant->dimension == 3 ? 6 : 2);
}

double mf_simplex_volume(const mf_simplex *simplex) {
  mf_polynomial determinant;
  find_determinant(simplex, &determinant);
  return volume_of(&determinant);
}

double mf_simplex_size(const mf_simplex *simplex) {
  double size = 0;
  for (int e = 0; e < mf_simplex_edge_count(simplex->dimension); e++)
    size = fmax(size, mf_distance3(simplex->corners[mf_mesh_edges[e][0]],
                                   simplex->corners[mf_mesh_edges[e][1]]));
  return size;
}

mf_soundness mf_simplex_check_margin(const mf_simplex *simplex, double margin) {
  const double size = mf_simplex_size(simplex);
  const double least_height = 1e-13 * size + 8 * DBL_EPSILON * mf_norm3(simplex->corners[0]);
  const double floor = least_height * (simplex->dimension == 3 ? size * size : size);
  mf_polynomial determinant;
  find_determinant(simplex, &determinant);
  if (!(fabs(volume_of(&determinant)) > floor))
    return MF_FLAT;
  const double least = fmax(floor, margin * mf_polynomial_mean(&determinant));
  return mf_polynomial_stays_above(&determinant, least) ? MF_SOUND : MF_INVERTED;
}

mf_soundness mf_simplex_check(const mf_simplex *simplex) {
  return mf_simplex_check_margin(simplex, 0);
}

double mf_simplex_quality(const mf_simplex *simplex) {
  if (mf_simplex_check(simplex) != MF_SOUND)
    return -1;
  double least = corner_determinant(simplex, 0);
  for (int i = 1; simplex->offsets && i <= simplex->dimension; i++)
    least = fmin(least, corner_determinant(simplex, i));
  const double size = mf_simplex_size(simplex);
  return least / (simplex->dimension == 3 ? size * size * size : size * size);
}
