// Periodic sides, and sets and blocks by name.
#include "components/mesh/periodic.h"
#include "components/mesh/sets.h"
#include "tests/unit/mesh/checks.h"

static const char *const all_pairs[] = {"xmin", "xmax", "ymax", "ymin", "zmin", "zmax"};

static const mf_side_set *find(const mf_mesh *mesh, const char *query) {
  const mf_side_set *set;
  mf_error error;
  REQUIRE(mf_mesh_find_side_set(mesh, query, &set, &error) == MF_OK, "%s", error.text);
  return set;
}

static mf_status join(mf_mesh *mesh, const char *first, const char *second, mf_error *error) {
  return mf_mesh_join_periodic(mesh, find(mesh, first), find(mesh, second), error);
}

static void assert_closes(mf_mesh *mesh) {
  mf_error error;
  for (int k = 0; k < 3 && k < mesh->dimension; k++)
    REQUIRE(join(mesh, all_pairs[2 * k], all_pairs[2 * k + 1], &error) == MF_OK, "%s", error.text);
  assert_int_equal(2 * mesh->face_count, (mesh->dimension + 1) * mesh->element_count);
  assert_sound(mesh);
}

// Periodic, with wavy sides and translations along no axis.
static void waves(double x[3]) {
  const double from[3] = {x[0], x[1], x[2]};
  x[0] += 0.3 * from[1] - 0.2 * from[2] + 0.03 * sin(2 * M_PI * (from[1] + from[2]));
  x[1] += -0.4 * from[0] + 0.03 * cos(2 * M_PI * from[0]);
}

static void any_shape_closes_with_few_cells(void **state) {
  (void)state;
  static const int kinds[][2] = {{MF_TRIANGLE, 6},   {MF_QUADRILATERAL, 4}, {MF_QUADRILATERAL, 9},
                                 {MF_PYRAMID, 5},    {MF_WEDGE, 6},         {MF_WEDGE, 18},
                                 {MF_HEXAHEDRON, 8}, {MF_HEXAHEDRON, 27}};
  for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
    for (int cells = 1; cells <= 3; cells++) {
      mf_mesh *mesh =
          build(lattice_grid((lattice){kinds[i][0], kinds[i][1], cells, waves, 7}), NULL);
      const uint64_t open = mf_mesh_fingerprint(mesh);
      assert_closes(mesh);
      assert_true(mf_mesh_fingerprint(mesh) != open);
      mf_mesh_destroy(mesh);
    }
}

// Turns the cube so that the edges along y are level in the height that chooses the diagonals.
static void level(double x[3]) {
  const double from[3] = {x[0], x[1], x[2]};
  x[0] = 0.7548776662466927 * from[0] - 0.5698402909980532 * from[1];
  x[1] = 0.5698402909980532 * from[0] + 0.7548776662466927 * from[1];
}

static void loose_sides_are_made_exact(void **state) {
  (void)state;
  for (int node_count = 8; node_count <= 27; node_count += 19) {
    mf_grid grid = lattice_grid((lattice){MF_HEXAHEDRON, node_count, 4, level, 3});
    uint64_t seed = 11;
    for (mf_global i = 0; i < 3 * grid.node_count; i++)
      grid.nodes[i / 3][i % 3] += 2e-4 * (random_number(&seed) - 0.5);
    mf_mesh *mesh =
        build(grid, &(mf_mesh_options){.periodic_pair_count = 3, .periodic = all_pairs});
    assert_closes(mesh);
    mf_mesh_destroy(mesh);
  }
}

static void a_mismatch_names_both_sides_and_the_point(void **state) {
  (void)state;
  mf_grid grid = lattice_grid((lattice){MF_HEXAHEDRON, 8, 4, NULL, 0});
  for (mf_global n = 0; n < grid.node_count; n++)
    if (grid.nodes[n][0] == 1 && grid.nodes[n][1] == 0.5 && grid.nodes[n][2] == 0.25)
      grid.nodes[n][1] = 0.53;
  mf_mesh *mesh = build(grid, NULL);
  mf_error error;
  assert_int_equal(join(mesh, "xmin", "xmax", &error), MF_BAD_INPUT);
  assert_mentions(&error, "\"xmin\" (id 1) and \"xmax\" (id 2)");
  assert_mentions(&error, "(1, 0.53, 0.25)");
  assert_int_equal(join(mesh, "ymin", "zmax", &error), MF_BAD_INPUT);
  assert_int_equal(join(mesh, "ymin", "ymin", &error), MF_BAD_INPUT);
  assert_mentions(&error, "both sets");
  assert_int_equal(join(mesh, "ymin", "ymax", &error), MF_OK);
  assert_int_equal(join(mesh, "ymin", "ymax", &error), MF_BAD_INPUT);
  assert_mentions(&error, "periodic already");
  mf_mesh_destroy(mesh);
}

static void assert_not_found(const mf_mesh *mesh, const char *query, const char *words) {
  const mf_side_set *set;
  mf_error error;
  assert_int_equal(mf_mesh_find_side_set(mesh, query, &set, &error), MF_BAD_INPUT);
  assert_mentions(&error, words);
}

static void names_match_unless_ambiguous(void **state) {
  (void)state;
  static const char *const names[6] = {"Inlet", "wall", "WALL", " Entrée É ", "1", ""};
  mf_grid grid = lattice_grid((lattice){MF_HEXAHEDRON, 8, 1, NULL, 0});
  for (int set = 0; set < 6; set++)
    grid.side_sets.items[set].name = names[set];
  mf_mesh *mesh = build(grid, NULL);
  assert_int_equal(find(mesh, " inLET ")->id, 1);
  assert_int_equal(find(mesh, "wall")->id, 2);
  assert_int_equal(find(mesh, "WALL ")->id, 3);
  assert_int_equal(find(mesh, "entrÉe é")->id, 4);
  assert_int_equal(find(mesh, "6")->id, 6);
  assert_int_equal(find(mesh, "id:1")->id, 1);
  assert_not_found(mesh, "Wall", "ambiguous");
  assert_not_found(mesh, "1", "id:5");
  assert_not_found(mesh, "inlte", "did you mean \"Inlet\"");
  assert_not_found(mesh, "", "\"wall\" (id 2)");
  mf_mesh_destroy(mesh);
}

static void node_sets_are_boundaries(void **state) {
  (void)state;
  mf_grid grid = lattice_grid((lattice){MF_HEXAHEDRON, 8, 2, NULL, 0});
  grid.facet_count = 0;
  const int clashing = mf_grid_label(&grid, &grid.node_sets, 1, "");
  const int lid = mf_grid_label(&grid, &grid.node_sets, 20, "lid");
  for (mf_global n = 0; n < grid.node_count; n++) {
    if (grid.nodes[n][0] == 0 || grid.nodes[n][1] == 0) // has three corners of a side on the lid
      mf_grid_add_member(&grid, (mf_grid_member){clashing, n});
    if (grid.nodes[n][2] == 1)
      mf_grid_add_member(&grid, (mf_grid_member){lid, n});
  }
  mf_mesh *mesh = build(grid, NULL);
  assert_int_equal(mesh->side_set_count, 7);
  assert_near(area_of(mesh, find(mesh, "Lid")), 1, 1e-14);
  assert_near(area_of(mesh, find(mesh, "nodeset:1")), 2, 1e-14);
  assert_string_equal(find(mesh, "1")->name, "xmin");
  mf_mesh_destroy(mesh);
}

static bool is_at_x(void *x, const mf_face_points *face) {
  return face->centre[0] == *(double *)x;
}

static void a_filter_makes_a_side_set(void **state) {
  (void)state;
  mf_mesh *mesh = build(lattice_grid((lattice){MF_HEXAHEDRON, 8, 3, NULL, 0}),
                        &(mf_mesh_options){.scale = 0.1});
  const mf_side_set *earlier = find(mesh, "xmax"), *added;
  mf_error error;
  REQUIRE(mf_mesh_add_side_set(mesh, "end", (mf_face_filter){is_at_x, &(double){0.1}}, &added,
                               &error) == MF_OK,
          "%s", error.text);
  assert_int_equal(added->count, earlier->count);
  assert_int_equal(find(mesh, "end")->id, 7);
  assert_int_equal(join(mesh, "xmin", "end", &error), MF_OK);
  mf_mesh_destroy(mesh);
}

static void an_interface_bounds_the_chosen_block(void **state) {
  (void)state;
  mf_grid grid = lattice_grid((lattice){MF_HEXAHEDRON, 8, 2, NULL, 0});
  const int solid = mf_grid_label(&grid, &grid.blocks, 5, "solid");
  const int interface = mf_grid_label(&grid, &grid.side_sets, 9, "interface");
  for (mf_global c = 0; c < 4; c++) {
    grid.cells[c].block = solid;
    mf_grid_facet top = mf_grid_side(&grid, c, 5);
    top.set = interface;
    mf_grid_add_facet(&grid, top);
    mf_grid_add_facet(&grid, top);
  }
  mf_mesh *mesh =
      build(grid, &(mf_mesh_options){.block_count = 1, .blocks = (const char *[]){"FLUID"}});
  assert_int_equal(mesh->block_count, 1);
  assert_near(volume_of(mesh), 0.5, 1e-15);
  assert_near(area_of(mesh, find(mesh, "interface")), 1, 1e-15);
  assert_int_equal(find(mesh, "zmin")->count, 0);
  mf_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_shape_closes_with_few_cells),
      cmocka_unit_test(loose_sides_are_made_exact),
      cmocka_unit_test(a_mismatch_names_both_sides_and_the_point),
      cmocka_unit_test(names_match_unless_ambiguous),
      cmocka_unit_test(node_sets_are_boundaries),
      cmocka_unit_test(a_filter_makes_a_side_set),
      cmocka_unit_test(an_interface_bounds_the_chosen_block),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
