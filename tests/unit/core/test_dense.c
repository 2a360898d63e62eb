#include <stdlib.h>

#include "components/base/compact.h"
#include "components/base/pool.h"
#include "tests/unit/core/harness.h"

// Below, at and beyond each width of a pack and of LAPACK's blocks.
static const int sizes[] = {1, 3, 5, 8, 13, 27, 67, 179};
enum { longest = 182 };

static double entry(mf_dense a, int i, int j) {
  const int at = i * a.stride + j;
  return a.precision == MF_SINGLE ? ((const float *)a.data)[at] : ((const double *)a.data)[at];
}

static double epsilon(mf_precision precision) {
  return precision == MF_SINGLE ? 0x1p-23 : 0x1p-52;
}

// The last rows and columns of a larger matrix, so that it is neither aligned nor contiguous. The
// rest is NaN, and spoils any result that reads it.
static mf_dense random_matrix(mf_pool *pool, mf_precision precision, int rows, int columns) {
  void *data = mf_pool_allocate(pool, 1, mf_dense_bytes(precision, rows + 1, columns + 3));
  assert_non_null(data);
  const mf_dense whole = mf_dense_view(data, precision, rows + 1, columns + 3);
  for (int i = 0; i < whole.rows; i++) {
    double row[longest];
    for (int j = 0; j < whole.columns; j++)
      row[j] = i < 1 || j < 3 ? NAN : noise(pool->bytes + longest * i + j);
    mf_dense_set_row(whole, i, row);
  }
  return mf_dense_part(whole, 1, 3, rows, columns);
}

static void check_rows(mf_pool *pool, mf_dense a) {
  const mf_dense copy = random_matrix(pool, a.precision, a.rows, a.columns);
  mf_dense_copy(a, copy);
  double squares = 0;
  for (int i = 0; i < a.rows; i++) {
    double row[longest];
    mf_dense_get_row(copy, i, row);
    for (int j = 0; j < a.columns; j++) {
      assert_true(row[j] == entry(a, i, j));
      squares += row[j] * row[j];
    }
  }
  assert_near(mf_dense_norm(a) / sqrt(squares), 1, 50 * epsilon(a.precision), "the norm");
}

// The sum is in double precision whatever the matrix is stored in.
static void check_apply(mf_pool *pool, mf_dense a) {
  const double *x = random_matrix(pool, MF_DOUBLE, 1, a.columns).data;
  double y[longest];
  for (int i = 0; i < longest; i++)
    y[i] = noise(i);
  mf_dense_apply(a, -0.7, x, y);
  for (int i = 0; i < longest; i++) {
    double expected = noise(i);
    for (int j = 0; i < a.rows && j < a.columns; j++)
      expected -= 0.7 * entry(a, i, j) * x[j];
    assert_near(y[i], expected, 1e-13, "row %d of %d by %d", i, a.rows, a.columns);
  }
}

static void check_multiply(mf_pool *pool, mf_dense a) {
  const int columns = 1 + (7 * a.rows + 11 * a.columns) % 80;
  const mf_dense b = random_matrix(pool, a.precision, a.columns, columns);
  const mf_dense old = random_matrix(pool, a.precision, a.rows, columns);
  const mf_dense c = random_matrix(pool, a.precision, a.rows, columns);
  mf_dense_copy(old, c);
  mf_dense_multiply(0.3, c, -0.7, a, b);
  for (int i = 0; i < c.rows; i++)
    for (int j = 0; j < c.columns; j++) {
      double expected = 0.3 * entry(old, i, j);
      for (int k = 0; k < a.columns; k++)
        expected -= 0.7 * entry(a, i, k) * entry(b, k, j);
      assert_near(entry(c, i, j), expected, 2 * a.columns * epsilon(a.precision), "%d by %d",
                  a.rows, a.columns);
    }
}

static void check_invert(mf_pool *pool, mf_dense a) {
  const int n = a.rows;
  const mf_dense inverse = random_matrix(pool, a.precision, n, n);
  void *work = mf_pool_allocate(pool, 1, mf_dense_work_bytes(n));
  mf_dense_copy(a, inverse);
  assert_true(mf_dense_invert(inverse, work));
  const double condition = mf_dense_norm(a) * mf_dense_norm(inverse);
  assert_at_most(condition, 1e5, "size %d", n);
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      double product = 0;
      for (int k = 0; k < n; k++)
        product += entry(a, i, k) * entry(inverse, k, j);
      assert_near(product, i == j, 4 * condition * epsilon(a.precision), "size %d", n);
    }
  mf_dense_set_row(a, n / 2, (double[longest]){0});
  assert_false(mf_dense_invert(a, work));
}

static void for_each_matrix(void (*check)(mf_pool *, mf_dense), bool square) {
  for (mf_precision precision = MF_SINGLE; precision <= MF_DOUBLE; precision++)
    for (int i = 0; i < COUNT(sizes); i++)
      for (int j = 0; j < COUNT(sizes); j++) {
        mf_pool pool = {0};
        if (!square || i == j)
          check(&pool, random_matrix(&pool, precision, sizes[i], sizes[j]));
        mf_pool_clear(&pool);
      }
}

static void check_add_selected(mf_pool *pool, mf_dense a) {
  const mf_dense sum = random_matrix(pool, a.precision, 2, 3),
                 old = random_matrix(pool, a.precision, 2, 3);
  const int rows[] = {a.rows - 1, 0}, columns[] = {a.columns / 2, a.columns - 1, 0};
  mf_dense_copy(sum, old);
  mf_dense_add_selected(sum, 0.3, a, rows, columns);
  for (int i = 0; i < 2; i++)
    for (int j = 0; j < 3; j++)
      assert_near(entry(sum, i, j), entry(old, i, j) + 0.3 * entry(a, rows[i], columns[j]),
                  2 * epsilon(a.precision), "entry %d, %d", i, j);
}

static void check_add(mf_pool *pool, mf_dense a) {
  const mf_dense sum = random_matrix(pool, a.precision, a.rows, a.columns),
                 old = random_matrix(pool, a.precision, a.rows, a.columns);
  mf_dense_copy(sum, old);
  mf_dense_add(sum, 0.3, a);
  for (int i = 0; i < a.rows; i++)
    for (int j = 0; j < a.columns; j++)
      assert_near(entry(sum, i, j), entry(old, i, j) + 0.3 * entry(a, i, j),
                  2 * epsilon(a.precision), "entry %d, %d", i, j);
}

static void test_add_selected(void **state) {
  (void)state;
  for_each_matrix(check_add_selected, false);
  for_each_matrix(check_add, false);
}

// Each row has a magnitude of its own. The matrix fills its allocation, for the sanitizer to guard.
static void check_compact(int rows, int columns) {
  float *entries = malloc(sizeof *entries * rows * columns),
        *work = malloc(sizeof *work * rows * columns);
  double x[MF_COMPACT_MOST], y[MF_COMPACT_MOST] = {0}, exact[MF_COMPACT_MOST] = {0};
  const mf_dense a = mf_dense_view(entries, MF_SINGLE, rows, columns);
  for (int i = 0; i < rows * columns; i++)
    entries[i] = i < columns ? 0 : (float)ldexp(noise(i), i / columns % 40 - 20);
  for (int j = 0; j < columns; j++)
    x[j] = noise(-j);
  mf_dense_apply(a, -0.7, x, exact);
  mf_compact_convert(a, work);
  mf_compact_apply(a, -0.7, x, y, entries);
  free(entries);
  free(work);
  for (int i = 0; i < rows; i++)
    assert_near(y[i], exact[i], ldexp(3e-5 * sqrt(columns), i % 40 - 20), "row %d of %d by %d", i,
                rows, columns);
}

// In exactly the room that it asks for, which the sanitizers watch.
static void check_compact_copy(int rows, int columns) {
  mf_pool pool = {0};
  const mf_dense a = random_matrix(&pool, MF_SINGLE, rows, columns),
                 back = random_matrix(&pool, MF_SINGLE, rows, columns);
  void *compact = malloc(mf_compact_bytes(rows, columns));
  mf_compact_store(a, compact);
  mf_compact_expand(compact, back);
  free(compact);
  for (int i = 0; i < rows * columns; i++)
    assert_near(entry(back, i / columns, i % columns), entry(a, i / columns, i % columns), 2e-5,
                "entry %d of %d by %d", i, rows, columns);
  mf_pool_clear(&pool);
}

static void test_compact(void **state) {
  (void)state;
  static const int counts[] = {MF_COMPACT_LEAST, 15, 20, 35, 50, 75, 105, 455};
  for (int i = 0; i < COUNT(counts); i++)
    for (int j = 0; j < COUNT(counts); j++)
      check_compact(counts[i], counts[j]);
  for (int i = 0; i < COUNT(sizes); i++)
    check_compact_copy(sizes[i], sizes[COUNT(sizes) - 1 - i]);
}

static void test_rows_copies_and_norms(void **state) {
  (void)state;
  for_each_matrix(check_rows, false);
}

static void test_apply(void **state) {
  (void)state;
  for_each_matrix(check_apply, false);
}

static void test_multiply(void **state) {
  (void)state;
  for_each_matrix(check_multiply, false);
}

static void test_invert(void **state) {
  (void)state;
  for_each_matrix(check_invert, true);
}

int run_dense_tests(void) {
  const struct CMUnitTest dense[] = {cmocka_unit_test(test_rows_copies_and_norms),
                                     cmocka_unit_test(test_apply),
                                     cmocka_unit_test(test_multiply),
                                     cmocka_unit_test(test_invert),
                                     cmocka_unit_test(test_add_selected),
                                     cmocka_unit_test(test_compact)};
  return cmocka_run_group_tests(dense, NULL, NULL);
}
