#include <complex.h>

#include "components/stepping/tableau.h"
#include "tests/unit/core/harness.h"

enum { rows = 1 + MF_MAX_STAGES };

// Sums the defects of the conditions that each order adds: one for each rooted tree.
static void find_defects(const mf_tableau *t, const double *b, double defects[5]) {
  static const int orders[8] = {1, 2, 3, 3, 4, 4, 4, 4}, densities[8] = {1, 2, 3, 6, 4, 8, 12, 24};
  double c[rows] = {0}, ac[rows] = {0}, sums[8] = {0};
  for (int i = 0; i <= t->stages; i++) {
    double acc = 0, aac = 0;
    c[i] = mf_tableau_time(t, i);
    for (int j = 0; j <= i; j++)
      ac[i] += t->a[i][j] * c[j];
    for (int j = 0; j <= i; j++) {
      acc += t->a[i][j] * c[j] * c[j];
      aac += t->a[i][j] * ac[j];
    }
    const double trees[8] = {1, c[i], c[i] * c[i], ac[i], pow(c[i], 3), c[i] * ac[i], acc, aac};
    for (int k = 0; k < 8; k++)
      sums[k] += b[i] * trees[k];
  }
  for (int k = 0; k < 8; k++)
    defects[orders[k]] += fabs(sums[k] - 1.0 / densities[k]);
}

static void test_orders(void **state) {
  (void)state;
  static const int promised[] = {[MF_DIRK22] = 2, [MF_DIRK33] = 3, [MF_ESDIRK43] = 4};
  for (mf_scheme scheme = MF_DIRK22; scheme <= MF_ESDIRK43; scheme++) {
    const mf_tableau t = mf_tableau_of(scheme);
    double defects[5] = {0}, embedded[5] = {0};
    assert_int_equal(t.order, promised[scheme]);
    find_defects(&t, t.a[t.stages], defects);
    find_defects(&t, t.embedded, embedded);
    for (int order = 1; order <= t.order; order++) {
      assert_at_most(defects[order], 1e-14, "scheme %d, order %d", scheme, order);
      assert_at_most(embedded[order - 1], 1e-14, "scheme %d, order %d", scheme, order - 1);
    }
    assert_true(embedded[t.order] > 1e-4); // or it would estimate no error
  }
}

static void test_one_diagonal_and_stage_times(void **state) {
  (void)state;
  for (mf_scheme scheme = MF_DIRK22; scheme <= MF_ESDIRK43; scheme++) {
    const mf_tableau t = mf_tableau_of(scheme);
    for (int i = 1; i <= t.stages; i++) {
      double sum = 0;
      for (int j = 0; j < rows; j++)
        sum += t.a[i][j];
      assert_near(sum, mf_tableau_time(&t, i), 1e-14, "scheme %d, stage %d", scheme, i);
      assert_true(t.a[i][i] > 0 && t.a[i][i] == t.a[1][1]);
    }
  }
}

// The size of u after one unit step of u' = z u from 1.
static double amplification(const mf_tableau *t, double complex z) {
  double complex u[rows] = {1};
  for (int i = 1; i <= t->stages; i++) {
    u[i] = 1;
    for (int j = 0; j < i; j++)
      u[i] += z * t->a[i][j] * u[j];
    u[i] /= 1 - z * t->a[i][i];
  }
  return cabs(u[t->stages]);
}

// A positive diagonal leaves no pole in the left half-plane, so the imaginary axis decides.
static void test_l_stability(void **state) {
  (void)state;
  for (mf_scheme scheme = MF_DIRK22; scheme <= MF_ESDIRK43; scheme++) {
    const mf_tableau t = mf_tableau_of(scheme);
    for (int i = -200; i <= 600; i++)
      assert_at_most(amplification(&t, I * pow(10, 0.01 * i)), 1 + 1e-14, "scheme %d", scheme);
    assert_at_most(amplification(&t, -1e12), 1e-10, "scheme %d", scheme);
  }
}

int run_tableau_tests(void) {
  const struct CMUnitTest tableaus[] = {cmocka_unit_test(test_orders),
                                        cmocka_unit_test(test_one_diagonal_and_stage_times),
                                        cmocka_unit_test(test_l_stability)};
  return cmocka_run_group_tests(tableaus, NULL, NULL);
}
