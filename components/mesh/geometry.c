#include "components/mesh/geometry.h"

#include "components/mesh/simplex.h"
#include "components/mesh/vector.h"

static mf_map map_of(const mf_simplex *simplex, const double barycentric[4]) {
  mf_map map;
  mf_simplex_position(simplex, barycentric, map.position);
  const mf_tangents tangents = mf_simplex_tangents(simplex, barycentric);
  for (int a = 0; a < 3; a++)
    mf_cross3(tangents.columns[(a + 1) % 3], tangents.columns[(a + 2) % 3], map.inverse[a]);
  const double determinant = mf_dot3(tangents.columns[0], map.inverse[0]);
  for (int a = 0; a < 3; a++)
    for (int k = 0; k < 3; k++)
      map.inverse[a][k] /= determinant;
  map.volume = determinant / (simplex->dimension == 3 ? 6 : 2);
  return map;
}

mf_map mf_mesh_map(const mf_mesh *mesh, mf_global element, const double barycentric[4]) {
  const mf_simplex simplex = mf_mesh_simplex(mesh, element);
  return map_of(&simplex, barycentric);
}

// The gradient of a barycentric coordinate points inward and is one over the height.
mf_map mf_mesh_centre(const mf_mesh *mesh, mf_global element) {
  double centre[4] = {0};
  for (int b = 0; b <= mesh->dimension; b++)
    centre[b] = 1.0 / (mesh->dimension + 1);
  return mf_mesh_map(mesh, element, centre);
}

void mf_map_normal(const mf_map *map, int dimension, int side, double normal[3]) {
  normal[0] = normal[1] = normal[2] = 0;
  for (int a = 0; a < dimension; a++)
    mf_add3(normal, dimension * map->volume * ((side == 0) - (side == a + 1)), map->inverse[a]);
}

double mf_mesh_element_volume(const mf_mesh *mesh, mf_global element) {
  const mf_simplex simplex = mf_mesh_simplex(mesh, element);
  return mf_simplex_volume(&simplex);
}

// The side's area if the map were everywhere as it is at coordinates (u, v) of the side.
static double local_area(const mf_simplex *simplex, int side, double u, double v) {
  const double on_side[3] = {1 - u - v, u, v};
  double barycentric[4] = {0}, normal[3];
  for (int i = 0; i < 3; i++)
    barycentric[i + (i >= side)] = on_side[i];
  const mf_map map = map_of(simplex, barycentric);
  mf_map_normal(&map, simplex->dimension, side, normal);
  return mf_norm3(normal);
}

// Gauss's rule of five points is written out so that this call needs no memory and cannot fail.
double mf_mesh_side_area(const mf_mesh *mesh, mf_mesh_side side) {
  static const double points[5] = {0.046910077030668004, 0.23076534494715845, 0.5,
                                   0.76923465505284155, 0.953089922969332};
  static const double weights[5] = {0.11846344252809454, 0.23931433524968324, 64.0 / 225,
                                    0.23931433524968324, 0.11846344252809454};
  const mf_simplex simplex = mf_mesh_simplex(mesh, side.element);
  if (!simplex.offsets)
    return local_area(&simplex, side.side, 0, 0);
  double area = 0;
  for (int i = 0; i < 5; i++) {
    const double u = points[i];
    if (mesh->dimension == 2)
      area += weights[i] * local_area(&simplex, side.side, u, 0);
    else
      for (int j = 0; j < 5; j++)
        area += 2 * (1 - u) * weights[i] * weights[j] *
                local_area(&simplex, side.side, u, (1 - u) * points[j]);
  }
  return area;
}
