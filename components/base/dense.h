// Dense matrices that are stored in single or double precision. Vectors are always double, and a
// product with one is summed in double, so a stored matrix is an exactly linear operator.
#ifndef MF_BASE_DENSE_H
#define MF_BASE_DENSE_H

#include <stdbool.h>
#include <stddef.h>

#include "components/base/precision.h"

// A view, by rows. It owns nothing.
typedef struct {
  void *data;
  int rows, columns;
  int stride; // entries from one row to the next
  mf_precision precision;
} mf_dense;

static inline size_t mf_dense_bytes(mf_precision precision, int rows, int columns) {
  return mf_precision_bytes(precision) * (size_t)rows * (size_t)columns;
}

static inline mf_dense mf_dense_view(void *data, mf_precision precision, int rows, int columns) {
  return (mf_dense){data, rows, columns, columns, precision};
}

static inline mf_dense mf_dense_part(mf_dense a, int row, int column, int rows, int columns) {
  char *start = (char *)a.data + mf_dense_bytes(a.precision, row, a.stride) +
                mf_dense_bytes(a.precision, 1, column);
  return (mf_dense){start, rows, columns, a.stride, a.precision};
}

void mf_dense_get_row(mf_dense a, int row, double *values);
void mf_dense_set_row(mf_dense a, int row, const double *values);
void mf_dense_copy(mf_dense from, mf_dense to);

void mf_dense_add(mf_dense to, double factor, mf_dense from); // in their common precision
// to[i][j] += factor from[rows[i]][columns[j]], in their common precision.
void mf_dense_add_selected(mf_dense to, double factor, mf_dense from, const int *rows,
                           const int *columns);
double mf_dense_norm(mf_dense a); // Frobenius

// x . x, for a vector too short for a call of BLAS.
double mf_square_of(const double *x, int count);

// y += factor A x
void mf_dense_apply(mf_dense a, double factor, const double *x, double *y);

// C = keep C + factor A B, in their common precision.
void mf_dense_multiply(double keep, mf_dense c, double factor, mf_dense a, mf_dense b);

// In place; false if the matrix is singular. `work` has mf_dense_work_bytes(a.rows).
bool mf_dense_invert(mf_dense a, void *work);
size_t mf_dense_work_bytes(int rows);

// Of a symmetric matrix of the first `dimension` rows and columns. The eigenvectors are rows.
void mf_symmetric_eigensystem(int dimension, const double matrix[3][3], double values[3],
                              double vectors[3][3]);

#endif
