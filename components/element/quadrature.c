#include "components/element/quadrature.h"

#include <math.h>

enum { max_line_points = 16 };

typedef struct {
  double points[max_line_points], weights[max_line_points];
} line_rule;

// The polynomials that are orthonormal under the weight (alpha + 1) (1 - x)^alpha on [0, 1], at x.
typedef struct {
  int roots_above;       // of the one of degree n
  double sum_of_squares; // of those below degree n
} jacobi_values;

static jacobi_values evaluate_jacobi(int n, int alpha, double x) {
  jacobi_values values = {0};
  double previous = 0, current = 1, coupling = 0;
  for (int k = 0; k < n; k++) {
    const double s = 2 * k + alpha;
    const double centre = alpha == 0 ? 0.5 : 0.5 - 0.5 * alpha * alpha / (s * (s + 2));
    const double next_coupling = (k + 1) * (k + 1 + alpha) / ((s + 2) * sqrt((s + 1) * (s + 3)));
    const double next = ((x - centre) * current - coupling * previous) / next_coupling;
    values.sum_of_squares += current * current;
    values.roots_above += (next < 0) != (current < 0); // they form a Sturm sequence
    previous = current, current = next, coupling = next_coupling;
  }
  return values;
}

// The n-point Gauss rule for that weight: bisection for the roots, Christoffel's weights.
static line_rule gauss_jacobi(int n, int alpha) {
  line_rule rule = {0};
  for (int i = 0; i < n; i++) {
    double x = 0.5;
    for (int bit = 2; bit < 64; bit++)
      x += ldexp(evaluate_jacobi(n, alpha, x).roots_above >= n - i ? 1 : -1, -bit);
    rule.points[i] = x;
    rule.weights[i] = 1 / evaluate_jacobi(n, alpha, x).sum_of_squares;
  }
  return rule;
}

static mf_quadrature allocate_rule(mf_pool *pool, int count) {
  const mf_quadrature rule = {.count = count,
                              .points = mf_pool_allocate(pool, count, sizeof *rule.points),
                              .weights = MF_ALLOCATE(pool, double, count)};
  return pool->failed ? (mf_quadrature){0} : rule;
}

// A simplex is a cone over the simplex of one dimension less, whose size goes as (1 - x)^(d - 1).
static mf_quadrature collapsed_product(mf_pool *pool, int dimension, int degree) {
  const int n = degree / 2 + 1;
  line_rule lines[3];
  int count = 1;
  for (int d = 0; d < dimension; d++) {
    lines[d] = gauss_jacobi(n, d);
    count *= n;
  }
  const mf_quadrature rule = allocate_rule(pool, count);
  for (int q = 0; q < rule.count; q++) {
    double *point = rule.points[q];
    point[0] = rule.weights[q] = 1;
    for (int d = 0, digits = q; d < dimension; d++, digits /= n) {
      point[d + 1] = lines[d].points[digits % n];
      for (int i = 0; i <= d; i++)
        point[i] *= 1 - point[d + 1];
      rule.weights[q] *= lines[d].weights[digits % n];
    }
  }
  return rule;
}

mf_quadrature mf_quadrature_create(mf_pool *pool, int dimension, int degree) {
  return collapsed_product(pool, dimension, degree);
}
