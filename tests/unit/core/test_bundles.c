// The kernels for bundles state the same equations as the general ones, which the other tests hold
// to mathematics. A view of the space without its bundles has only the general ones.
#include "adapters/amesos2.h"
#include "adapters/belos.h"
#include "adapters/umfpack.h"
#include "components/hdg/residual.h"
#include "components/linear/linear.h"
#include "tests/unit/core/harness.h"
#include "tests/unit/core/sample.h"
#include "tests/unit/world.h"

enum { cells = MF_DIMENSION == 2 ? 5 : 3 };

static const recipe linear_recipes[] = {
    {"steady", MF_DIMENSION, cells, 1, 1, .gas = sutherland, .stabilization = MF_ROE},
    {"unsteady", MF_DIMENSION, cells, 1, 1, .periodic = 1, .unsteady = true},
    {"steady capturing", MF_DIMENSION, cells, 1, 1, .gas = euler, .stabilization = MF_ROE,
     .shock_capturing = true},
    {"unsteady capturing", MF_DIMENSION, cells, 1, 1, .gas = euler, .stabilization = MF_HLL,
     .unsteady = true, .shock_capturing = true},
    {"one periodic cell", MF_DIMENSION, 1, 1, 1, .periodic = MF_DIMENSION, .unsteady = true},
};

typedef struct {
  sample *s;
  mf_space plain;
  mf_pseudo_step *steps;
} pair;

// Two of three macro-elements are so rough that shock capturing acts in them.
static pair create_pair(const recipe *kind) {
  pair made = {.s = sample_create(world, kind, wavy_flow, every_kind)};
  sample *s = made.s;
  const mf_space *space = s->space;
  made.plain = *space;
  made.plain.bundles = (mf_bundles){.holds = MF_ALLOCATE(&s->pool, bool, space->macro_count)};
  made.steps = MF_ALLOCATE(&s->pool, mf_pseudo_step, space->macro_count);
  for (int e = 0; e < space->macro_count; e++) {
    made.steps[e] =
        (mf_pseudo_step){9 + noise(e), 2 + noise(-e), 0.1 * noise(e + 1), 1 + noise(e + 2)};
    for (int i = 0; i < MF_VARIABLES * (MF_DIMENSION + 1); i++)
      s->state[space->macros[e].offset + i] *= 1 + (e % 3 ? 0.2 : 0.002) * noise(100 * e + i);
  }
  s->stage.dissipation = kind->unsteady ? 0 : 0.7;
  assert_true(mf_comm_reduce_one(world, MF_MIN, space->bundles.count) > 0);
  return made;
}

static double distance(sample *s, const double *a, const double *b) {
  double *difference = sample_vector(s);
  for (size_t i = 0; i < s->space->size; i++)
    difference[i] = a[i] - b[i];
  return mf_residual_norm(s->space, difference) / mf_residual_norm(s->space, b);
}

static double *residual_in(const mf_space *space, sample *s) {
  double *residual = sample_vector(s);
  assert_ok(mf_residual_evaluate(space, s->state, s->stage, residual, &error));
  return residual;
}

static double *update_in(const mf_space *space, const pair *both, mf_trace_method method,
                         mf_precision precision) {
  sample *s = both->s;
  const mf_linear_setting setting = {
      .solvers = {mf_belos_krylov(), mf_umfpack_lu(), mf_amesos2_lu(), NULL},
      .options = {.method = method, .precision = precision},
      .effort = &(mf_effort){0}};
  const mf_linearization at = {s->state, s->stage, both->steps, .trace_damping = 0.3};
  double *update = sample_vector(s);
  mf_linear *linear = NULL;
  mf_krylov_result result;
  assert_ok(mf_linear_create(space, &setting, &linear, &error));
  assert_ok(mf_linear_setup(linear, &at, &error));
  assert_ok(mf_linear_solve(linear, residual_in(space, s), 1e-12, update, &result, &error));
  mf_linear_destroy(linear);
  return update;
}

// The direct method solves with the condensed matrix, and the other with the trace operator.
static void test_agreement(void **state) {
  pair both = create_pair(*state);
  sample *s = both.s;
  assert_at_most(distance(s, residual_in(s->space, s), residual_in(&both.plain, s)), 1e-12,
                 "the residual");
  double *products[2] = {sample_vector(s), sample_vector(s)};
  mf_pseudo_time_apply(s->space, both.steps, s->state, products[0]);
  mf_pseudo_time_apply(&both.plain, both.steps, s->state, products[1]);
  assert_at_most(distance(s, products[0], products[1]), 1e-13, "the terms of pseudo-time");
  const double *exact = update_in(&both.plain, &both, MF_DIRECT, MF_DOUBLE);
  for (mf_precision precision = MF_SINGLE; precision <= MF_DOUBLE; precision++)
    for (mf_trace_method method = MF_FGMRES; method <= MF_DIRECT; method += MF_DIRECT)
      assert_at_most(distance(s, update_in(s->space, &both, method, precision), exact),
                     precision == MF_SINGLE ? 1e-4 : 1e-9, "method %d, precision %d", method,
                     precision);
  sample_destroy(s);
}

static void test_fault_is_placed(void **state) {
  (void)state;
  pair both = create_pair(&linear_recipes[0]);
  sample *s = both.s;
  const mf_macro *macro = &s->space->macros[s->space->macro_count / 2];
  for (int i = 0; world->rank == 0 && i <= MF_DIMENSION; i++)
    s->state[macro->offset + i] = -1;
  mf_error bundled, plain;
  assert_int_equal(mf_residual_evaluate(s->space, s->state, s->stage, sample_vector(s), &bundled),
                   MF_RETRY);
  assert_int_equal(mf_residual_evaluate(&both.plain, s->state, s->stage, sample_vector(s), &plain),
                   MF_RETRY);
  assert_string_equal(bundled.text, plain.text);
  sample_destroy(s);
}

int run_suite(void) {
  struct CMUnitTest tests[1 + COUNT(linear_recipes)] = {cmocka_unit_test(test_fault_is_placed)};
  for (int i = 0; i < COUNT(linear_recipes); i++)
    tests[1 + i] = (struct CMUnitTest){.name = linear_recipes[i].name,
                                       .test_func = test_agreement,
                                       .initial_state = (void *)&linear_recipes[i]};
  return _cmocka_run_group_tests("bundles", tests, COUNT(tests), NULL, NULL);
}
