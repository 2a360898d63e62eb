#include "tests/unit/mesh/lattices.h"

#include "components/mesh/table.h"

// Points lie on a lattice of four steps to a cube, which has the middles of a pyramid's edges.
enum { steps = 4 };

typedef struct {
  int at[3];
} point;

typedef struct {
  lattice layout;
  mf_grid grid;
  mf_table nodes;
  uint64_t state;
} builder;

double random_number(uint64_t *state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return (double)(*state >> 11) / 9007199254740992.0;
}

static mf_global node_at(builder *to, point p) {
  const mf_global node = *(mf_global *)mf_table_insert(
      &to->nodes, (mf_key){{p.at[0], p.at[1], p.at[2]}}, &to->grid.node_count);
  if (node == to->grid.node_count) {
    double x[3];
    for (int k = 0; k < 3; k++)
      x[k] = (double)p.at[k] / (steps * to->layout.cells);
    if (to->layout.map)
      to->layout.map(x);
    mf_grid_add_node(&to->grid, x);
  }
  return node;
}

static point mean(const point *points, const int *which, int count) {
  point sum = {{0}};
  for (int k = 0; k < 3; k++) {
    for (int i = 0; i < count; i++)
      sum.at[k] += points[which[i]].at[k];
    sum.at[k] /= count;
  }
  return sum;
}

static void add_outer_sides(builder *to, const mf_topology *topology, const point *corners) {
  for (int s = 0; s < topology->side_count; s++)
    for (int set = 0; set < 2 * topology->dimension; set++) {
      bool on_it = true;
      for (int i = 0; i < 4 && topology->sides[s][i] >= 0; i++)
        on_it &= corners[topology->sides[s][i]].at[set / 2] == set % 2 * steps * to->layout.cells;
      mf_grid_facet facet = mf_grid_side(&to->grid, to->grid.cell_count - 1, s);
      facet.set = set;
      if (on_it)
        mf_grid_add_facet(&to->grid, facet);
    }
}

static void add_cell(builder *to, const point *cube, const int *which) {
  const mf_topology *topology = mf_shape_topology(to->layout.shape);
  point points[MF_MAX_CELL_NODES];
  for (int i = 0; i < MF_MAX_CELL_NODES; i++)
    points[i] = cube[i < topology->corner_count ? which[i] : 8];
  for (int e = 0; e < topology->edge_count; e++)
    points[topology->corner_count + e] = mean(points, topology->edges[e], 2);
  for (int s = 0; s < topology->side_count; s++)
    if (mf_shape_side_node(to->layout.shape, to->layout.node_count, s) >= 0)
      points[mf_shape_side_node(to->layout.shape, to->layout.node_count, s)] =
          mean(points, topology->sides[s], 4);
  mf_global nodes[MF_MAX_CELL_NODES];
  for (int i = 0; i < to->layout.node_count; i++)
    nodes[i] = node_at(to, points[i]);
  const mf_grid_cell cell = {.id = 1001 + to->grid.cell_count,
                             .shape = to->layout.shape,
                             .node_count = to->layout.node_count};
  mf_grid_add_cell(&to->grid, cell, nodes);
  add_outer_sides(to, topology, points);
}

static void add_cube(builder *to, point origin) {
  static const struct {
    int count, corners[6][8];
  } fillings[] = {
      [MF_TRIANGLE] = {2, {{0, 1, 2}, {0, 2, 3}}},
      [MF_QUADRILATERAL] = {1, {{0, 1, 2, 3}}},
      [MF_PYRAMID] = {6,
                      {{0, 4, 5, 1, 8},
                       {1, 5, 6, 2, 8},
                       {2, 6, 7, 3, 8},
                       {0, 3, 7, 4, 8},
                       {0, 1, 2, 3, 8},
                       {4, 7, 6, 5, 8}}},
      [MF_WEDGE] = {2, {{0, 1, 2, 4, 5, 6}, {0, 2, 3, 4, 6, 7}}},
      [MF_HEXAHEDRON] = {1, {{0, 1, 2, 3, 4, 5, 6, 7}}},
  };
  const int dimension = mf_shape_topology(to->layout.shape)->dimension;
  // Mirror images are left-handed. Wedges must keep the diagonal that they share with the next.
  int flips[3] = {0};
  for (int k = to->layout.shape == MF_WEDGE ? 2 : 0; to->layout.seed && k < dimension; k++)
    flips[k] = random_number(&to->state) < 0.5;
  point cube[9] = {{{0}}};
  for (int k = 0; k < dimension; k++) {
    for (int i = 0; i < 8; i++)
      cube[i].at[k] =
          origin.at[k] + steps * (((int[3]){(i + 1) / 2, i / 2, i / 4}[k] + flips[k]) % 2);
    cube[8].at[k] = origin.at[k] + steps / 2;
  }
  for (int i = 0; i < fillings[to->layout.shape].count; i++)
    add_cell(to, cube, fillings[to->layout.shape].corners[i]);
}

mf_grid lattice_grid(lattice layout) {
  static const char *const names[6] = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
  const int dimension = mf_shape_topology(layout.shape)->dimension;
  builder to = {.layout = layout, .nodes.value_size = sizeof(mf_global), .state = layout.seed};
  mf_grid_label(&to.grid, &to.grid.blocks, 1, "fluid");
  for (int set = 0; set < 2 * dimension; set++)
    mf_grid_label(&to.grid, &to.grid.side_sets, set + 1, names[set]);
  const int n = layout.cells, count = dimension == 3 ? n * n * n : n * n;
  for (int i = 0; layout.seed && i < 4 * count; i++) {
    point p = {{0}};
    for (int k = 0; k < dimension; k++)
      p.at[k] = steps * (int)(random_number(&to.state) * (n + 1));
    node_at(&to, p);
  }
  for (int i = 0; i < count; i++)
    add_cube(&to, (point){{steps * (i % n), steps * (i / n % n), steps * (i / n / n)}});
  mf_table_clear(&to.nodes);
  return to.grid;
}
