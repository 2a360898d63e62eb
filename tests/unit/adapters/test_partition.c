#include <math.h>

#include "adapters/zoltan.h"
#include "tests/unit/adapters/harness.h"

enum { max_elements = 6000, max_parts = 64 };

// Only what a partition looks at: which elements the faces join, and their shapes.
typedef struct {
  mf_mesh mesh;
  double vertices[4][3];
  mf_mesh_element elements[max_elements];
  mf_mesh_face faces[2 * max_elements];
  double weights[max_elements];
  int owners[max_elements];
} grid;

// Squares that are periodic in y, in which an element may be its own neighbour. Each has the shape
// of a right triangle, whose sides 1 and 2 face x and y.
static void make_grid(grid *g, int nx, int ny) {
  const int count = nx * ny;
  *g = (grid){.mesh = {.element_count = count,
                       .face_count = 2 * count,
                       .faces = g->faces,
                       .dimension = 2,
                       .vertices = g->vertices,
                       .elements = g->elements},
              .vertices = {{0}, {1}, {0, 1}}};
  for (int e = 0; e < count; e++) {
    g->faces[2 * e] = (mf_mesh_face){.elements = {e, (e + 1) % nx ? e + 1 : -1}, .sides = {1, 1}};
    g->faces[2 * e + 1] = (mf_mesh_face){.elements = {e, (e + nx) % count}, .sides = {2, 2}};
    g->elements[e] = (mf_mesh_element){.vertices = {0, 1, 2}, .curve = -1};
    g->weights[e] = 1;
  }
}

static void partition(grid *g, const mf_comm *comm) {
  mf_error error;
  assert_int_equal(mf_zoltan_partition(comm, &g->mesh, g->weights, g->owners, &error), MF_OK);
}

// Rank 0's view of a run on any number of ranks.
static mf_comm first_of(int ranks) {
  mf_comm comm = *mf_comm_serial();
  comm.size = ranks;
  return comm;
}

// Fails if a part is needlessly empty.
static double heaviest_load(const grid *g, int parts) {
  double loads[max_parts] = {0}, heaviest = 0;
  int used = 0;
  for (int e = 0; e < g->mesh.element_count; e++) {
    assert_in_range(g->owners[e], 0, parts - 1);
    used += loads[g->owners[e]] == 0;
    heaviest = fmax(heaviest, loads[g->owners[e]] += g->weights[e]);
  }
  assert_int_equal(used, parts < g->mesh.element_count ? parts : g->mesh.element_count);
  return heaviest;
}

static int cut_faces(const grid *g) {
  int count = 0;
  for (int f = 0; f < g->mesh.face_count; f++) {
    const mf_global *pair = g->faces[f].elements;
    count += pair[1] >= 0 && g->owners[pair[0]] != g->owners[pair[1]];
  }
  return count;
}

static void every_rank_and_every_run_gets_the_same(void **state) {
  const mf_comm *comm = *state;
  const mf_comm alone = first_of(comm->size);
  grid shared, own;
  make_grid(&shared, 30, 30);
  make_grid(&own, 30, 30);
  partition(&shared, comm);
  partition(&own, &alone);
  assert_memory_equal(shared.owners, own.owners, sizeof own.owners);
}

// Cuts across y would be the shorter ones, were it not for the periodic faces.
static void periodic_faces_count_in_the_cut(void **state) {
  (void)state;
  const mf_comm comm = first_of(2);
  grid g;
  make_grid(&g, 36, 40);
  partition(&g, &comm);
  assert_in_range(cut_faces(&g), 40, 55);
}

// In this grid a cut across y is the shorter one.
static void thin_elements_are_not_cut_along_their_broad_sides(void **state) {
  (void)state;
  const mf_comm comm = first_of(2);
  grid g;
  make_grid(&g, 12, 48);
  partition(&g, &comm);
  assert_in_range(cut_faces(&g), 24, 34);
  g.vertices[2][1] = 0.01;
  partition(&g, &comm);
  assert_in_range(cut_faces(&g), 48, 60);
}

static void uneven_weights_are_balanced(void **state) {
  (void)state;
  for (int parts = 2; parts < 40; parts += parts / 2) {
    const mf_comm comm = first_of(parts);
    grid g;
    make_grid(&g, 50, 40);
    double total = 0;
    for (int e = 0; e < g.mesh.element_count; e++)
      total += g.weights[e] = e % 50 < 10 ? 8e9 : 1e9;
    partition(&g, &comm);
    assert_true(heaviest_load(&g, parts) <= 1.03 * total / parts);
    assert_true(cut_faces(&g) < 2 * sqrt(2000.0 * parts));
  }
}

static void few_elements_are_spread_as_evenly_as_can_be(void **state) {
  (void)state;
  for (int parts = 1; parts <= 13; parts++)
    for (int nx = 1; nx <= 7; nx++)
      for (int ny = 1; ny <= 4; ny++) {
        const mf_comm comm = first_of(parts);
        grid g;
        make_grid(&g, nx, ny);
        partition(&g, &comm);
        assert_true(heaviest_load(&g, parts) == ceil((double)nx * ny / parts));
        g.weights[0] = 1000;
        partition(&g, &comm);
        assert_true(parts == 1 || heaviest_load(&g, parts) <= 1030);
      }
}

static void all_ranks_partition_a_large_mesh(void **state) {
  const mf_comm *comm = *state;
  static grid g;
  make_grid(&g, 100, 60);
  partition(&g, comm);
  assert_true(heaviest_load(&g, comm->size) <= 1.03 * 6000 / comm->size);
  assert_in_range(cut_faces(&g), 0, 90 * (comm->size - 1));
  double checksum = 0;
  for (int e = 0; e < g.mesh.element_count; e++)
    checksum += e * g.owners[e];
  assert_true(mf_comm_reduce_one(comm, MF_MIN, checksum) ==
              mf_comm_reduce_one(comm, MF_MAX, checksum));
}

int run_partition_tests(CMFixtureFunction setup) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_rank_and_every_run_gets_the_same),
      cmocka_unit_test(periodic_faces_count_in_the_cut),
      cmocka_unit_test(thin_elements_are_not_cut_along_their_broad_sides),
      cmocka_unit_test(uneven_weights_are_balanced),
      cmocka_unit_test(few_elements_are_spread_as_evenly_as_can_be),
      cmocka_unit_test(all_ranks_partition_a_large_mesh),
  };
  return cmocka_run_group_tests(tests, setup, NULL);
}
