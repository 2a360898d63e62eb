#include "components/mesh/mesh.h"

#include <math.h>

#include "components/mesh/simplex.h"

const int mf_mesh_edges[6][2] = {{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}};

void mf_mesh_destroy(mf_mesh *mesh) {
  if (mesh)
    mf_pool_clear(&mesh->pool);
}

void mf_mesh_side_vertices(const mf_mesh *mesh, mf_mesh_side side, mf_global vertices[3]) {
  const mf_global *all = mesh->elements[side.element].vertices;
  for (int i = 0; i < 3; i++)
    vertices[i] = i < mesh->dimension ? all[i + (i >= side.side)] : -1;
}

mf_mesh_side mf_mesh_other_side(const mf_mesh *mesh, mf_mesh_side side) {
  const mf_mesh_face *face = &mesh->faces[mf_mesh_face_of(mesh, side)];
  const bool is_first = face->elements[0] == side.element && face->sides[0] == side.side;
  return (mf_mesh_side){face->elements[is_first], face->sides[is_first]};
}

const mf_rotation *mf_mesh_side_rotation(const mf_mesh *mesh, mf_mesh_side side) {
  const mf_mesh_face *face = &mesh->faces[mf_mesh_face_of(mesh, side)];
  return face->elements[1] == side.element && face->sides[1] == side.side ? face->rotation : NULL;
}

mf_global mf_mesh_count_boundary_faces(const mf_mesh *mesh) {
  mf_global count = 0;
  for (mf_global f = 0; f < mesh->face_count; f++)
    count += mesh->faces[f].elements[1] < 0;
  return count;
}

bool mf_mesh_is_boundary(const mf_mesh *mesh, mf_mesh_side side) {
  return mesh->faces[mf_mesh_face_of(mesh, side)].elements[1] < 0;
}

// The mixing step of SplitMix64.
static uint64_t mix(uint64_t hash, int64_t value) {
  hash += (uint64_t)value + 0x9e3779b97f4a7c15;
  hash = (hash ^ (hash >> 30)) * 0xbf58476d1ce4e5b9;
  hash = (hash ^ (hash >> 27)) * 0x94d049bb133111eb;
  return hash ^ (hash >> 31);
}

static uint64_t mix_point(uint64_t hash, const double point[3], double unit) {
  for (int k = 0; k < 3; k++)
    hash = mix(hash, llround(point[k] / unit));
  return hash;
}

// Checkpoints know a quadratic element by the middles of six edges, of which a triangle has three.
static uint64_t mix_curved(uint64_t hash, const mf_simplex *simplex, double unit) {
  for (int i = 0; simplex->order > 2 && i < mf_bernstein_count(simplex->dimension, simplex->order);
       i++)
    hash = mix_point(hash, simplex->offsets[i], unit);
  for (int e = 0; simplex->order == 2 && e < 6; e++) {
    double barycentric[4] = {0}, middle[3] = {0};
    barycentric[mf_mesh_edges[e][0]] = barycentric[mf_mesh_edges[e][1]] = 0.5;
    if (e < mf_simplex_edge_count(simplex->dimension))
      mf_simplex_position(simplex, barycentric, middle);
    hash = mix_point(hash, middle, unit);
  }
  return hash;
}

// Coordinates count to 30 bits of the largest, so that another compiler's round-off does not.
uint64_t mf_mesh_fingerprint(const mf_mesh *mesh) {
  double largest = 0;
  for (mf_global v = 0; v < mesh->vertex_count; v++)
    for (int k = 0; k < 3; k++)
      largest = fmax(largest, fabs(mesh->vertices[v][k]));
  const int exponent = ilogb(1.1 * largest); // a power of two is a likely value, so not the border
  const double unit = ldexp(1, exponent - 30);

  uint64_t hash = mix(mix(mesh->dimension, exponent), mesh->element_count);
  for (mf_global e = 0; e < mesh->element_count; e++) {
    const mf_mesh_element *element = &mesh->elements[e];
    for (int i = 0; i <= mesh->dimension; i++)
      hash = mix(mix_point(hash, mesh->vertices[element->vertices[i]], unit), element->faces[i]);
    const mf_simplex simplex = mf_mesh_simplex(mesh, e);
    if (simplex.offsets)
      hash = mix_curved(hash, &simplex, unit);
  }
  return hash;
}
