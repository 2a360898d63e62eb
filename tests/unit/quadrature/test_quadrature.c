#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "components/element/quadrature.h"

enum { max_degree = 31 };

// The mean over the simplex of a product of powers of barycentric coordinates.
static double exact_mean(int dimension, const int powers[4]) {
  double mean = 1;
  int total = dimension;
  for (int i = 0; i < 4; i++)
    for (int k = 1; k <= powers[i]; k++)
      mean *= (double)k / ++total;
  return mean;
}

static double computed_mean(mf_quadrature rule, const int powers[4]) {
  double mean = 0;
  for (int q = 0; q < rule.count; q++) {
    double term = rule.weights[q];
    for (int i = 0; i < 4; i++)
      for (int k = 0; k < powers[i]; k++)
        term *= rule.points[q][i];
    mean += term;
  }
  return mean;
}

// The coordinates sum to 1, so the monomials of one degree span all polynomials up to it.
static void check_exactness(mf_quadrature rule, int dimension, int degree) {
  for (int a = 0; a <= degree; a++)
    for (int b = 0; b <= (dimension > 1 ? degree - a : 0); b++)
      for (int c = 0; c <= (dimension > 2 ? degree - a - b : 0); c++) {
        const int powers[4] = {degree - a - b - c, a, b, c};
        const double error = computed_mean(rule, powers) / exact_mean(dimension, powers) - 1;
        if (!(fabs(error) < 3e-14))
          fail_msg("dimension %d, degree %d: relative error %g", dimension, degree, error);
      }
}

static void check_positive_and_interior(mf_quadrature rule, int dimension) {
  for (int q = 0; q < rule.count; q++) {
    const double *point = rule.points[q];
    assert_true(rule.weights[q] > 0);
    assert_true(fabs(point[0] + point[1] + point[2] + point[3] - 1) < 1e-15);
    for (int i = 0; i < 4; i++)
      assert_true(i <= dimension ? point[i] > 0 : point[i] == 0);
  }
}

static void every_rule_is_exact_positive_and_interior(void **state) {
  (void)state;
  for (int dimension = 1; dimension <= 3; dimension++)
    for (int degree = 0; degree <= max_degree; degree++) {
      mf_pool pool = {0};
      const mf_quadrature rule = mf_quadrature_create(&pool, dimension, degree);
      check_positive_and_interior(rule, dimension);
      check_exactness(rule, dimension, degree);
      mf_pool_clear(&pool);
    }
}

static bool has_point(mf_quadrature rule, const double point[4], double weight) {
  for (int q = 0; q < rule.count; q++) {
    double distance = fabs(rule.weights[q] - weight);
    for (int i = 0; i < 4; i++)
      distance += fabs(rule.points[q][i] - point[i]);
    if (distance < 1e-14)
      return true;
  }
  return false;
}

static void check_symmetry(mf_quadrature rule, int dimension) {
  for (int q = 0; q < rule.count; q++)
    for (int i = 1; i <= dimension; i++) {
      const double *point = rule.points[q];
      double mirrored[4] = {point[i], point[1], point[2], point[3]};
      mirrored[i] = point[0];
      assert_true(has_point(rule, mirrored, rule.weights[q]));
    }
}

static void low_degrees_are_symmetric_and_have_few_points(void **state) {
  (void)state;
  const int counts[3][7] = {
      {1, 2, 3, 4, 5, 6, 7}, {1, 6, 7, 15, 19, 28, 37}, {1, 8, 14, 35, 59, 96, 153}};
  for (int dimension = 1; dimension <= 3; dimension++)
    for (int degree = 0; degree <= 13; degree++) {
      mf_pool pool = {0};
      const mf_quadrature rule = mf_quadrature_create(&pool, dimension, degree);
      assert_in_range(rule.count, 1, counts[dimension - 1][degree / 2]);
      check_symmetry(rule, dimension);
      mf_pool_clear(&pool);
    }
}

static void a_failed_pool_gives_an_empty_rule(void **state) {
  (void)state;
  mf_pool pool = {.failed = true};
  assert_int_equal(mf_quadrature_create(&pool, 3, 5).count, 0);
  assert_int_equal(mf_quadrature_create(&pool, 3, max_degree).count, 0);
  mf_pool_clear(&pool);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_rule_is_exact_positive_and_interior),
      cmocka_unit_test(low_degrees_are_symmetric_and_have_few_points),
      cmocka_unit_test(a_failed_pool_gives_an_empty_rule),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
