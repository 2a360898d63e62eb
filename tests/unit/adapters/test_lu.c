#include <math.h>

#include "adapters/amesos2.h"
#include "adapters/mumps.h"
#include "adapters/umfpack.h"
#include "tests/unit/adapters/harness.h"

enum { size = 40, row_length = 3 };

// Rows of an unsymmetric matrix, with unsorted columns, and their products with a known solution.
typedef struct {
  mf_sparse_matrix matrix;
  mf_global row_ids[size], starts[size + 1], columns[size * row_length];
  double values[size * row_length], b[size], x[size];
} linear_system;

static double solution(mf_global index) {
  return sin((double)index + 1);
}

static void start_system(linear_system *s) {
  *s = (linear_system){.matrix = {0, s->row_ids, s->starts, s->columns, s->values}};
}

// The largest entry is off the diagonal, so the elimination has to pivot.
static void add_row(linear_system *s, int id, double scale) {
  const int row = s->matrix.rows++;
  const int offsets[row_length] = {7, 0, 1};
  const double values[row_length] = {1 + 0.01 * id, 1e-14, -3};
  s->row_ids[row] = id;
  s->starts[row + 1] = (row + 1) * (mf_global)row_length;
  for (int k = 0, entry = row * row_length; k < row_length; k++, entry++) {
    s->columns[entry] = (id + offsets[k]) % size;
    s->values[entry] = scale * values[k];
    s->b[row] += s->values[entry] * solution(s->columns[entry]);
  }
}

static void assert_solved(const linear_system *s) {
  for (int row = 0; row < s->matrix.rows; row++)
    if (!(fabs(s->x[row] - solution(s->row_ids[row])) < 1e-11))
      fail_msg("row %d of %d is %g, not %g", row, s->matrix.rows, s->x[row],
               solution(s->row_ids[row]));
}

// One row's scale in each of a series of factorisations: 0 and NaN must fail, and leave no trace.
static const double scales[] = {0, 1, 5, 0, NAN, -2};
enum { scale_count = sizeof scales / sizeof *scales };

static void local_factors_are_made_and_replaced(void **state) {
  (void)state;
  const mf_local_lu *lu = mf_umfpack_lu();
  void *factors = NULL;
  for (int k = 0; k < scale_count; k++) {
    linear_system s;
    start_system(&s);
    for (int id = 0; id < size; id++)
      add_row(&s, id, id == 5 ? scales[k] : 1);
    mf_error error;
    const mf_status status = lu->factor(&s.matrix, &factors, &error);
    assert_int_equal(status, fabs(scales[k]) > 0 ? MF_OK : MF_RETRY);
    if (status == MF_OK) {
      lu->solve(factors, s.b, s.x);
      assert_solved(&s);
    }
  }
  lu->destroy(factors);
  lu->destroy(NULL);
}

// Every third row stands on all ranks but `idle`, which has none; the rest on the last of them.
static void check_distributed(const mf_distributed_lu *lu, const mf_comm *comm, int idle) {
  const int last = comm->size - 1 - (idle == comm->size - 1);
  void *factors = NULL;
  for (int k = 0; k < scale_count; k++) {
    linear_system s;
    start_system(&s);
    for (int id = size - 1; id >= 0 && comm->rank != idle; id--)
      if (id % 3 == 0 || comm->rank == last)
        add_row(&s, id, id == 5 ? scales[k] : 1 + comm->rank);
    mf_error error;
    const mf_status status = lu->factor(comm, &s.matrix, &factors, &error);
    assert_int_equal(status, fabs(scales[k]) > 0 ? MF_OK : MF_RETRY);
    for (int repeat = 0; repeat < 2 && status == MF_OK; repeat++) {
      lu->solve(factors, s.b, s.x);
      assert_solved(&s);
    }
  }
  lu->destroy(factors);
  lu->destroy(NULL);
}

static void check_each_idle(const mf_distributed_lu *lu, const mf_comm *comm) {
  check_distributed(lu, mf_comm_serial(), -1);
  for (int idle = -1; idle < comm->size && comm->size > 1; idle++)
    check_distributed(lu, comm, idle);
}

static void distributed_factors_sum_the_ranks_rows(void **state) {
  check_each_idle(mf_amesos2_lu(), *state);
}

static void so_do_those_of_mumps(void **state) {
  if (!mf_mumps_lu())
    skip();
  check_each_idle(mf_mumps_lu(), *state);
}

static void an_interrupt_on_one_rank_ends_the_factorization_on_all(void **state) {
  const mf_distributed_lu *lu = mf_amesos2_lu();
  mf_comm comm = *(const mf_comm *)*state;
  const sig_atomic_t raised = comm.rank == comm.size - 1;
  comm.interrupt = &(mf_alarm){.flag = &raised};
  linear_system s;
  start_system(&s);
  for (int id = 0; id < size; id++)
    add_row(&s, id, 1);
  void *factors = NULL;
  mf_error error;
  assert_int_equal(lu->factor(&comm, &s.matrix, &factors, &error), MF_FAILED);
  assert_null(factors);
}

int run_lu_tests(CMFixtureFunction setup) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(local_factors_are_made_and_replaced),
      cmocka_unit_test(distributed_factors_sum_the_ranks_rows),
      cmocka_unit_test(so_do_those_of_mumps),
      cmocka_unit_test(an_interrupt_on_one_rank_ends_the_factorization_on_all),
  };
  return cmocka_run_group_tests(tests, setup, NULL);
}
