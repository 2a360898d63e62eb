#include "components/mesh/bernstein.h"

#include <string.h>

#include "components/mesh/vector.h"

// Eighteen bisections leave the bound within 0.1% of the polynomial's variation.
enum { max_bisections = 18 };

enum { most_terms = sizeof(mf_polynomial){0}.coefficients / sizeof(double) };

static double multinomial(mf_powers powers) {
  static const double factorials[MF_MAX_BERNSTEIN_DEGREE + 1] = {1,   1,   2,    6,     24,
                                                                 120, 720, 5040, 40320, 362880};
  const int *a = powers.at;
  return factorials[a[0] + a[1] + a[2] + a[3]] /
         (factorials[a[0]] * factorials[a[1]] * factorials[a[2]] * factorials[a[3]]);
}

int mf_bernstein_list(int dimension, int degree, mf_powers *powers) {
  int count = 0;
  for (int i = 0; i <= degree; i++)
    for (int j = 0; j <= i; j++)
      for (int k = 0; k <= (dimension == 3 ? j : 0); k++)
        powers[count++] = (mf_powers){{degree - i, i - j, j - k, k}};
  return count;
}

void mf_bernstein_evaluate(int dimension, int degree, const double barycentric[4], double *values) {
  double terms[4][MF_MAX_GEOMETRY_ORDER + 1] = {{1}, {1}, {1}, {1}}; // l^n / n!
  double factorial = 1;
  for (int n = 1; n <= degree; n++) {
    factorial *= n;
    for (int b = 0; b <= dimension; b++)
      terms[b][n] = terms[b][n - 1] * barycentric[b] / n;
  }
  for (int i = 0; i <= degree; i++)
    for (int j = 0; j <= i; j++)
      for (int k = 0; k <= (dimension == 3 ? j : 0); k++)
        *values++ =
            factorial * terms[0][degree - i] * terms[1][i - j] * terms[2][j - k] * terms[3][k];
}

// ---- Interpolation

// Lagrange's polynomial of a point is the product of (n l_b - m) / (m + 1) over all m < point[b].
// Gives the factor of a monomial in it, once each m is multiplied by the sum of the l.
static double lagrange_term(int degree, mf_powers point, mf_powers monomial) {
  int b = 0;
  while (b < 4 && point.at[b] == 0)
    b++;
  if (b == 4)
    return 1;
  const int m = --point.at[b];
  double sum = 0;
  for (int c = 0; c < 4; c++)
    if (monomial.at[c] > 0)
      sum += (degree * (c == b) - m) * lagrange_term(degree, point, mf_powers_add(monomial, c, -1));
  return sum / (m + 1);
}

void mf_interpolation_prepare(mf_interpolation *table, int dimension, int degree) {
  table->dimension = dimension;
  table->degree = degree;
  table->count = mf_bernstein_list(dimension, degree, table->powers);
  for (int i = 0; i < table->count; i++)
    for (int j = 0; j < table->count; j++)
      table->weights[i][j] =
          lagrange_term(degree, table->powers[j], table->powers[i]) / multinomial(table->powers[i]);
}

void mf_interpolation_apply(const mf_interpolation *table, const double (*values)[3],
                            double (*coefficients)[3]) {
  for (int i = 0; i < table->count; i++) {
    double sum[3] = {0};
    for (int j = 0; j < table->count; j++)
      mf_add3(sum, table->weights[i][j], values[j]);
    mf_copy3(coefficients[i], sum);
  }
}

// ---- Products

// Vectors of polynomials as sums of monomials, in which form a product just adds the powers.
typedef struct {
  int count;
  mf_powers powers[most_terms];
  double factors[most_terms][3];
} monomials;

static void start_monomials(monomials *sum, int dimension, int degree) {
  sum->count = mf_bernstein_list(dimension, degree, sum->powers);
  memset(sum->factors, 0, sum->count * sizeof *sum->factors);
}

static int index_of_product(int dimension, mf_powers a, mf_powers b) {
  return mf_bernstein_index(
      dimension, (mf_powers){{0, a.at[1] + b.at[1], a.at[2] + b.at[2], a.at[3] + b.at[3]}});
}

// The first column's cofactors: the cross product of the other two, of which the last is e_z in
// 2-D.
static void find_cofactors(int dimension, int degree, const monomials columns[3],
                           monomials *cofactors) {
  start_monomials(cofactors, dimension, (dimension - 1) * degree);
  for (int i = 0; i < columns[1].count; i++)
    for (int j = 0; j < columns[2].count; j++) {
      double product[3];
      mf_cross3(columns[1].factors[i], columns[2].factors[j], product);
      const int index = index_of_product(dimension, columns[1].powers[i], columns[2].powers[j]);
      mf_add3(cofactors->factors[index], 1, product);
    }
}

void mf_polynomial_determinant(int dimension, int degree,
                               const double columns[3][MF_MAX_CONTROL_POINTS][3],
                               mf_polynomial *determinant) {
  monomials factors[3], cofactors;
  start_monomials(&factors[2], dimension, 0);
  factors[2].factors[0][2] = 1;
  for (int a = 0; a < dimension; a++) {
    start_monomials(&factors[a], dimension, degree);
    for (int i = 0; i < factors[a].count; i++)
      mf_add3(factors[a].factors[i], multinomial(factors[a].powers[i]), columns[a][i]);
  }
  find_cofactors(dimension, degree, factors, &cofactors);

  mf_powers powers[most_terms];
  const int count = mf_bernstein_list(dimension, dimension * degree, powers);
  double *sums = memset(determinant->coefficients, 0, count * sizeof *sums);
  for (int i = 0; i < factors[0].count; i++)
    for (int j = 0; j < cofactors.count; j++)
      sums[index_of_product(dimension, factors[0].powers[i], cofactors.powers[j])] +=
          mf_dot3(factors[0].factors[i], cofactors.factors[j]);
  for (int i = 0; i < count; i++)
    sums[i] /= multinomial(powers[i]);
  determinant->dimension = dimension;
  determinant->degree = dimension * degree;
}

double mf_polynomial_mean(const mf_polynomial *polynomial) {
  const int count = mf_bernstein_count(polynomial->dimension, polynomial->degree);
  double sum = 0;
  for (int i = 0; i < count; i++)
    sum += polynomial->coefficients[i];
  return sum / count;
}

// ---- Bounds

// De Casteljau's algorithm: `half` becomes the polynomial on the simplex whose corner `moved` has
// gone halfway to corner `kept`.
static void halve(const mf_polynomial *whole, int kept, int moved, mf_polynomial *half) {
  mf_powers powers[most_terms];
  const int dimension = whole->dimension;
  *half = *whole;
  for (int i = mf_bernstein_list(dimension, whole->degree, powers); i-- > 0;) {
    if (powers[i].at[moved] > 0)
      continue;
    const int length = powers[i].at[kept];
    double *line[MF_MAX_BERNSTEIN_DEGREE + 1];
    for (int j = 0; j <= length; j++)
      line[j] = &half->coefficients[mf_bernstein_index(
          dimension, mf_powers_add(mf_powers_add(powers[i], kept, -j), moved, j))];
    for (int step = 1; step <= length; step++)
      for (int j = length; j >= step; j--)
        *line[j] = (*line[j - 1] + *line[j]) / 2;
  }
}

// The coefficients bound the polynomial from below, and those at the corners bound its least value
// from above. Maubach's bisection, of the corners in this order, narrows the gap until one decides.
static bool stays_above(const mf_polynomial *part, double floor, const int corners[4], int level) {
  const int dimension = part->dimension;
  bool certain = true;
  for (int i = mf_bernstein_count(dimension, part->degree); i-- > 0;)
    certain &= part->coefficients[i] > floor;
  if (certain || level == max_bisections)
    return certain;
  for (int b = 0; b <= dimension; b++) {
    const mf_powers corner = mf_powers_add((mf_powers){{0}}, b, part->degree);
    if (!(part->coefficients[mf_bernstein_index(dimension, corner)] > floor))
      return false;
  }

  const int end = dimension == 3 ? 3 - level % 3 : 2 - level % 2;
  mf_polynomial half;
  halve(part, corners[0], corners[end], &half);
  if (!stays_above(&half, floor, corners, level + 1))
    return false;
  int turned[4];
  for (int i = 0; i < 4; i++)
    turned[i] = corners[i < end ? i + 1 : i == end ? 0 : i];
  halve(part, corners[end], corners[0], &half);
  return stays_above(&half, floor, turned, level + 1);
}

bool mf_polynomial_stays_above(const mf_polynomial *polynomial, double floor) {
  return stays_above(polynomial, floor, (int[4]){0, 1, 2, 3}, 0);
}
