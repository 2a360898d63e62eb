// Gmsh lists the corners, then the nodes inside each edge, inside each side and inside the cell.
// The nodes inside a side or a cell are again listed as an element, of a lower order.
#include "io/mesh/gmsh_lattice.h"

// clang-format off
static const struct {
  int edges[12][2];
  int sides[MF_MAX_SIDES][4]; // of a solid
  int shell;                  // the order that is lost with the outer nodes
} layouts[] = {
    [MF_TRIANGLE] = {{{0, 1}, {1, 2}, {2, 0}}, {{0}}, 3},
    [MF_QUADRILATERAL] = {{{0, 1}, {1, 2}, {2, 3}, {3, 0}}, {{0}}, 2},
    [MF_TETRAHEDRON] = {{{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
        {{0, 2, 1, -1}, {0, 1, 3, -1}, {0, 3, 2, -1}, {3, 1, 2, -1}}, 4},
    [MF_PYRAMID] = {{{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}},
        {{0, 1, 4, -1}, {3, 0, 4, -1}, {1, 2, 4, -1}, {2, 3, 4, -1}, {0, 3, 2, 1}}, 3},
    [MF_WEDGE] = {{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
        {{0, 2, 1, -1}, {3, 4, 5, -1}, {0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}}, 3},
    [MF_HEXAHEDRON] = {{{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3}, {2, 6}, {3, 7},
         {4, 5}, {4, 7}, {5, 6}, {6, 7}},
        {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}}, 2},
};
// clang-format on

// Where a part's own lattice lies in the cell's: its first node, and a step along each of its axes.
typedef struct {
  int origin[3], axes[3][3];
} frame;

typedef struct {
  int count;
  int places[MF_MAX_LATTICE_NODES][3];
} listing;

static frame shifted(frame part, int i, int j, int k) {
  for (int a = 0; a < 3; a++)
    part.origin[a] += i * part.axes[0][a] + j * part.axes[1][a] + k * part.axes[2][a];
  return part;
}

static void add_node(listing *list, frame part, int steps) {
  for (int a = 0; a < 3; a++)
    list->places[list->count][a] = part.origin[a] + steps * part.axes[0][a];
  list->count++;
}

// At a corner, with its first two axes towards two others.
static frame corner_frame(mf_shape shape, int order, frame whole, int corner, int next, int last) {
  const int(*places)[3] = mf_shape_topology(shape)->places, *at = places[corner];
  frame part = shifted(whole, order * at[0], order * at[1], order * at[2]);
  for (int axis = 0; axis < 2; axis++)
    for (int a = 0; a < 3; a++) {
      part.axes[axis][a] = 0;
      for (int b = 0; b < 3; b++)
        part.axes[axis][a] += (places[axis ? last : next][b] - at[b]) * whole.axes[b][a];
    }
  return part;
}

static void add_element(listing *list, mf_shape shape, int order, frame whole);

// A line through each node of the inner triangle: its two ends, then the nodes between them.
static void add_inside_of_wedge(listing *list, int order, frame whole) {
  listing triangle = {0};
  add_element(&triangle, MF_TRIANGLE, order - 3, shifted(whole, 1, 1, 0));
  for (int n = 0; n < triangle.count; n++)
    for (int i = 0; i < order - 1; i++) {
      const int *at = triangle.places[n], layer = i == 0 ? 1 : i == 1 ? order - 1 : i;
      add_node(list, (frame){.origin = {at[0], at[1], layer}}, 0);
    }
}

static void add_element(listing *list, mf_shape shape, int order, frame whole) {
  const mf_topology *topology = mf_shape_topology(shape);
  if (order == 0)
    add_node(list, whole, 0);
  if (order <= 0)
    return;
  for (int c = 0; c < topology->corner_count; c++)
    add_node(list, corner_frame(shape, order, whole, c, c, c), 0);
  for (int e = 0; e < topology->edge_count; e++) {
    const int *ends = layouts[shape].edges[e];
    for (int step = 1; step < order; step++)
      add_node(list, corner_frame(shape, order, whole, ends[0], ends[1], ends[1]), step);
  }
  for (int s = 0; topology->dimension == 3 && s < topology->side_count; s++) {
    const int *c = layouts[shape].sides[s];
    const mf_shape kind = c[3] < 0 ? MF_TRIANGLE : MF_QUADRILATERAL;
    const frame side = corner_frame(shape, order, whole, c[0], c[1], c[3] < 0 ? c[2] : c[3]);
    add_element(list, kind, order - layouts[kind].shell, shifted(side, 1, 1, 0));
  }
  if (shape == MF_WEDGE)
    add_inside_of_wedge(list, order, whole);
  else
    add_element(list, shape, order - layouts[shape].shell,
                shifted(whole, 1, 1, topology->dimension == 3));
}

void mf_gmsh_lattice(mf_shape shape, int order, int indices[MF_MAX_LATTICE_NODES]) {
  listing list = {0};
  add_element(&list, shape, order, (frame){.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}});
  for (int n = 0; n < list.count; n++)
    indices[n] = mf_shape_lattice_index(shape, order, list.places[n]);
}
