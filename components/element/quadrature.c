#include "components/element/quadrature.h"

#include <math.h>
#include <string.h>

#include "components/element/quadrature_orbits.h"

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
static mf_quadrature collapsed_product(mf_pool *pool, int dimension, int n) {
  line_rule lines[3];
  for (int d = 0; d < dimension; d++)
    lines[d] = gauss_jacobi(n, d);
  const mf_quadrature rule = allocate_rule(pool, (int)pow(n, dimension));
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

// Appends every distinct permutation of the orbit's point. A rule with no arrays only counts them.
static void append_orbit(mf_quadrature *rule, const mf_quadrature_orbit *orbit) {
  double values[4], rest = 1;
  int last = 0;
  for (; last < 3 && orbit->repeats[last + 1] > 0; last++) {
    values[last] = orbit->values[last];
    rest -= orbit->repeats[last] * values[last];
  }
  values[last] = rest / orbit->repeats[last];
  // The digits of `choice` pick a value for each coordinate.
  for (int choice = 0; choice < (int)pow(last + 1, orbit->dimension + 1); choice++) {
    double point[4] = {0};
    int repeats[4] = {0};
    for (int i = 0, digits = choice; i <= orbit->dimension; i++, digits /= last + 1) {
      point[i] = values[digits % (last + 1)];
      repeats[digits % (last + 1)]++;
    }
    if (memcmp(repeats, orbit->repeats, sizeof repeats) != 0)
      continue;
    if (rule->points) {
      memcpy(rule->points[rule->count], point, sizeof point);
      rule->weights[rule->count] = orbit->weight;
    }
    rule->count++;
  }
}

// Fills in the first rule of the table that is exact to `degree`. The count is 0 if there is none.
static mf_quadrature symmetric_rule(mf_quadrature rule, int dimension, int degree) {
  rule.count = 0;
  for (size_t i = 0; i < sizeof mf_quadrature_orbits / sizeof *mf_quadrature_orbits; i++) {
    const mf_quadrature_orbit *orbit = &mf_quadrature_orbits[i];
    if (orbit->dimension == dimension &&
        (rule.count == 0 ? orbit->degree >= degree : orbit->degree == degree)) {
      degree = orbit->degree;
      append_orbit(&rule, orbit);
    }
  }
  return rule;
}

mf_quadrature mf_quadrature_create(mf_pool *pool, int dimension, int degree) {
  // One Gauss point is the centroid, which is symmetric too.
  const int count = degree > 1 ? symmetric_rule((mf_quadrature){0}, dimension, degree).count : 0;
  if (count == 0)
    return collapsed_product(pool, dimension, degree / 2 + 1);
  const mf_quadrature rule = allocate_rule(pool, count);
  return rule.count > 0 ? symmetric_rule(rule, dimension, degree) : rule;
}
