#include <cblas.h>
#include <lapacke.h>
#include <string.h>

#include "components/base/dense.h"

enum { inversion_block = 96, most_eliminated = 176 };

size_t mf_dense_work_bytes(int rows) {
  return (size_t)rows * (inversion_block * sizeof(double) + sizeof(lapack_int));
}

typedef float single_pack __attribute__((vector_size(sizeof(mf_pack)), aligned(4), may_alias));
enum { single_lanes = 2 * MF_LANES };

// Leaves the pivot's column of the inverse in place of that of the matrix.
static void eliminate(single_pack *rows, int n, int width, int pivot) {
  const int at = pivot / single_lanes, lane = pivot % single_lanes;
  single_pack row[most_eliminated / single_lanes], others;
  const float inverse = 1 / rows[pivot * width + at][lane];
  rows[pivot * width + at][lane] = 1;
  for (int k = 0; k < width; k++)
    row[k] = rows[pivot * width + k] *= inverse;
  for (int k = 0; k < single_lanes; k++)
    others[k] = (float)(k != lane);
  for (int i = 0; i < n; i++, rows += width) {
    if (i == pivot)
      continue;
    const float factor = rows[at][lane];
    rows[at] *= others;
    for (int k = 0; k < width; k++)
      rows[k] -= factor * row[k];
  }
}

// Gauss-Jordan elimination with row exchanges. At these sizes LAPACK spends more on its calls.
static bool invert_small(mf_dense a, void *work) {
  const int n = a.rows, width = (n + single_lanes - 1) / single_lanes,
            stride = width * single_lanes;
  float *entries = memset(work, 0, sizeof *entries * n * stride);
  int origins[most_eliminated];
  mf_dense_copy(a, (mf_dense){entries, n, n, stride, MF_SINGLE});
  for (int i = 0; i < n; i++)
    origins[i] = i;
  for (int pivot = 0; pivot < n; pivot++) {
    const int best = pivot + (int)cblas_isamax(n - pivot, entries + pivot * stride + pivot, stride);
    const int origin = origins[best];
    if (entries[best * stride + pivot] == 0)
      return false;
    if (best != pivot)
      cblas_sswap(n, entries + best * stride, 1, entries + pivot * stride, 1);
    origins[best] = origins[pivot];
    origins[pivot] = origin;
    eliminate(work, n, width, pivot);
  }
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      ((float *)a.data)[i * a.stride + origins[j]] = entries[i * stride + j];
  return true;
}

// LAPACK reads the rows as columns, and the inverse of the transpose is the inverse transposed.
bool mf_dense_invert(mf_dense a, void *work) {
  if (a.precision == MF_SINGLE && a.rows <= most_eliminated)
    return invert_small(a, work);
  const int n = a.rows, length = n * inversion_block;
  lapack_int *pivots = (lapack_int *)((double *)work + length);
  if (a.precision == MF_SINGLE)
    return LAPACKE_sgetrf_work(LAPACK_COL_MAJOR, n, n, a.data, a.stride, pivots) == 0 &&
           LAPACKE_sgetri_work(LAPACK_COL_MAJOR, n, a.data, a.stride, pivots, work, length) == 0;
  return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, a.data, a.stride, pivots) == 0 &&
         LAPACKE_dgetri_work(LAPACK_COL_MAJOR, n, a.data, a.stride, pivots, work, length) == 0;
}

void mf_symmetric_eigensystem(int dimension, const double matrix[3][3], double values[3],
                              double vectors[3][3]) {
  double work[16];
  memcpy(vectors, matrix, 3 * sizeof *vectors);
  LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', dimension, *vectors, 3, values, work, 16);
}
