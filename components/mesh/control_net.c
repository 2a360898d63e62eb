#include "components/mesh/control_net.h"

#include "components/mesh/vector.h"

static const double short_part = 0.5;

// Fills lengths[edge], and returns the largest.
static double measure_edges(const mf_mesh *mesh, const mf_global *vertices, int dimension,
                            double lengths[6]) {
  double size = 0;
  for (int e = 0; e < mf_simplex_edge_count(dimension); e++) {
    lengths[e] = mf_distance3(mesh->vertices[vertices[mf_mesh_edges[e][0]]],
                              mesh->vertices[vertices[mf_mesh_edges[e][1]]]);
    size = fmax(size, lengths[e]);
  }
  return size;
}

bool mf_simplex_is_thin(const mf_mesh *mesh, const mf_global *vertices, int count) {
  double lengths[6];
  const double size = measure_edges(mesh, vertices, count - 1, lengths);
  for (int e = 0; e < mf_simplex_edge_count(count - 1); e++)
    if (lengths[e] < short_part * size)
      return true;
  return false;
}

// The length, area or volume of the simplex of the corners other than `without`.
static double content(const mf_mesh *mesh, const mf_global *vertices, int count, int without) {
  double edges[3][3] = {{0}}, normal[3];
  const int first = without == 0;
  int dimension = 0;
  for (int b = first + 1; b < count; b++)
    if (b != without)
      mf_subtract3(mesh->vertices[vertices[b]], mesh->vertices[vertices[first]],
                   edges[dimension++]);
  mf_cross3(edges[0], edges[1], normal);
  return dimension == 1   ? mf_norm3(edges[0])
         : dimension == 2 ? mf_norm3(normal) / 2
                          : fabs(mf_dot3(normal, edges[2])) / 6;
}

static void link_points(mf_control_net *net, const mf_mesh *mesh, const mf_global *vertices,
                        int dimension) {
  mf_powers lower[MF_MAX_CONTROL_POINTS];
  const int count = mf_bernstein_list(dimension, mesh->order - 1, lower);
  double lengths[6], heights[4];
  net->size = measure_edges(mesh, vertices, dimension, lengths);
  net->volume = content(mesh, vertices, dimension + 1, -1);
  net->link_count = 0;
  for (int b = 0; b <= dimension; b++)
    heights[b] = dimension * net->volume / content(mesh, vertices, dimension + 1, b);
  for (int e = 0; e < mf_simplex_edge_count(dimension); e++) {
    const int a = mf_mesh_edges[e][0], b = mf_mesh_edges[e][1];
    for (int i = 0; i < count; i++)
      net->links[net->link_count++] =
          (mf_control_link){{mf_bernstein_index(dimension, mf_powers_add(lower[i], a, 1)),
                             mf_bernstein_index(dimension, mf_powers_add(lower[i], b, 1))},
                            lengths[e] < short_part * net->size,
                            lengths[e] / mesh->order,
                            fmax(heights[a], heights[b]) / mesh->order};
  }
}

void mf_control_net_of_element(mf_control_net *net, const mf_mesh *mesh, mf_global element) {
  net->point_count = mf_bernstein_list(mesh->dimension, mesh->order, net->powers);
  for (int i = 0; i < net->point_count; i++)
    net->points[i] = mf_mesh_control_point(mesh, element, net->powers[i]);
  link_points(net, mesh, mesh->elements[element].vertices, mesh->dimension);
}

void mf_control_net_of_triangle(mf_control_net *net, const mf_mesh *mesh,
                                const mf_global vertices[3]) {
  net->point_count = mf_bernstein_list(2, mesh->order, net->powers);
  for (int i = 0; i < net->point_count; i++)
    net->points[i] = mf_control_point(vertices, net->powers[i]);
  link_points(net, mesh, vertices, 2);
}
