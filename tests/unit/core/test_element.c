#include <string.h>

#include "components/element/field.h"
#include "components/element/patch.h"
#include "tests/unit/core/harness.h"

enum { most_cells = MF_MAX_SUBDIVISIONS * MF_MAX_SUBDIVISIONS * MF_MAX_SUBDIVISIONS };

static void test_lattice_numbers_each_node_once(void **state) {
  (void)state;
  for (int d = 1; d <= 3; d++)
    for (int n = 1; n <= MF_MAX_ORDER; n++) {
      const int sizes[] = {1, n + 1, (n + 1) * (n + 2) / 2, (n + 1) * (n + 2) * (n + 3) / 6};
      mf_node nodes[MF_MAX_NODES];
      assert_int_equal(mf_lattice_size(d, n), sizes[d]);
      mf_lattice_nodes(d, n, nodes);
      for (int i = 0; i < sizes[d]; i++) {
        int sum = 0;
        for (int b = 0; b < 4; b++) {
          assert_in_range(nodes[i].at[b], 0, b <= d ? n : 0);
          sum += nodes[i].at[b];
        }
        assert_int_equal(sum, n);
        assert_int_equal(mf_lattice_index(d, n, nodes[i]), i);
      }
    }
  assert_int_equal(mf_lattice_size(3, MF_MAX_ORDER), MF_MAX_NODES);
  assert_int_equal(mf_lattice_size(2, MF_MAX_ORDER), MF_MAX_FACE_NODES);
  assert_int_equal(mf_lattice_size(3, MF_MAX_DEGREE), MF_MAX_FUNCTIONS);
}

// Signed, in units of the smallest simplex of the lattice.
static int volume(int d, const mf_cell *cell) {
  int e[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, sum = 0;
  for (int i = 0; i < d; i++)
    for (int k = 0; k < d; k++)
      e[i][k] = cell->corners[i + 1].at[k + 1] - cell->corners[0].at[k + 1];
  for (int k = 0; k < 3; k++)
    sum +=
        e[0][k] * (e[1][(k + 1) % 3] * e[2][(k + 2) % 3] - e[1][(k + 2) % 3] * e[2][(k + 1) % 3]);
  return sum;
}

// How many of the cells have all of these d corners.
static int count_holders(int d, const mf_cell *cells, int count, const mf_node *corners) {
  int holders = 0;
  for (int c = 0; c < count; c++) {
    int shared = 0;
    for (int i = 0; i < d && shared == i; i++)
      for (int j = 0; j <= d; j++)
        shared += memcmp(&corners[i], &cells[c].corners[j], sizeof *corners) == 0;
    holders += shared == d;
  }
  return holders;
}

static bool lies_on_a_side(int d, const mf_node *corners) {
  bool found = false;
  for (int side = 0; side <= d; side++) {
    int height = 0;
    for (int i = 0; i < d; i++)
      height += corners[i].at[side];
    found |= height == 0;
  }
  return found;
}

static void test_cells_fill_the_simplex(void **state) {
  (void)state;
  for (int d = 1; d <= 3; d++)
    for (int m = 1; m <= MF_MAX_SUBDIVISIONS; m++) {
      mf_cell cells[most_cells];
      const int count = mf_lattice_cell_count(d, m);
      assert_int_equal(count, lround(pow(m, d)));
      mf_lattice_cells(d, m, cells);
      for (int c = 0; c < count; c++) {
        assert_int_equal(volume(d, &cells[c]), 1);
        for (int side = 0; side <= d; side++) {
          mf_node corners[3];
          for (int i = 0; i < d; i++)
            corners[i] = cells[c].corners[i + (i >= side)];
          assert_int_equal(count_holders(d, cells, count, corners),
                           lies_on_a_side(d, corners) ? 1 : 2);
        }
      }
    }
}

// Whichever way round a neighbour sees a side, the facets of its trace are sides of cells.
static void test_sides_are_cut_alike(void **state) {
  (void)state;
  static const int turns[6][3] = {{0, 1, 2}, {1, 0, 2}, {1, 2, 0}, {2, 1, 0}, {2, 0, 1}, {0, 2, 1}};
  for (int d = 2; d <= 3; d++)
    for (int m = 1; m <= MF_MAX_SUBDIVISIONS; m++) {
      mf_cell cells[most_cells], facets[MF_MAX_SUBDIVISIONS * MF_MAX_SUBDIVISIONS];
      mf_lattice_cells(d, m, cells);
      mf_lattice_cells(d - 1, m, facets);
      for (int side = 0; side <= d; side++)
        for (int turn = 0; turn < (d == 3 ? 6 : 2); turn++)
          for (int f = 0; f < mf_lattice_cell_count(d - 1, m); f++) {
            mf_node corners[3];
            for (int i = 0; i < d; i++) {
              const int *at = facets[f].corners[i].at, *to = turns[turn];
              corners[i] = mf_lattice_from_side(side, (mf_node){{at[to[0]], at[to[1]], at[to[2]]}});
              assert_int_equal(corners[i].at[side], 0);
            }
            assert_int_equal(count_holders(d, cells, mf_lattice_cell_count(d, m), corners), 1);
          }
    }
}

// A power of a linear function, so it has every monomial up to its degree. Derivatives are numbered
// as in a basis.
static double polynomial(int degree, int variable, int derivative, const double point[4]) {
  double slopes[4], linear = 0.6;
  for (int a = 1; a < 4; a++) {
    slopes[a] = 0.5 * noise(4 * variable + a);
    linear += slopes[a] * point[a];
  }
  return derivative == 0 ? pow(linear, degree)
                         : degree * slopes[derivative] * pow(linear, degree - 1);
}

static void random_barycentric(int d, int seed, double point[4]) {
  double sum = 0;
  for (int b = 0; b < 4; b++)
    sum += point[b] = b <= d ? fabs(noise(4 * seed + b)) : 0;
  for (int b = 0; b < 4; b++)
    point[b] /= sum;
}

static void test_basis_reproduces_polynomials(void **state) {
  (void)state;
  for (int d = 1; d <= 3; d++)
    for (int p = 1; p <= MF_MAX_DEGREE; p++) {
      mf_node nodes[MF_MAX_FUNCTIONS];
      double point[4], values[MF_MAX_FUNCTIONS][4];
      mf_lattice_nodes(d, p, nodes);
      random_barycentric(d, p, point);
      mf_basis_evaluate(d, p, point, values);
      for (int derivative = 0; derivative <= d; derivative++) {
        double sum = 0;
        for (int i = 0; i < mf_lattice_size(d, p); i++) {
          double node[4];
          for (int b = 0; b < 4; b++)
            node[b] = (double)nodes[i].at[b] / p;
          sum += values[i][derivative] * polynomial(p, 0, 0, node);
        }
        assert_near(sum, polynomial(p, 0, derivative, point), 1e-12, "%d-D, degree %d", d, p);
      }
    }
}

// Calls `check` with the polynomials' values at the nodes, [variable][node].
static void for_each_patch(void (*check)(const mf_patch *, const double *)) {
  static const int kinds[][2] = {{1, 1}, {8, 1}, {3, 2}, {2, 3}, {3, 4}, {1, 5}, {2, 6}};
  for (int d = 1; d <= 3; d++)
    for (int k = 0; k < COUNT(kinds); k++) {
      mf_pool pool = {0};
      const mf_patch *patch = mf_patch_create(&pool, d, kinds[k][0], kinds[k][1], MF_VARIABLES);
      double values[MF_VARIABLES * MF_MAX_NODES], point[4];
      assert_non_null(patch);
      for (int i = 0; i < MF_VARIABLES * patch->node_count; i++) {
        mf_patch_node(patch, i % patch->node_count, point);
        values[i] = polynomial(patch->degree, i / patch->node_count, 0, point);
      }
      check(patch, values);
      mf_pool_clear(&pool);
    }
}

#define PATCH "%d-D, m = %d, p = %d", patch->dimension, patch->subdivisions, patch->degree

static void check_samples(const mf_patch *patch, const double *values) {
  for (int seed = 0; seed < 20; seed++) {
    double point[4], local[4];
    random_barycentric(patch->dimension, seed, point);
    mf_patch_to_sub(patch, mf_patch_locate(patch, point), point, local);
    for (int b = 0; b <= patch->dimension; b++)
      assert_at_most(-local[b], 1e-13, PATCH);
    const mf_sample sample = mf_patch_sample(patch, point);
    assert_near(mf_sample_value(&sample, values), polynomial(patch->degree, 0, 0, point), 1e-12,
                PATCH);
  }
}

static double value_at(const mf_conserved *field, int variable, int i) {
  return field[i / MF_LANES].at[variable][i % MF_LANES];
}

static void check_interpolation(const mf_patch *patch, const double *values) {
  const int d = patch->dimension;
  mf_conserved nodal[MF_PACKS(MF_MAX_NODES)], points[4][MF_MAX_POINT_PACKS] = {0};
  mf_field_load(nodal, patch->node_count, values);
  for (int sub = 0; sub < patch->sub_count; sub++) {
    for (int derivative = 0; derivative <= d; derivative++)
      mf_stencil_interpolate(&patch->subs[sub].stencil, derivative, nodal, points[derivative]);
    for (int i = 0; i < patch->basis->rule.count; i++) {
      const int v = (sub + i) % MF_VARIABLES;
      double point[4];
      mf_patch_from_sub(patch, sub, patch->basis->rule.points[i], point);
      assert_near(value_at(points[0], v, i), polynomial(patch->degree, v, 0, point), 1e-12, PATCH);
      for (int b = 0; b < d; b++) {
        double slope = 0;
        for (int a = 0; a < d; a++)
          slope += value_at(points[1 + a], v, i) * patch->subs[sub].inverse[a][b];
        assert_near(slope, polynomial(patch->degree, v, 1 + b, point), 1e-11, PATCH);
      }
    }
  }
}

// (I u, w) = (u, I^T w), on the last sub-element.
static void check_transpose(const mf_patch *patch, const double *values) {
  const mf_stencil *stencil = &patch->subs[patch->sub_count - 1].stencil;
  const int n = patch->node_count, packs = patch->basis->packs;
  mf_conserved nodal[MF_PACKS(MF_MAX_NODES)], points[MF_MAX_POINT_PACKS];
  mf_conserved weights[4 * MF_MAX_POINT_PACKS];
  double at_points = 0, at_nodes = 0;
  mf_field_load(nodal, n, values);
  for (int derivative = 0; derivative <= patch->dimension; derivative++) {
    mf_stencil_interpolate(stencil, derivative, nodal, points);
    for (int i = 0; i < packs; i++)
      for (int v = 0; v < MF_VARIABLES; v++) {
        const mf_pack weight = patch->basis->weights[i] * noise(9 * i + v + 1000 * derivative);
        weights[derivative * packs + i].at[v] = weight;
        at_points += mf_total(weight * points[i].at[v]);
      }
  }
  mf_field_clear(nodal, n);
  mf_stencil_integrate(stencil, 0, patch->dimension, weights, nodal);
  for (int i = 0; i < MF_VARIABLES * n; i++)
    at_nodes += values[i] * value_at(nodal, i / n, i % n);
  assert_near(at_nodes, at_points, 1e-12, PATCH);
}

static void test_patch_reproduces_polynomials(void **state) {
  (void)state;
  for_each_patch(check_samples);
  for_each_patch(check_interpolation);
}

static void test_integration_is_the_transpose_of_interpolation(void **state) {
  (void)state;
  for_each_patch(check_transpose);
}

int run_element_tests(void) {
  const struct CMUnitTest elements[] = {
      cmocka_unit_test(test_lattice_numbers_each_node_once),
      cmocka_unit_test(test_cells_fill_the_simplex),
      cmocka_unit_test(test_sides_are_cut_alike),
      cmocka_unit_test(test_basis_reproduces_polynomials),
      cmocka_unit_test(test_patch_reproduces_polynomials),
      cmocka_unit_test(test_integration_is_the_transpose_of_interpolation)};
  return cmocka_run_group_tests(elements, NULL, NULL);
}
