#include "adapters/umfpack.h"

#include <umfpack.h>

#include "components/base/pool.h"

// The calls with this index can use more than 2 GB.
typedef SuiteSparse_long wide;

typedef struct {
  mf_pool pool;
  void *symbolic, *numeric;
  double control[UMFPACK_CONTROL];
  wide *index_work; // [rows]
  double *work;     // [rows]
} umfpack_factors;

// Compressed columns with ascending rows, as UMFPACK needs them.
typedef struct {
  int size;
  wide *starts, *rows;
  double *values;
} column_matrix;

static column_matrix sort_by_column(mf_pool *pool, const mf_sparse_matrix *matrix) {
  const mf_global entries = matrix->starts[matrix->rows];
  const column_matrix sorted = {.size = matrix->rows,
                                .starts = MF_ALLOCATE(pool, wide, matrix->rows + 2),
                                .rows = MF_ALLOCATE(pool, wide, entries),
                                .values = MF_ALLOCATE(pool, double, entries)};
  if (pool->failed)
    return sorted;
  wide *next = sorted.starts + 1; // each ends at the start of the following column
  for (mf_global k = 0; k < entries; k++)
    next[matrix->columns[k] + 1]++;
  for (int column = 0; column < matrix->rows; column++)
    next[column + 1] += next[column];
  for (int row = 0; row < matrix->rows; row++)
    for (mf_global k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
      const wide place = next[matrix->columns[k]]++;
      sorted.rows[place] = row;
      sorted.values[place] = matrix->values[k];
    }
  return sorted;
}

static void destroy(void *factors) {
  umfpack_factors *self = factors;
  if (!self)
    return;
  umfpack_dl_free_symbolic(&self->symbolic);
  umfpack_dl_free_numeric(&self->numeric);
  mf_pool_clear(&self->pool);
}

static umfpack_factors *create(int rows) {
  umfpack_factors *self = mf_pool_create_owner(sizeof *self);
  if (!self)
    return NULL;
  self->index_work = MF_ALLOCATE(&self->pool, wide, rows);
  self->work = MF_ALLOCATE(&self->pool, double, rows);
  if (self->pool.failed) {
    destroy(self);
    return NULL;
  }
  umfpack_dl_defaults(self->control);
  // Newton corrects what refinement would, and without it the matrix need not be kept.
  self->control[UMFPACK_IRSTEP] = 0;
  // This ordering depends on the pattern alone, so it stays good when the values change.
  self->control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
  self->control[UMFPACK_ORDERING] = UMFPACK_ORDERING_METIS;
  return self;
}

// Returns UMFPACK's status.
static int factor_columns(umfpack_factors *self, column_matrix matrix) {
  if (!self->symbolic) {
    const int status =
        (int)umfpack_dl_symbolic(matrix.size, matrix.size, matrix.starts, matrix.rows,
                                 matrix.values, &self->symbolic, self->control, NULL);
    if (status != UMFPACK_OK)
      return status;
  }
  umfpack_dl_free_numeric(&self->numeric);
  return (int)umfpack_dl_numeric(matrix.starts, matrix.rows, matrix.values, self->symbolic,
                                 &self->numeric, self->control, NULL);
}

static mf_status factor(const mf_sparse_matrix *matrix, void **factors, mf_error *error) {
  if (!*factors)
    *factors = create(matrix->rows);
  mf_pool scratch = {0};
  const column_matrix sorted = sort_by_column(&scratch, matrix);
  const int status =
      *factors && !scratch.failed ? factor_columns(*factors, sorted) : UMFPACK_ERROR_out_of_memory;
  mf_pool_clear(&scratch);
  switch (status) {
  case UMFPACK_OK:
    return MF_OK;
  case UMFPACK_WARNING_singular_matrix:
    return mf_error_set(error, MF_RETRY, "a local matrix is singular");
  case UMFPACK_ERROR_out_of_memory:
    return mf_error_no_memory(error, "the factors of a sparse matrix");
  default:
    return mf_error_set(error, MF_SYSTEM_ERROR, "UMFPACK failed with status %d", status);
  }
}

static void solve(void *factors, const double *b, double *x) {
  umfpack_factors *self = factors;
  umfpack_dl_wsolve(UMFPACK_A, NULL, NULL, NULL, x, b, self->numeric, self->control, NULL,
                    self->index_work, self->work);
}

// From the factors of a matrix with a dominant diagonal: the call that would read the order from
// the symbolic analysis alone has other arguments in each version of UMFPACK.
static bool find_order(const mf_sparse_matrix *pattern, int *order) {
  mf_pool scratch = {0};
  mf_sparse_matrix matrix = *pattern;
  double *values = MF_ALLOCATE(&scratch, double, pattern->starts[pattern->rows]);
  wide *columns = MF_ALLOCATE(&scratch, wide, pattern->rows);
  for (int row = 0; values && row < pattern->rows; row++)
    for (mf_global k = pattern->starts[row]; k < pattern->starts[row + 1]; k++)
      values[k] = pattern->columns[k] == row
                      ? (double)(pattern->starts[row + 1] - pattern->starts[row])
                      : -1;
  matrix.values = values;
  void *factors = NULL;
  mf_error ignored;
  const bool found =
      values && columns && factor(&matrix, &factors, &ignored) == MF_OK &&
      umfpack_dl_get_numeric(NULL, NULL, NULL, NULL, NULL, NULL, NULL, columns, NULL, NULL, NULL,
                             ((umfpack_factors *)factors)->numeric) == UMFPACK_OK;
  for (int i = 0; found && i < pattern->rows; i++)
    order[i] = (int)columns[i];
  destroy(factors);
  mf_pool_clear(&scratch);
  return found;
}

const mf_local_lu *mf_umfpack_lu(void) {
  static const mf_local_lu lu = {
      .factor = factor, .solve = solve, .destroy = destroy, .order = find_order};
  return &lu;
}
