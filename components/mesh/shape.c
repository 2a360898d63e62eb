#include "components/mesh/shape.h"

// clang-format off
static const mf_topology topologies[] = {
    [MF_TRIANGLE] = {"triangle", 2, 3, 3, 3,
        {{0, 1}, {1, 2}, {2, 0}},
        {{0, 1, -1, -1}, {1, 2, -1, -1}, {2, 0, -1, -1}},
        {{0, 0}, {1, 0}, {0, 1}}},
    [MF_QUADRILATERAL] = {"quadrilateral", 2, 4, 4, 4,
        {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
        {{0, 1, -1, -1}, {1, 2, -1, -1}, {2, 3, -1, -1}, {3, 0, -1, -1}},
        {{0, 0}, {1, 0}, {1, 1}, {0, 1}}},
    [MF_TETRAHEDRON] = {"tetrahedron", 3, 4, 6, 4,
        {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
        {{0, 1, 3, -1}, {1, 2, 3, -1}, {0, 3, 2, -1}, {0, 2, 1, -1}},
        {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
    [MF_PYRAMID] = {"pyramid", 3, 5, 8, 5,
        {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {2, 4}, {3, 4}},
        {{0, 1, 4, -1}, {1, 2, 4, -1}, {2, 3, 4, -1}, {0, 4, 3, -1}, {0, 3, 2, 1}},
        {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}}},
    [MF_WEDGE] = {"wedge", 3, 6, 9, 5,
        {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 4}, {2, 5}, {3, 4}, {4, 5}, {5, 3}},
        {{0, 1, 4, 3}, {1, 2, 5, 4}, {0, 3, 5, 2}, {0, 2, 1, -1}, {3, 4, 5, -1}},
        {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}}},
    [MF_HEXAHEDRON] = {"hexahedron", 3, 8, 12, 6,
        {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 5}, {2, 6}, {3, 7},
         {4, 5}, {5, 6}, {6, 7}, {7, 4}},
        {{0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {0, 4, 7, 3}, {0, 3, 2, 1}, {4, 5, 6, 7}},
        {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}},
};
// clang-format on

// Nodes inside a cell or inside a triangular side are passed over: the geometry is quadratic.
static const int node_counts[][6] = {
    [MF_TRIANGLE] = {3, 4, 6, 7},
    [MF_QUADRILATERAL] = {4, 5, 8, 9},
    [MF_TETRAHEDRON] = {4, 8, 10, 11, 14, 15},
    [MF_PYRAMID] = {5, 13, 14, 18},
    [MF_WEDGE] = {6, 15, 16, 18, 20, 21},
    [MF_HEXAHEDRON] = {8, 9, 20, 27},
};

static const struct {
  mf_shape shape;
  int node_count;
  int nodes[MF_MAX_SIDES];
} side_nodes[] = {
    {MF_PYRAMID, 14, {-1, -1, -1, -1, 13}}, {MF_PYRAMID, 18, {-1, -1, -1, -1, 13}},
    {MF_WEDGE, 18, {15, 16, 17, -1, -1}},   {MF_WEDGE, 20, {19, 17, 18, -1, -1}},
    {MF_WEDGE, 21, {20, 18, 19, -1, -1}},   {MF_HEXAHEDRON, 27, {25, 24, 26, 23, 21, 22}},
};

const mf_topology *mf_shape_topology(mf_shape shape) {
  return &topologies[shape];
}

bool mf_shape_supports(mf_shape shape, int node_count) {
  for (int i = 0; i < 6; i++)
    if (node_count > 0 && node_counts[shape][i] == node_count)
      return true;
  return false;
}

int mf_shape_side_node(mf_shape shape, int node_count, int side) {
  for (unsigned i = 0; i < sizeof side_nodes / sizeof *side_nodes; i++)
    if (side_nodes[i].shape == shape && side_nodes[i].node_count == node_count)
      return side_nodes[i].nodes[side];
  return -1;
}

int mf_shape_side_nodes(mf_shape shape, int node_count, int side, int *nodes) {
  const mf_topology *topology = &topologies[shape];
  const int *corners = topology->sides[side], corner_count = corners[3] < 0 ? 3 : 4;
  for (int i = 0; i < corner_count; i++)
    nodes[i] = corners[i];
  if (node_count < topology->corner_count + topology->edge_count)
    return corner_count;
  for (int i = 0; i < corner_count; i++)
    for (int e = 0; e < topology->edge_count; e++) {
      const int *ends = topology->edges[e], a = corners[i], b = corners[(i + 1) % corner_count];
      if ((ends[0] == a && ends[1] == b) || (ends[0] == b && ends[1] == a))
        nodes[corner_count + i] = topology->corner_count + e;
    }
  nodes[2 * corner_count] = mf_shape_side_node(shape, node_count, side);
  return 2 * corner_count + (nodes[2 * corner_count] >= 0);
}

static int row_length(mf_shape shape, int order, int j, int k) {
  const bool triangular = shape == MF_TRIANGLE || shape == MF_TETRAHEDRON || shape == MF_WEDGE;
  const int width = shape == MF_TETRAHEDRON || shape == MF_PYRAMID ? order - k : order;
  return j > width ? 0 : width + 1 - (triangular ? j : 0);
}

int mf_shape_lattice(mf_shape shape, int order, int places[MF_MAX_LATTICE_NODES][3]) {
  int count = 0;
  for (int k = 0; k <= (topologies[shape].dimension == 3 ? order : 0); k++)
    for (int j = 0; j <= order; j++)
      for (int i = 0; i < row_length(shape, order, j, k); i++, count++) {
        places[count][0] = i;
        places[count][1] = j;
        places[count][2] = k;
      }
  return count;
}

int mf_shape_lattice_index(mf_shape shape, int order, const int place[3]) {
  int index = place[0];
  for (int k = 0; k <= place[2]; k++)
    for (int j = 0; j < (k < place[2] ? order + 1 : place[1]); j++)
      index += row_length(shape, order, j, k);
  return index;
}

int mf_shape_side_lattice(mf_shape shape, int order, int side, int *nodes) {
  const int *c = topologies[shape].sides[side], (*corners)[3] = topologies[shape].places;
  const int *origin = corners[c[0]], *along = corners[c[1]],
            *across = corners[c[3] < 0 ? c[2] : c[3]];
  int on_side[MF_MAX_LATTICE_NODES][3], place[3];
  const int count = mf_shape_lattice(c[3] < 0 ? MF_TRIANGLE : MF_QUADRILATERAL, order, on_side);
  for (int n = 0; n < count; n++) {
    for (int k = 0; k < 3; k++)
      place[k] = order * origin[k] + on_side[n][0] * (along[k] - origin[k]) +
                 on_side[n][1] * (across[k] - origin[k]);
    nodes[n] = mf_shape_lattice_index(shape, order, place);
  }
  return count;
}
