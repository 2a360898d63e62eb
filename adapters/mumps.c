#include "adapters/mumps.h"

#include <dmumps_c.h>
#include <math.h>
#include <string.h>

#include "adapters/mpi_comm.h"
#include "components/base/mail.h"

static const char subject[] = "the factors of a sparse matrix";

// With fewer unknowns than this, a member of the team would do little but wait for the others.
enum { unknowns_per_member = 250 };

// MUMPS's own numbers. Its manual counts the controls from 1.
enum { start_job = -1, end_job = -2, analysis_job = 1, factor_job = 2, solve_job = 3 };
enum { print_level = 4 - 1, spare_percent = 14 - 1, matrix_input = 18 - 1, distributed_input = 3 };

typedef struct {
  mf_pool pool;
  const mf_comm *comm;
  int size, rows;
  mf_global *row_ids;
  double *whole; // the right-hand side, then the solution
  int stride;    // from one member to the next, which takes the entries of the ranks up to there
  MPI_Comm team; // null on the other ranks
  bool is_started, is_analysed;
  DMUMPS_STRUC_C solver;
} mumps_factors;

// Negative for an error, of which all members learn.
static int run(mumps_factors *self, int job) {
  self->solver.job = job;
  dmumps_c(&self->solver);
  return self->solver.infog[0];
}

static void destroy(void *factors) {
  mumps_factors *self = factors;
  if (!self)
    return;
  if (self->is_started)
    run(self, end_job);
  if (self->team != MPI_COMM_NULL)
    MPI_Comm_free(&self->team);
  mf_pool_clear(&self->pool);
}

static void form_team(mumps_factors *self) {
  const mf_comm *comm = self->comm;
  self->stride = (int)ceil(comm->size / fmax(1, (double)self->size / unknowns_per_member));
  MPI_Comm_split(mf_mpi_comm_handle(comm), comm->rank % self->stride == 0 ? 0 : MPI_UNDEFINED,
                 comm->rank, &self->team);
  if (self->team == MPI_COMM_NULL)
    return;
  DMUMPS_STRUC_C *solver = &self->solver;
  solver->par = 1; // rank 0 works too
  solver->comm_fortran = MPI_Comm_c2f(self->team);
  self->is_started = run(self, start_job) >= 0;
  for (int stream = 0; stream <= print_level; stream++)
    solver->icntl[stream] = 0;
  solver->icntl[matrix_input] = distributed_input;
  solver->n = self->size;
  solver->rhs = self->whole;
}

static mf_status create(const mf_comm *comm, const mf_sparse_matrix *matrix, void **factors,
                        mf_error *error) {
  double last = 0;
  for (int row = 0; row < matrix->rows; row++)
    last = fmax(last, (double)matrix->row_ids[row]);
  const int size = 1 + (int)mf_comm_reduce_one(comm, MF_MAX, last);
  mf_pool pool = {0};
  mumps_factors *self = MF_ALLOCATE(&pool, mumps_factors, 1);
  mf_global *row_ids = MF_ALLOCATE(&pool, mf_global, matrix->rows);
  double *whole = MF_ALLOCATE(&pool, double, size);
  if (mf_comm_check_pool(comm, &pool, subject, error) != MF_OK) {
    mf_pool_clear(&pool);
    return MF_SYSTEM_ERROR;
  }
  memcpy(row_ids, matrix->row_ids, matrix->rows * sizeof *row_ids);
  *self = (mumps_factors){pool, comm, size, matrix->rows, row_ids, .whole = whole};
  form_team(self);
  *factors = self;
  return MF_OK;
}

// The indices count from 1.
typedef struct {
  int row, column;
  double value;
} entry;

typedef struct {
  const mf_sparse_matrix *matrix;
  int member;
} delivery;

static void write_entries(void *context, mf_outbox *outbox) {
  const delivery *job = context;
  const mf_sparse_matrix *matrix = job->matrix;
  entry *next = mf_outbox_add(outbox, job->member, matrix->starts[matrix->rows] * sizeof *next);
  for (int row = 0; next && row < matrix->rows; row++)
    for (mf_global k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
      *next++ =
          (entry){(int)matrix->row_ids[row] + 1, (int)matrix->columns[k] + 1, matrix->values[k]};
}

// MUMPS sums the entries that have one place.
static mf_status collect_entries(mumps_factors *self, const mf_sparse_matrix *matrix,
                                 mf_pool *scratch, mf_error *error) {
  const mf_comm *comm = self->comm;
  delivery job = {matrix, comm->rank - comm->rank % self->stride};
  mf_inbox inbox;
  MF_TRY(mf_mail_exchange(comm, write_entries, &job, scratch, &inbox, error));
  const size_t count = mf_inbox_count(&inbox, sizeof(entry));
  DMUMPS_STRUC_C *solver = &self->solver;
  solver->nnz_loc = (MUMPS_INT8)count;
  solver->irn_loc = MF_ALLOCATE(scratch, MUMPS_INT, count);
  solver->jcn_loc = MF_ALLOCATE(scratch, MUMPS_INT, count);
  solver->a_loc = MF_ALLOCATE(scratch, double, count);
  MF_TRY(mf_comm_check_pool(comm, scratch, subject, error));
  bool is_finite = true;
  for (size_t k = 0; k < count; k++) {
    const entry *taken = mf_inbox_take(&inbox, sizeof *taken);
    solver->irn_loc[k] = taken->row;
    solver->jcn_loc[k] = taken->column;
    solver->a_loc[k] = taken->value;
    is_finite &= isfinite(taken->value);
  }
  return mf_comm_all(comm, is_finite) ? MF_OK
                                      : mf_error_set(error, MF_RETRY, "a matrix is not finite");
}

// Its estimate of the work space does not foresee the pivoting.
static bool needs_more_room(int status) {
  return status == -8 || status == -9 || status == -17 || status == -20;
}

static mf_status eliminate(mumps_factors *self, mf_error *error) {
  enum { most_spare_percent = 2000 };
  int status = self->is_analysed ? 0 : run(self, analysis_job);
  self->is_analysed = status >= 0;
  MUMPS_INT *spare = &self->solver.icntl[spare_percent];
  while (self->is_analysed && needs_more_room(status = run(self, factor_job)) &&
         *spare < most_spare_percent)
    *spare = 2 * *spare + 20;
  if (status >= 0)
    return MF_OK;
  if (status == -6 || status == -10 || needs_more_room(status))
    return mf_error_set(error, MF_RETRY, "a matrix is singular");
  if (status == -5 || status == -7 || status == -13)
    return mf_error_no_memory(error, subject);
  return mf_error_set(error, MF_SYSTEM_ERROR, "MUMPS failed with status %d", status);
}

static mf_status factor(const mf_comm *comm, const mf_sparse_matrix *matrix, void **factors,
                        mf_error *error) {
  if (!*factors)
    MF_TRY(create(comm, matrix, factors, error));
  mumps_factors *self = *factors;
  mf_pool scratch = {0};
  mf_status status = collect_entries(self, matrix, &scratch, error);
  if (status == MF_OK && self->team != MPI_COMM_NULL)
    status = eliminate(self, error);
  mf_pool_clear(&scratch);
  return mf_comm_agree(comm, status, error);
}

static void solve(void *factors, const double *b, double *x) {
  mumps_factors *self = factors;
  const mf_comm *comm = self->comm;
  double *whole = self->whole;
  memset(whole, 0, self->size * sizeof *whole);
  for (int row = 0; row < self->rows; row++)
    whole[self->row_ids[row]] += b[row];
  MPI_Reduce(comm->rank == 0 ? MPI_IN_PLACE : whole, comm->rank == 0 ? whole : NULL, self->size,
             MPI_DOUBLE, MPI_SUM, 0, mf_mpi_comm_handle(comm));
  if (self->team != MPI_COMM_NULL && run(self, solve_job) < 0)
    for (int i = 0; i < self->size; i++)
      whole[i] = NAN;
  comm->broadcast(comm, 0, whole, self->size * sizeof *whole);
  for (int row = 0; row < self->rows; row++)
    x[row] = whole[self->row_ids[row]];
}

const mf_distributed_lu *mf_mumps_lu(void) {
  static const mf_distributed_lu lu = {factor, solve, destroy};
  return &lu;
}
