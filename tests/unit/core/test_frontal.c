#include <string.h>

#include "components/linear/frontal.h"
#include "tests/unit/core/harness.h"

enum { width = 13, rows = 3 * width * 5, most_neighbours = 5, largest = 6 };

typedef struct {
  mf_sparse_matrix matrix;
  mf_global starts[rows + 1], columns[rows * most_neighbours];
  double values[rows * most_neighbours * largest * largest];
} grid;

// Three grids that are not connected, with five points to a stencil.
static void connect(grid *g) {
  g->matrix = (mf_sparse_matrix){rows, NULL, g->starts, g->columns, g->values};
  for (int row = 0, at = 0; row < rows; g->starts[++row] = at)
    for (int other = 0; other < rows; other++)
      if (3 * other / rows == 3 * row / rows &&
          hypot(other % width - row % width,
                floor(1.0 * other / width) - floor(1.0 * row / width)) < 1.1)
        g->columns[at++] = other;
}

// The equations differ in scale by twelve orders, and each has its largest entry off the diagonal.
static void fill(grid *g, int size, int seed, double *b) {
  memset(b, 0, sizeof *b * rows * size);
  for (int row = 0; row < rows; row++)
    for (mf_global at = g->starts[row]; at < g->starts[row + 1]; at++)
      for (int e = 0; e < size * size; e++) {
        const int r = e / size, c = e % size;
        const bool leads = g->columns[at] == row && c == (r + 1) % size;
        double *value = &g->values[at * size * size + e];
        *value = pow(1e6, noise(row * size + r)) * (leads ? 3 * size : noise(seed + 99 * at + e));
        b[row * size + r] += *value * noise(-g->columns[at] * size - c);
      }
}

// In the order of the rows, backwards, and scattered.
static void test_solves_in_any_order(void **state) {
  (void)state;
  static grid g;
  static const int strides[] = {1, rows - 1, 67};
  connect(&g);
  for (int size = 1; size <= largest; size++) {
    int order[rows];
    double b[rows * largest], x[rows * largest];
    for (int i = 0; i < rows; i++)
      order[i] = i * strides[size % 3] % rows;
    mf_pool pool = {0};
    mf_frontal *frontal = mf_frontal_create(&pool, &g.matrix, size, order);
    assert_false(pool.failed);
    for (int seed = 0; seed < 2; seed++) {
      fill(&g, size, seed, b);
      assert_true(mf_frontal_factor(frontal));
      mf_frontal_solve(frontal, b, x);
      for (int i = 0; i < rows * size; i++)
        assert_near(x[i], noise(-i), 1e-5, "unknown %d, in blocks of %d", i, size);
      memset(g.values, 0, sizeof *g.values * g.starts[1] * size * size);
      assert_false(mf_frontal_factor(frontal));
    }
    mf_pool_clear(&pool);
  }
}

int run_frontal_tests(void) {
  const struct CMUnitTest frontal[] = {cmocka_unit_test(test_solves_in_any_order)};
  return cmocka_run_group_tests(frontal, NULL, NULL);
}
