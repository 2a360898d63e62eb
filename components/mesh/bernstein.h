// Polynomials on a simplex in Bernstein's basis,  B_a = n! / (a_0! ... a_3!) l_0^a_0 ... l_3^a_3,
// where l are the barycentric coordinates and the powers a sum to the degree n. The functions are
// positive and sum to 1, so a polynomial lies between the least and the largest of its
// coefficients.
#ifndef MF_MESH_BERNSTEIN_H
#define MF_MESH_BERNSTEIN_H

#include <stdbool.h>

enum {
  MF_MAX_GEOMETRY_ORDER = 4,
  MF_MAX_CONTROL_POINTS = 35, // of that order in a tetrahedron
  MF_MAX_BERNSTEIN_DEGREE = 9 // of the determinant of its Jacobian
};

// They also name the point a / n of the simplex. In 2-D the last is 0.
typedef struct {
  int at[4];
} mf_powers;

static inline int mf_bernstein_count(int dimension, int degree) {
  return (degree + 1) * (degree + 2) / 2 * (dimension == 3 ? degree + 3 : 3) / 3;
}

// The place of a function among those of its degree. It does not depend on the first power.
static inline int mf_bernstein_index(int dimension, mf_powers powers) {
  const int last_two = powers.at[2] + powers.at[3], last_three = powers.at[1] + last_two;
  return mf_bernstein_count(dimension, last_three - 1) +
         (dimension == 3 ? mf_bernstein_count(2, last_two - 1) + powers.at[3] : powers.at[2]);
}

static inline mf_powers mf_powers_add(mf_powers powers, int corner, int change) {
  powers.at[corner] += change;
  return powers;
}

// How many are not 0: one at a corner, two on an edge, three on a triangle.
static inline int mf_powers_support(mf_powers powers) {
  return (powers.at[0] > 0) + (powers.at[1] > 0) + (powers.at[2] > 0) + (powers.at[3] > 0);
}

// Fills powers[mf_bernstein_count] in that order, and returns the count.
int mf_bernstein_list(int dimension, int degree, mf_powers *powers);

// Fills values[mf_bernstein_count], up to the degree MF_MAX_GEOMETRY_ORDER.
void mf_bernstein_evaluate(int dimension, int degree, const double barycentric[4], double *values);

// From the values of a polynomial at the points that the powers name to its coefficients. Those on
// an edge or a side depend on the values there alone.
typedef struct {
  int dimension, degree, count;
  mf_powers powers[MF_MAX_CONTROL_POINTS];
  double weights[MF_MAX_CONTROL_POINTS][MF_MAX_CONTROL_POINTS]; // [coefficient][value]
} mf_interpolation;

void mf_interpolation_prepare(mf_interpolation *table, int dimension, int degree);
void mf_interpolation_apply(const mf_interpolation *table, const double (*values)[3],
                            double (*coefficients)[3]);

// A polynomial of one of the higher degrees that products have.
typedef struct {
  int dimension, degree;
  double coefficients[220];
} mf_polynomial;

// The determinant of a matrix of polynomials, whose coefficients are columns[column][index][row].
void mf_polynomial_determinant(int dimension, int degree,
                               const double columns[3][MF_MAX_CONTROL_POINTS][3],
                               mf_polynomial *determinant);

double mf_polynomial_mean(const mf_polynomial *polynomial);

// Whether it is above `floor` in all of the simplex. Where it comes too near to tell, it is not.
bool mf_polynomial_stays_above(const mf_polynomial *polynomial, double floor);

#endif
