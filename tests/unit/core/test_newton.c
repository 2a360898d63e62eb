// Newton's method and the steady solver, on problems whose answer is a uniform stream. Every rank
// runs every test, and asserts only on what all ranks share.
#include <string.h>

#include "adapters/amesos2.h"
#include "adapters/belos.h"
#include "adapters/umfpack.h"
#include "components/stepping/steady.h"
#include "tests/unit/core/harness.h"
#include "tests/unit/core/sample.h"
#include "tests/unit/world.h"

static mf_primitive stream(mf_vector position) {
  (void)position;
  return (mf_primitive){mf_splat(1.2), mf_vector_splat((double[3]){0.8, -0.4, 0}),
                        .pressure = mf_splat(8)};
}

typedef struct {
  sample *flow;
  double *state;
  mf_effort effort;
  mf_linear_setting setting;
  mf_newton *newton;
} solver;

// The state lies `distance` times as far from the stream as the wavy flow does.
static solver *create(double distance) {
  const recipe kind = {"2-D", 2, 2, 1, 2, .curved = true, .stabilization = MF_ROE};
  sample *flow = sample_create(world, &kind, stream, streaming_kinds);
  solver *self = MF_ALLOCATE(&flow->pool, solver, 1);
  *self =
      (solver){.flow = flow,
               .state = sample_vector(flow),
               .setting = {.solvers = {mf_belos_krylov(), mf_umfpack_lu(), mf_amesos2_lu(), NULL},
                           .options = {.precision = MF_DOUBLE},
                           .effort = &self->effort}};
  flow->flow = wavy_flow;
  assert_ok(mf_state_project(flow->space, sample_sampler(flow), self->state, &error));
  for (size_t i = 0; i < flow->space->size; i++)
    self->state[i] = flow->state[i] + distance * (self->state[i] - flow->state[i]);
  mf_newton *newton;
  assert_ok(mf_newton_create(flow->space, &self->setting, &newton, &error));
  self->newton = newton;
  return self;
}

static void destroy(solver *self) {
  mf_newton_destroy(self->newton);
  sample_destroy(self->flow);
}

static double error_of(const solver *self) {
  double most = 0;
  for (size_t i = 0; i < self->flow->space->size; i++)
    most += fabs(self->state[i] - self->flow->state[i]);
  return mf_comm_reduce_one(world, MF_MAX, most / (double)self->flow->space->size);
}

static void find_update(solver *self, mf_stage stage) {
  assert_ok(mf_newton_begin(self->newton, self->state, stage, &error));
  assert_ok(mf_newton_linearize(self->newton, self->state, &error));
  assert_ok(mf_newton_direct(self->newton, self->state, 1e-11, 0, &error));
}

// With the terms of pseudo-time and dissipation too, what the linear model misses is quadratic.
static void test_misfit_is_quadratic(void **state) {
  (void)state;
  for (int is_held = 0; is_held < 2; is_held++) {
    double misfits[2];
    for (int i = 0; i < 2; i++) {
      solver *self = create(i == 0 ? 1e-3 : 1e-4);
      for (int e = 0; is_held && e < self->flow->space->macro_count; e++)
        self->newton->steps[e] = (mf_pseudo_step){2, 0.7, 0.3, 1.1};
      find_update(self, (mf_stage){.dissipation = 0.4 * is_held});
      assert_ok(mf_newton_advance(self->newton, self->state, INFINITY, &error));
      misfits[i] = self->newton->misfit;
      destroy(self);
    }
    assert_near(misfits[0] / misfits[1], 100, 5, "held %d", is_held);
  }
}

static void test_a_refused_update_changes_nothing(void **state) {
  (void)state;
  solver *self = create(1);
  const double before = error_of(self);
  find_update(self, (mf_stage){0});
  const double norm = self->newton->norm;
  mf_error error;
  assert_int_equal(mf_newton_advance(self->newton, self->state, 0, &error), MF_RETRY);
  assert_non_null(strstr(error.text, "element"));
  assert_true(error_of(self) == before && self->newton->norm == norm);
  destroy(self);
}

static void test_an_update_keeps_the_gas_positive(void **state) {
  (void)state;
  solver *self = create(0);
  mf_newton *newton = self->newton;
  const mf_space *space = self->flow->space;
  assert_ok(mf_newton_begin(newton, self->state, (mf_stage){0}, &error));
  for (size_t i = 0; i < space->size; i++)
    newton->update[i] = -4 * self->state[i];
  newton->size = mf_update_measure(space, self->state, newton->update);
  assert_near(newton->size.relative, 4, 1e-12, "the size");
  assert_ok(mf_newton_advance(newton, self->state, INFINITY, &error));
  assert_near(self->state[0] / self->flow->state[0], 0.5, 1e-12, "the density");
  destroy(self);
}

static void test_steady_solve_finds_the_stream(void **state) {
  (void)state;
  solver *self = create(6);
  mf_steady steady;
  mf_shock_switch fixed = {0};
  assert_ok(mf_steady_begin(self->newton, &fixed, self->state, &steady, &error));
  mf_steady_aim(&steady, 1e-10, self->newton->norm);
  assert_true(error_of(self) > 0.5);
  while (!steady.converged && self->effort.nonlinear_iterations < 30)
    assert_ok(mf_steady_iterate(&steady, self->state, &error));
  assert_true(steady.converged);
  assert_at_most(error_of(self), 1e-9, "after %ld", self->effort.nonlinear_iterations);
  destroy(self);
}

// Short steps move nothing, and a loose target is met at once. Neither makes an answer.
static void test_short_steps_are_no_convergence(void **state) {
  (void)state;
  solver *self = create(1e-3);
  mf_shock_switch fixed = {0};
  mf_steady steady;
  assert_ok(mf_steady_begin(self->newton, &fixed, self->state, &steady, &error));
  mf_steady_aim(&steady, 1e-4, 1e9);
  steady.control.courant = 1e-4;
  steady.control.dissipation = 0;
  assert_ok(mf_steady_iterate(&steady, self->state, &error));
  assert_at_most(self->newton->size.motion, steady.stillness, "the short step");
  assert_false(steady.converged);
  destroy(self);
}

int run_suite(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(test_misfit_is_quadratic),
                                     cmocka_unit_test(test_a_refused_update_changes_nothing),
                                     cmocka_unit_test(test_an_update_keeps_the_gas_positive),
                                     cmocka_unit_test(test_steady_solve_finds_the_stream),
                                     cmocka_unit_test(test_short_steps_are_no_convergence)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
