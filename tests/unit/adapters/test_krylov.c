#include <math.h>

#include "adapters/belos.h"
#include "tests/unit/adapters/harness.h"

enum { max_size = 5000 };

// On each rank, a tridiagonal matrix whose diagonal grows geometrically from `first` to `last`.
typedef struct {
  int size;
  double first, last, below, above;
  int applications;
} band;

static double diagonal(const band *a, int i) {
  return a->first == a->last ? a->first : a->first * pow(a->last / a->first, (i + 1.0) / a->size);
}

static void apply_band(void *context, const double *x, double *y) {
  band *a = context;
  a->applications++;
  for (int i = 0; i < a->size; i++)
    y[i] = diagonal(a, i) * x[i] + (i > 0 ? a->below * x[i - 1] : 0) +
           (i + 1 < a->size ? a->above * x[i + 1] : 0);
}

typedef struct {
  const mf_comm *comm;
  band matrix, scaling;
  mf_krylov_problem problem;
  mf_krylov_result result;
  void *solver;
  double b[max_size], x[max_size];
} fixture;

// Convection and diffusion. Rank 1 has no entries.
static void set_up(fixture *f, const mf_comm *comm, mf_krylov_options options) {
  options.size = comm->rank == 1 ? 0 : options.size;
  *f = (fixture){
      .comm = comm,
      .matrix = {options.size, 2.5, 4 + comm->rank, -1.5, -0.5, 0},
      .scaling = {.size = options.size, .first = 0.4, .last = 0.25},
      .problem = {
          {&f->matrix, apply_band}, {&f->scaling, apply_band}, 1e-11, .max_iterations = 500}};
  for (int i = 0; i < options.size; i++)
    f->b[i] = cos(i * i + comm->rank);
  mf_error error;
  assert_int_equal(mf_belos_krylov()->create(comm, options, &f->solver, &error), MF_OK);
}

static mf_status solve(fixture *f) {
  for (int i = 0; i < f->matrix.size; i++)
    f->x[i] = NAN;
  f->matrix.applications = f->scaling.applications = 0;
  mf_error error;
  return mf_belos_krylov()->solve(f->solver, &f->problem, f->b, f->x, &f->result, &error);
}

static double true_reduction(const fixture *f) {
  band matrix = f->matrix;
  double product[max_size], squares[2] = {0};
  apply_band(&matrix, f->x, product);
  for (int i = 0; i < matrix.size; i++) {
    squares[0] += pow(f->b[i] - product[i], 2);
    squares[1] += pow(f->b[i], 2);
  }
  f->comm->reduce(f->comm, MF_SUM, squares, 2);
  return sqrt(squares[0] / squares[1]);
}

static void assert_solves(fixture *f) {
  assert_int_equal(solve(f), MF_OK);
  assert_true(f->result.reduction <= f->problem.tolerance);
  assert_true(true_reduction(f) <= 1.1 * f->problem.tolerance);
}

static void it_converges_with_no_needless_application(void **state) {
  const int bases[] = {1, 7, 100};
  for (int flexible = 0; flexible < 2; flexible++)
    for (int k = 0; k < 3; k++) {
      fixture f;
      set_up(&f, *state, (mf_krylov_options){max_size, bases[k], flexible});
      assert_solves(&f);
      const int iterations = f.result.iterations, cycles = (iterations - 1) / bases[k] + 1;
      assert_int_equal(f.matrix.applications, iterations + cycles - 1);
      assert_int_equal(f.scaling.applications, iterations + (flexible ? 0 : cycles));
      assert_solves(&f);
      assert_int_equal(f.result.iterations, iterations);
      mf_belos_krylov()->destroy(f.solver);
    }
}

static void the_limit_of_iterations_gives_the_best_so_far(void **state) {
  for (int flexible = 0; flexible < 2; flexible++) {
    fixture f;
    set_up(&f, *state, (mf_krylov_options){100, 4, flexible});
    for (int limit = 0; limit < 10; limit++) {
      f.problem.max_iterations = limit;
      assert_int_equal(solve(&f), MF_OK);
      assert_int_equal(f.result.iterations, limit);
      assert_true(fabs(true_reduction(&f) / f.result.reduction - 1) < 1e-10);
    }
    mf_belos_krylov()->destroy(f.solver);
  }
}

static void apply_inner_solve(void *context, const double *x, double *y) {
  fixture *inner = context;
  mf_error error;
  assert_int_equal(
      mf_belos_krylov()->solve(inner->solver, &inner->problem, x, y, &inner->result, &error),
      MF_OK);
}

static void a_solver_preconditions_another(void **state) {
  for (int flexible = 0; flexible < 2; flexible++) {
    fixture outer, inner;
    set_up(&outer, *state, (mf_krylov_options){300, 50, true});
    set_up(&inner, *state, (mf_krylov_options){300, 5, flexible});
    assert_solves(&outer);
    const int alone = outer.result.iterations;
    inner.problem.tolerance = 0;
    inner.problem.max_iterations = 5;
    outer.problem.preconditioner = (mf_operator){&inner, apply_inner_solve};
    assert_solves(&outer);
    assert_true(3 * outer.result.iterations < alone);
    assert_int_equal(inner.matrix.applications, 5 * outer.result.iterations);
    mf_belos_krylov()->destroy(outer.solver);
    mf_belos_krylov()->destroy(inner.solver);
  }
}

// In exact arithmetic GMRES ends within n steps. Classical Gram-Schmidt is far from that here.
static void the_basis_stays_orthogonal_when_ill_conditioned(void **state) {
  (void)state;
  fixture f;
  set_up(&f, mf_comm_serial(), (mf_krylov_options){100, 100, true});
  f.matrix = (band){.size = 100, .first = 1, .last = 1e8};
  f.problem.tolerance = 1e-7;
  f.problem.max_iterations = 100;
  assert_solves(&f);
  mf_belos_krylov()->destroy(f.solver);
}

static void small_and_exhausted_spaces_are_no_failure(void **state) {
  for (int flexible = 0; flexible < 2; flexible++)
    for (int size = 1; size <= 64; size *= 4) {
      fixture f;
      set_up(&f, *state, (mf_krylov_options){size, 30, flexible});
      f.problem.tolerance = 0;
      assert_int_equal(solve(&f), MF_OK);
      assert_true(true_reduction(&f) < 1e-14);
      f.matrix = f.scaling = (band){.size = f.matrix.size, .first = 3, .last = 3};
      assert_int_equal(solve(&f), MF_OK);
      assert_int_equal(f.result.iterations, 1);
      assert_true(true_reduction(&f) < 1e-14);
      mf_belos_krylov()->destroy(f.solver);
    }
}

static void a_zero_or_empty_right_hand_side_costs_nothing(void **state) {
  for (int size = 0; size < 2; size++) {
    fixture f;
    set_up(&f, *state, (mf_krylov_options){size, 30, true});
    f.b[0] = 0;
    assert_int_equal(solve(&f), MF_OK);
    assert_true(f.x[0] == 0 && f.result.reduction == 0);
    assert_int_equal(f.matrix.applications + f.scaling.applications + f.result.iterations, 0);
    mf_belos_krylov()->destroy(f.solver);
  }
}

static void faults_ask_for_a_retry_and_leave_the_solver_usable(void **state) {
  for (int flexible = 0; flexible < 2; flexible++) {
    fixture f;
    set_up(&f, *state, (mf_krylov_options){50, 30, flexible});
    const band matrix = f.matrix;
    f.matrix.above = f.comm->rank == 0 ? NAN : matrix.above;
    assert_int_equal(solve(&f), MF_RETRY);
    f.matrix = (band){.size = matrix.size};
    assert_int_equal(solve(&f), MF_RETRY);
    f.matrix = matrix;
    f.b[0] = INFINITY;
    assert_int_equal(solve(&f), MF_RETRY);
    f.b[0] = 1;
    assert_solves(&f);
    mf_belos_krylov()->destroy(f.solver);
  }
}

int run_krylov_tests(CMFixtureFunction setup) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(it_converges_with_no_needless_application),
      cmocka_unit_test(the_limit_of_iterations_gives_the_best_so_far),
      cmocka_unit_test(a_solver_preconditions_another),
      cmocka_unit_test(the_basis_stays_orthogonal_when_ill_conditioned),
      cmocka_unit_test(small_and_exhausted_spaces_are_no_failure),
      cmocka_unit_test(a_zero_or_empty_right_hand_side_costs_nothing),
      cmocka_unit_test(faults_ask_for_a_retry_and_leave_the_solver_usable),
  };
  return cmocka_run_group_tests(tests, setup, NULL);
}
