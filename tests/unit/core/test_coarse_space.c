#include "components/linear/coarse_space.h"
#include "components/mesh/box.h"
#include "components/mesh/periodic.h"
#include "tests/unit/core/harness.h"
#include "tests/unit/parts.h"

// Counts the functions on a cube, of which each must lie on inner faces or on the boundary alone.
static int count_functions(int cells, int periodic_axes, int ranks) {
  const mf_box box = {.dimension = 3, .cells = {cells, cells, cells}, .upper = {1, 1, 1}};
  mf_mesh *mesh = NULL;
  assert_ok(mf_mesh_create_box(&box, &mesh, &error));
  for (const mf_side_set *set = mesh->side_sets; periodic_axes-- > 0; set += 2)
    assert_ok(mf_mesh_join_periodic(mesh, set, set + 1, &error));
  const mf_part *part =
      part_of(mf_comm_serial(), mesh, NULL, MF_ALLOCATE(&mesh->pool, int, mesh->element_count));
  mesh = part->mesh;
  int *subdivisions = MF_ALLOCATE(&mesh->pool, int, mesh->element_count);
  for (mf_global e = 0; e < mesh->element_count; e++)
    subdivisions[e] = 1;
  const mf_layout layout = {.mesh = mesh,
                            .part = part,
                            .model = mf_model_of(3, false),
                            .degree = 2,
                            .subdivisions = subdivisions};
  mf_coarse_space space;
  assert_ok(
      mf_coarse_space_find(&mesh->pool, &layout, (mf_coarse_means){ranks, false}, &space, &error));
  int *places = MF_ALLOCATE(&mesh->pool, int, space.count);
  assert_false(mesh->pool.failed);
  for (mf_global f = 0; f < mesh->face_count; f++)
    for (int i = 0; i < space.per_face; i++) {
      assert_in_range(space.functions[f][i], 0, space.count - 1);
      places[space.functions[f][i]] |= mesh->faces[f].elements[1] < 0 ? 2 : 1;
    }
  for (int i = 0; i < space.count; i++)
    assert_in_range(places[i], 1, 2);
  mf_mesh_destroy(mesh);
  return space.count;
}

static void test_small_meshes_use_faces(void **state) {
  (void)state;
  assert_int_equal(count_functions(3, 3, 1), 12 * 3 * 3 * 3);
}

static void test_larger_ones_use_vertices(void **state) {
  (void)state;
  assert_int_equal(count_functions(10, 3, 1), 10 * 10 * 10);
  assert_int_equal(count_functions(10, 2, 1), 10 * 10 * (11 + 2));
}

static void test_many_ranks_group_them(void **state) {
  (void)state;
  assert_int_equal(count_functions(16, 1, 1000), 1000);
}

int run_coarse_space_tests(void) {
  const struct CMUnitTest spaces[] = {cmocka_unit_test(test_small_meshes_use_faces),
                                      cmocka_unit_test(test_larger_ones_use_vertices),
                                      cmocka_unit_test(test_many_ranks_group_them)};
  return cmocka_run_group_tests(spaces, NULL, NULL);
}
