#include <lapacke.h>
#include <string.h>

#include "components/base/dense.h"
#include "components/base/lanes.h"

enum { inversion_block = 96, most_eliminated = MF_LANES == 8 ? 512 : 176 };

size_t mf_dense_work_bytes(int rows) {
  return (size_t)rows * (inversion_block * sizeof(double) + sizeof(lapack_int));
}

// The row from `first` on with the largest entry in one lane. Magnitudes are ordered as their bits
// are, so the last bits can carry the row's number through a search without branches.
static int find_pivot(const mf_floats *panel, int first, int rows, int lane) {
  enum { row_bits = 511 };
  _Static_assert(most_eliminated <= row_bits + 1, "each row has a number");
  uint32_t best = 0;
  for (int i = first; i < rows; i++) {
    uint32_t key;
    memcpy(&key, (const float *)(panel + i) + lane, sizeof key);
    key = (key & (INT32_MAX - row_bits)) | (uint32_t)i;
    best = key > best ? key : best;
  }
  return (int)(best & row_bits);
}

// Leaves the pivot's column of the inverse in place of that of the matrix.
static void eliminate(mf_floats *panel, int rows, int pivot, int lane) {
  static const float spike[2 * MF_FLOATS] = {[MF_FLOATS] = 1};
  const mf_floats unit = *(const mf_floats *)(spike + MF_FLOATS - lane), others = 1 - unit;
  const float *column = (const float *)panel + lane;
  const mf_floats row = (panel[pivot] * others + unit) * (1 / column[pivot * MF_FLOATS]);
  for (int i = 0; i < rows; i++)
    panel[i] = panel[i] * others - column[i * MF_FLOATS] * row;
  panel[pivot] = row;
}

static float *row_of(mf_dense a, int row) {
  return (float *)a.data + (ptrdiff_t)row * a.stride;
}

static void swap(float *a, float *b, int count) {
  for (int j = 0; j < count; j += MF_FLOATS) {
    const mf_floats kept = mf_floats_load(a + j, count - j);
    mf_floats_store(a + j, count - j, mf_floats_load(b + j, count - j));
    mf_floats_store(b + j, count - j, kept);
  }
}

// Does to a range of columns at once what the steps that made `panel` would have done.
static void follow_panel(mf_dense columns, mf_dense panel, int first, void *work) {
  const mf_dense pivot_rows = mf_dense_view(work, MF_SINGLE, panel.columns, columns.columns);
  if (columns.columns == 0)
    return;
  mf_dense_copy(mf_dense_part(columns, first, 0, panel.columns, columns.columns), pivot_rows);
  for (int i = 0; i < panel.columns; i++)
    memset(row_of(columns, first + i), 0, columns.columns * sizeof(float));
  mf_dense_multiply(1, columns, 1, panel, pivot_rows);
}

// Takes the pivots in the columns from `first` on that one register holds.
static bool eliminate_panel(mf_dense a, int first, int *origins, mf_floats *panel) {
  const int n = a.rows, width = n - first < MF_FLOATS ? n - first : MF_FLOATS, end = first + width;
  for (int i = 0; i < n; i++)
    panel[i] = mf_floats_load(row_of(a, i) + first, width);
  for (int pivot = first; pivot < end; pivot++) {
    const int best = find_pivot(panel, pivot, n, pivot - first), origin = origins[best];
    const mf_floats row = panel[best];
    if (((const float *)(panel + best))[pivot - first] == 0)
      return false;
    if (best != pivot && width < n)
      swap(row_of(a, best), row_of(a, pivot), n);
    panel[best] = panel[pivot];
    panel[pivot] = row;
    origins[best] = origins[pivot];
    origins[pivot] = origin;
    eliminate(panel, n, pivot, pivot - first);
  }
  const mf_dense steps = {panel, n, width, MF_FLOATS, MF_SINGLE};
  follow_panel(mf_dense_part(a, 0, 0, n, first), steps, first, panel + n);
  follow_panel(mf_dense_part(a, 0, end, n, n - end), steps, first, panel + n);
  for (int i = 0; i < n; i++)
    mf_floats_store(row_of(a, i) + first, width, panel[i]);
  return true;
}

// Gauss-Jordan elimination with row exchanges. At these sizes LAPACK spends more on its calls.
static bool invert_small(mf_dense a, void *work) {
  const int n = a.rows;
  int origins[most_eliminated];
  for (int i = 0; i < n; i++)
    origins[i] = i;
  for (int first = 0; first < n; first += MF_FLOATS)
    if (!eliminate_panel(a, first, origins, work))
      return false;
  for (int first = 0; first < n; first += MF_FLOATS) {
    const int count = n - first < MF_FLOATS ? n - first : MF_FLOATS;
    const mf_dense copy = mf_dense_view(work, MF_SINGLE, count, n);
    mf_dense_copy(mf_dense_part(a, first, 0, count, n), copy);
    for (int i = 0; i < count; i++)
      for (int j = 0; j < n; j++)
        row_of(a, first + i)[origins[j]] = row_of(copy, i)[j];
  }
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
