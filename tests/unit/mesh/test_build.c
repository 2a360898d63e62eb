// Splitting, geometry and refusals.
#include "components/mesh/box.h"
#include "components/mesh/simplex.h"
#include "components/mesh/vector.h"
#include "tests/unit/mesh/checks.h"

static const lattice kinds[] = {
    {.shape = MF_TRIANGLE, .node_count = 3},      {.shape = MF_TRIANGLE, .node_count = 6},
    {.shape = MF_QUADRILATERAL, .node_count = 4}, {.shape = MF_QUADRILATERAL, .node_count = 8},
    {.shape = MF_QUADRILATERAL, .node_count = 9}, {.shape = MF_PYRAMID, .node_count = 5},
    {.shape = MF_PYRAMID, .node_count = 13},      {.shape = MF_PYRAMID, .node_count = 14},
    {.shape = MF_WEDGE, .node_count = 6},         {.shape = MF_WEDGE, .node_count = 15},
    {.shape = MF_WEDGE, .node_count = 18},        {.shape = MF_HEXAHEDRON, .node_count = 8},
    {.shape = MF_HEXAHEDRON, .node_count = 20},   {.shape = MF_HEXAHEDRON, .node_count = 27},
};
enum { kind_count = sizeof kinds / sizeof *kinds };

// A conforming mesh has no boundary but that of the side sets.
static void assert_conforming(const mf_mesh *mesh) {
  mf_global listed = 0;
  for (int set = 0; set < mesh->side_set_count; set++)
    listed += mesh->side_sets[set].count;
  assert_int_equal(mf_mesh_count_boundary_faces(mesh), listed);
}

static void box_has_its_measures(void **state) {
  (void)state;
  for (int dimension = 2; dimension <= 3; dimension++) {
    const mf_box box = {dimension, {3, 2, 4}, {-1, 0, 2}, {1, 3, 7}};
    const double volume = dimension == 3 ? 30 : 6;
    mf_mesh *mesh;
    mf_error error;
    REQUIRE(mf_mesh_create_box(&box, &mesh, &error) == MF_OK, "%s", error.text);
    assert_sound(mesh);
    assert_conforming(mesh);
    assert_int_equal(mesh->element_count, dimension == 3 ? 144 : 12);
    for (mf_global e = 0; e < mesh->element_count; e++)
      assert_near(mf_mesh_element_volume(mesh, e), volume / mesh->element_count, 1e-14);
    for (int set = 0; set < 2 * dimension; set++) {
      const int k = set / 2;
      mf_global vertices[3];
      mf_mesh_side_vertices(mesh, mesh->side_sets[set].sides[0], vertices);
      assert_near(mesh->vertices[vertices[0]][k], set % 2 ? box.upper[k] : box.lower[k], 0);
      assert_near(area_of(mesh, &mesh->side_sets[set]), volume / (box.upper[k] - box.lower[k]),
                  1e-13);
    }
    mf_mesh_destroy(mesh);
  }
}

// Keeps the cube's sides in their planes, and warps every inner face.
static void swirl(double x[3]) {
  const double from[3] = {x[0], x[1], x[2]};
  for (int k = 0; k < 3; k++)
    x[k] += 0.06 * sin(M_PI * from[k]) * cos(3 * from[(k + 1) % 3] + 2 * from[(k + 2) % 3] + k);
}

static void every_shape_fills_the_cube(void **state) {
  (void)state;
  for (int i = 0; i < kind_count; i++)
    for (uint64_t seed = 1; seed <= 3; seed++) {
      mf_mesh *mesh =
          build(lattice_grid((lattice){kinds[i].shape, kinds[i].node_count, 3, swirl, seed}), NULL);
      assert_conforming(mesh);
      assert_near(volume_of(mesh), 1, 1e-13);
      for (int set = 0; set < mesh->side_set_count; set++)
        assert_near(area_of(mesh, &mesh->side_sets[set]), 1, 1e-12);
      mf_mesh_destroy(mesh);
    }
}

// A quarter of the ring 1 < r < 2, twisted along z so that no side is a cylinder's.
static void ring(double x[3]) {
  const double radius = 1 + x[0], angle = M_PI / 2 * x[1] + 0.3 * x[2];
  x[0] = radius * cos(angle);
  x[1] = radius * sin(angle);
}

static void curvature_is_kept_to_fourth_order(void **state) {
  (void)state;
  for (int i = 0; i < kind_count; i++) {
    const mf_topology *topology = mf_shape_topology(kinds[i].shape);
    if (kinds[i].node_count == topology->corner_count)
      continue;
    double errors[2];
    for (int level = 0; level < 2; level++) {
      mf_mesh *mesh = build(
          lattice_grid((lattice){kinds[i].shape, kinds[i].node_count, 2 << level, ring, 0}), NULL);
      errors[level] =
          fabs(volume_of(mesh) - 3 * M_PI / 4) + fabs(area_of(mesh, &mesh->side_sets[1]) - M_PI);
      mf_mesh_destroy(mesh);
    }
    REQUIRE(errors[1] < errors[0] / 14 && errors[1] < 2e-3, "%s of %d nodes: %g, then %g",
            topology->name, kinds[i].node_count, errors[0], errors[1]);
  }
}

static void boundary_layer(double x[3]) {
  x[0] *= 1e-4;
  ring(x);
}

static void thin_curved_cells_stay_valid(void **state) {
  (void)state;
  mf_mesh_destroy(build(lattice_grid((lattice){MF_QUADRILATERAL, 9, 16, boundary_layer, 1}), NULL));
}

static void single_precision_trapezium(double x[3]) {
  const double from[3] = {x[0], x[1], x[2]};
  for (int k = 0; k < 3; k++)
    x[k] = (float)(100.1 + from[k] * (1.3 + 0.4 * from[(k + 1) % 3]));
}

static void round_off_is_no_curvature(void **state) {
  (void)state;
  mf_grid grid = lattice_grid((lattice){MF_HEXAHEDRON, 27, 3, single_precision_trapezium, 1});
  grid.precision = 0x1p-23;
  mf_mesh *mesh = build(grid, NULL);
  assert_int_equal(mesh->curve_count, 0);
  mf_mesh_destroy(mesh);
}

static void first_order_cells_follow_curved_neighbours(void **state) {
  (void)state;
  mf_grid grid = lattice_grid((lattice){MF_HEXAHEDRON, 27, 3, swirl, 2});
  for (mf_global c = 0; c < grid.cell_count; c += 2)
    grid.cells[c].node_count = 8;
  mf_mesh *mesh = build(grid, NULL);
  assert_near(volume_of(mesh), 1, 1e-13);
  mf_mesh_destroy(mesh);
}

static mf_grid one_cell(mf_shape shape, int count, const double (*points)[3]) {
  mf_grid grid = {0};
  mf_global nodes[MF_MAX_CELL_NODES];
  mf_grid_label(&grid, &grid.blocks, 1, "");
  for (int i = 0; i < count; i++) {
    nodes[i] = i;
    mf_grid_add_node(&grid, points[i]);
  }
  mf_grid_add_cell(&grid, (mf_grid_cell){.id = 4711, .shape = shape, .node_count = count}, nodes);
  return grid;
}

static void collapsed_hexahedra_are_split(void **state) {
  (void)state;
  static const struct {
    int nodes[8];
    double volume;
  } cases[] = {{{0, 1, 2, 2, 4, 5, 6, 6}, 1.0 / 2},
               {{0, 1, 2, 3, 4, 4, 4, 4}, 1.0 / 3},
               {{0, 1, 2, 2, 4, 4, 4, 4}, 1.0 / 6}};
  for (int i = 0; i < 3; i++) {
    mf_grid grid = lattice_grid((lattice){MF_HEXAHEDRON, 8, 1, NULL, 0});
    grid.facet_count = 0;
    for (int n = 0; n < 8; n++)
      grid.connectivity[n] = cases[i].nodes[n];
    mf_mesh *mesh = build(grid, NULL);
    assert_near(volume_of(mesh), cases[i].volume, 1e-15);
    mf_mesh_destroy(mesh);
  }
}

static double least_corner_determinant(const mf_grid *grid) {
  double least = INFINITY;
  for (mf_global at = 0; at < grid->connectivity_count; at++) {
    const int i = (int)(at % 8);
    const mf_global *nodes = grid->connectivity + at - i;
    const int neighbours[3] = {i / 4 * 4 + (i + 1) % 4, i / 4 * 4 + (i + 3) % 4, i ^ 4};
    double edges[3][3];
    for (int n = 0; n < 9; n++)
      edges[n / 3][n % 3] =
          grid->nodes[nodes[neighbours[n / 3]]][n % 3] - grid->nodes[nodes[i]][n % 3];
    least = fmin(least, (i < 4 ? 1 : -1) * mf_determinant3(edges[0], edges[1], edges[2]));
  }
  return least;
}

// Inner nodes go as far as they can while every corner keeps a positive Jacobian.
static void badly_distorted_hexahedra_are_split(void **state) {
  (void)state;
  const int n = 6;
  for (uint64_t trial = 1; trial <= 5; trial++) {
    mf_grid grid = lattice_grid((lattice){MF_HEXAHEDRON, 8, n, NULL, 0});
    uint64_t seed = trial;
    for (mf_global i = 0; i < 3 * grid.node_count; i++) {
      double *x = &grid.nodes[i / 3][i % 3];
      const double before = *x;
      *x += before > 0 && before < 1 ? 0.9 / n * (random_number(&seed) - 0.5) : 0;
      if (least_corner_determinant(&grid) < 0.02 / (n * n * n))
        *x = before;
    }
    mf_mesh *mesh = build(grid, NULL);
    assert_conforming(mesh);
    assert_near(volume_of(mesh), 1, 1e-13);
    mf_mesh_destroy(mesh);
  }
}

static void order_survives_rotation_and_scaling(void **state) {
  (void)state;
  const double corners[4][3] = {{0, 0, 0}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}}; // all lines tie
  mf_mesh *reference = build(one_cell(MF_TETRAHEDRON, 4, corners), NULL);
  for (int turn = 1; turn < 30; turn++) {
    mf_grid grid = one_cell(MF_TETRAHEDRON, 4, corners);
    for (int n = 0; n < 4; n++) {
      grid.nodes[n][0] = 7 + cos(turn) * corners[n][0] - sin(turn) * corners[n][1];
      grid.nodes[n][1] = sin(turn) * corners[n][0] + cos(turn) * corners[n][1];
    }
    mf_mesh *mesh = build(grid, &(mf_mesh_options){.scale = pow(3, turn - 15)});
    assert_memory_equal(mesh->elements[0].vertices, reference->elements[0].vertices,
                        sizeof(mf_global[4]));
    assert_true(mf_mesh_fingerprint(mesh) != mf_mesh_fingerprint(reference));
    mf_mesh_destroy(mesh);
  }
  mf_mesh_destroy(reference);
}

static void assert_refused(mf_grid grid, const char *id, const char *cause) {
  mf_mesh *mesh;
  mf_error error;
  assert_int_equal(mf_mesh_build(&grid, NULL, &mesh, NULL, &error), MF_BAD_INPUT);
  assert_null(mesh);
  assert_mentions(&error, id);
  assert_mentions(&error, cause);
  mf_grid_clear(&grid);
}

static void faults_name_the_element(void **state) {
  (void)state;
  const double corners[4][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  mf_grid grid = one_cell(MF_TETRAHEDRON, 4, corners);
  grid.nodes[2][1] = NAN;
  assert_refused(grid, "4711", "NaN");
  grid = one_cell(MF_TETRAHEDRON, 4, corners);
  grid.connectivity[1] = 4;
  assert_refused(grid, "4711", "out of range");
  assert_refused(one_cell(MF_TETRAHEDRON, 4,
                          (const double[][3]){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0.1, 0.2, 0.7}}),
                 "4711", "flat");
  assert_refused(one_cell(MF_TRIANGLE, 3, corners + 1), "4711", "plane");

  for (int extra = 1; extra <= 2; extra++) {
    grid = one_cell(MF_TETRAHEDRON, 4, corners);
    for (int i = extra; i > 0; i--) {
      mf_grid_add_node(&grid, (double[3]){0.2, 0.2, i == 1 ? 2 : -1});
      mf_grid_add_cell(&grid,
                       (mf_grid_cell){.id = 90 + i, .shape = MF_TETRAHEDRON, .node_count = 4},
                       (mf_global[4]){0, 1, 2, grid.node_count - 1});
    }
    assert_refused(grid, "91", extra == 2 ? "three elements" : "overlap");
  }
}

static double least_sampled_determinant(const mf_simplex *simplex, int n) {
  double least = INFINITY;
  for (int i = 0; i <= n; i++)
    for (int j = 0; i + j <= n; j++)
      for (int k = 0; k <= (simplex->dimension == 3 ? n - i - j : 0); k++) {
        const double at[4] = {1.0 * (n - i - j - k) / n, 1.0 * i / n, 1.0 * j / n, 1.0 * k / n};
        const mf_tangents map = mf_simplex_tangents(simplex, at);
        least = fmin(least, mf_determinant3(map.columns[0], map.columns[1], map.columns[2]));
      }
  return least;
}

static void judge_random_simplices(int dimension, int order) {
  uint64_t seed = 1;
  int hidden = 0, sound = 0;
  mf_powers powers[MF_MAX_CONTROL_POINTS];
  const int count = mf_bernstein_list(dimension, order, powers);
  for (int trial = 0; trial < 20000 && (hidden < 3 || sound < 50); trial++) {
    double offsets[MF_MAX_CONTROL_POINTS][3] = {{0}};
    const double size = (1 + 2 * random_number(&seed)) / order;
    for (int i = 0; i < count; i++)
      for (int k = 0; k < dimension && mf_powers_support(powers[i]) > 1; k++)
        offsets[i][k] = size * (random_number(&seed) - 0.5);
    const mf_simplex simplex = {dimension,
                                order,
                                {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                                (const double(*)[3])offsets};
    if (least_sampled_determinant(&simplex, 1) <= 0 || least_sampled_determinant(&simplex, 2) <= 0)
      continue;
    const double least = least_sampled_determinant(&simplex, 24);
    if (fabs(least) > 0.02)
      assert_int_equal(mf_simplex_check(&simplex), least > 0 ? MF_SOUND : MF_INVERTED);
    hidden += least < -0.02;
    sound += least > 0.02;
  }
  REQUIRE(hidden > 0 && sound > 0, "%d and %d at order %d", hidden, sound, order);
}

static void inversion_is_found_between_the_nodes(void **state) {
  (void)state;
  for (int order = 2; order <= MF_MAX_GEOMETRY_ORDER; order++)
    for (int dimension = order == 2 ? 3 : 2; dimension <= 3; dimension++)
      judge_random_simplices(dimension, order);
}

// A sector of a disc, thin or not, as one cell that is collapsed at the centre.
static void collapsed_lattices_keep_their_shape(void **state) {
  (void)state;
  for (int i = 0; i < 12; i++) {
    const int order = 2 + i % 3, solid = i / 3 % 2;
    const double angle = i < 6 ? 0.5 : 1e-3;
    const mf_grid_cell cell = {.shape = solid ? MF_HEXAHEDRON : MF_QUADRILATERAL, .order = order};
    mf_grid grid = {0};
    mf_global nodes[MF_MAX_LATTICE_NODES];
    int places[MF_MAX_LATTICE_NODES][3];
    mf_grid_label(&grid, &grid.blocks, 1, "");
    for (int n = 0, count = mf_shape_lattice(cell.shape, order, places); n < count; n++) {
      const double r = (double)places[n][0] / order, turned = angle * places[n][1] / order;
      mf_grid_add_node(&grid,
                       (double[3]){r * cos(turned), r * sin(turned), (double)places[n][2] / order});
      nodes[n] = r == 0 ? n - places[n][1] * (order + 1) : n;
    }
    mf_grid_add_lattice_cell(&grid, cell, nodes);
    mf_mesh *mesh = build(grid, NULL);
    assert_int_equal(mesh->element_count, solid ? 3 : 1);
    assert_near(volume_of(mesh) / (angle / 2), 1, pow(0.5, order == 4 ? 6 : 4) / 400);
    mf_mesh_destroy(mesh);
  }
}

static void points_are_located(void **state) {
  (void)state;
  for (int i = 0; i < kind_count; i++) {
    mf_mesh *mesh =
        build(lattice_grid((lattice){kinds[i].shape, kinds[i].node_count, 4, ring, 1}), NULL);
    const bool curved = mesh->curve_count > 0;
    uint64_t seed = 9;
    for (int trial = 0; trial < 12; trial++) {
      const double across =
          (double[]){0.1 + 0.8 * random_number(&seed), 1, curved ? 1.02 : 1.2}[trial % 3];
      double x[3] = {across, 0.1 + 0.8 * random_number(&seed),
                     (mesh->dimension - 2) * random_number(&seed)};
      ring(x);
      mf_global element;
      double barycentric[4];
      assert_int_equal(mf_mesh_locate(mesh, x, &element, barycentric), across <= 1);
      if (across <= 1)
        assert_near(mf_distance3(mf_mesh_map(mesh, element, barycentric).position, x), 0,
                    across < 1 ? 1e-12
                    : curved   ? 2e-3
                               : 0.06);
    }
    mf_mesh_destroy(mesh);
  }
}

static void flat_walls_are_sharp_and_the_lowest_element_wins(void **state) {
  (void)state;
  mf_mesh *mesh = build(lattice_grid((lattice){MF_HEXAHEDRON, 8, 2, NULL, 0}), NULL);
  mf_global element;
  double barycentric[4];
  assert_true(mf_mesh_locate(mesh, (double[3]){0.5, 0.5, 0.5}, &element, barycentric));
  assert_int_equal(element, 0);
  assert_true(mf_mesh_locate(mesh, (double[3]){1, 1, 1}, &element, barycentric));
  assert_false(mf_mesh_locate(mesh, (double[3]){1.0001, 0.3, 0.4}, &element, barycentric));
  assert_false(mf_mesh_locate(mesh, (double[3]){NAN, 0.3, 0.4}, &element, barycentric));
  mf_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(box_has_its_measures),
      cmocka_unit_test(every_shape_fills_the_cube),
      cmocka_unit_test(curvature_is_kept_to_fourth_order),
      cmocka_unit_test(thin_curved_cells_stay_valid),
      cmocka_unit_test(round_off_is_no_curvature),
      cmocka_unit_test(first_order_cells_follow_curved_neighbours),
      cmocka_unit_test(collapsed_hexahedra_are_split),
      cmocka_unit_test(badly_distorted_hexahedra_are_split),
      cmocka_unit_test(order_survives_rotation_and_scaling),
      cmocka_unit_test(faults_name_the_element),
      cmocka_unit_test(inversion_is_found_between_the_nodes),
      cmocka_unit_test(collapsed_lattices_keep_their_shape),
      cmocka_unit_test(points_are_located),
      cmocka_unit_test(flat_walls_are_sharp_and_the_lowest_element_wins),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
