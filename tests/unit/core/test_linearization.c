// Newton's update du solves R'(u) du = -R(u), so R(u + e du) - (1 - e) R(u) falls as e^2. That
// holds the assembled Jacobian, the elimination, the matrix-free coupling and the stored blocks
// against the residual. Every rank runs every test, and asserts only on what all ranks share.
#include <stdio.h>
#include <stdlib.h>

#include "adapters/amesos2.h"
#include "adapters/belos.h"
#include "adapters/umfpack.h"
#include "components/hdg/residual.h"
#include "components/linear/linear.h"
#include "tests/unit/core/harness.h"
#include "tests/unit/core/sample.h"
#include "tests/unit/world.h"

#define CASE                                                                                       \
  "%s, layers %d, method %d, preconditioner %d", kind->name, options.layers, options.method,       \
      options.preconditioner

static const recipe small = {
    "small",       MF_DIMENSION,    4 - MF_DIMENSION, 1, 1, .mixed = MF_DIMENSION == 2,
    .periodic = 1, .unsteady = true};

// By the entity's index in the mesh, so that the state is the same on any number of ranks.
static void roughen(const sample *s, mf_global id, int count, double *values) {
  for (int i = 0; i < MF_VARIABLES * count; i++)
    values[i] +=
        0.005 * (i / count <= MF_ENERGY ? s->space->scales[i / count] : 1) * noise(10000 * id + i);
}

// With jumps between the state and its traces, and a time derivative.
static sample *create_rough(const mf_comm *comm, const recipe *kind) {
  sample *s = sample_create(comm, kind, wavy_flow, every_kind);
  const mf_space *space = s->space;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    roughen(s, s->part->elements[macro->element], macro->reference->node_count,
            s->state + macro->offset);
  for (int f = 0; f < space->face_count; f++)
    roughen(s, s->part->whole.element_count + s->part->faces[space->faces[f].id],
            space->faces[f].node_count, s->state + space->node_size + space->face_offsets[f]);
  return s;
}

static double *residual_of(sample *s, const double *state) {
  double *residual = sample_vector(s);
  assert_ok(mf_residual_evaluate(s->space, state, s->stage, residual, &error));
  return residual;
}

// In 2-D, where that is cheap, a set-up at another state comes first. Nothing of it may remain.
static double *newton_update(sample *s, mf_linear_options options) {
  const mf_linear_setting setting = {
      .solvers = {mf_belos_krylov(), mf_umfpack_lu(), mf_amesos2_lu(), NULL},
      .options = options,
      .effort = &(mf_effort){0}};
  double *update = sample_vector(s), *other = sample_vector(s);
  for (size_t i = 0; i < s->space->size; i++)
    other[i] = 1.1 * s->state[i];
  mf_linear *linear = NULL;
  mf_krylov_result result;
  assert_ok(mf_linear_create(s->space, &setting, &linear, &error));
  if (s->mesh->dimension == 2)
    assert_ok(
        mf_linear_setup(linear, &(mf_linearization){.state = other, .trace_damping = 2}, &error));
  assert_ok(
      mf_linear_setup(linear, &(mf_linearization){.state = s->state, .stage = s->stage}, &error));
  assert_ok(mf_linear_solve(linear, residual_of(s, s->state), 1e-10, update, &result, &error));
  mf_linear_destroy(linear);
  return update;
}

// a + factor b
static double *combine(sample *s, const double *a, double factor, const double *b) {
  double *sum = sample_vector(s);
  for (size_t i = 0; i < s->space->size; i++)
    sum[i] = a[i] + factor * b[i];
  return sum;
}

static double norm(const sample *s, const double *vector) {
  return mf_residual_norm(s->space, vector);
}

static void check_update(sample *s, const recipe *kind, mf_linear_options options) {
  const double *residual = residual_of(s, s->state), *update = newton_update(s, options);
  const double step = 1e-5 * norm(s, s->state) / norm(s, update);
  double remainders[2];
  for (int i = 0; i < 2; i++) {
    const double e = i == 0 ? step : step / 10;
    const double *moved = residual_of(s, combine(s, s->state, e, update));
    remainders[i] = norm(s, combine(s, moved, e - 1, residual));
  }
  assert_near(remainders[0] / remainders[1], 100, 2, CASE);
}

// The direct method solves with the stored blocks, and the others with the matrix-free operator.
// One layer is slow in 3-D, so there the recipes take the methods in turn.
static void test_update_is_newtons(void **state) {
  const recipe *kind = *state;
  sample *s = create_rough(world, kind);
  for (mf_layers layers = MF_TWO_LAYER; layers <= MF_ONE_LAYER; layers++)
    for (mf_trace_method method = MF_FGMRES; method <= MF_DIRECT; method++)
      if (kind->dimension == 2 || layers == MF_TWO_LAYER || method == (kind - recipes) % 3)
        check_update(s, kind, (mf_linear_options){layers, method, MF_ILU, .precision = MF_DOUBLE});
  sample_destroy(s);
}

static void test_every_preconditioner(void **state) {
  (void)state;
  const recipe kind = small;
  sample *s = create_rough(world, &kind);
  for (mf_layers layers = MF_TWO_LAYER; layers <= MF_ONE_LAYER; layers++)
    for (mf_preconditioner_kind choice = MF_AUTOMATIC; choice <= MF_TWO_LEVEL; choice++)
      check_update(s, &kind,
                   (mf_linear_options){layers, MF_FGMRES, choice, .precision = MF_DOUBLE});
  sample_destroy(s);
}

static void count_line(void *count, const char *text) {
  (void)text;
  ++*(int *)count;
}

// Only `auto` falls back. It says so each time, and still solves the same system.
static void test_fall_back(void **state) {
  (void)state;
  const recipe kind = small;
  sample *s = create_rough(world, &kind);
  const double *exact =
      newton_update(s, (mf_linear_options){.method = MF_DIRECT, .precision = MF_DOUBLE});
  for (mf_preconditioner_kind choice = MF_AUTOMATIC; choice <= MF_TWO_LEVEL; choice++) {
    int lines = 0, falls = 0;
    const mf_linear_setting setting = {
        .solvers = {mf_belos_krylov(), mf_umfpack_lu(), mf_amesos2_lu(), NULL},
        .options = {.preconditioner = choice, .precision = MF_DOUBLE},
        .log = {&lines, count_line},
        .effort = &(mf_effort){0}};
    mf_linear *linear = NULL;
    assert_ok(mf_linear_create(s->space, &setting, &linear, &error));
    for (; mf_linear_fall_back(linear); falls++) {
      double *update = sample_vector(s);
      mf_krylov_result result;
      assert_ok(mf_linear_setup(linear, &(mf_linearization){.state = s->state, .stage = s->stage},
                                &error));
      assert_ok(mf_linear_solve(linear, residual_of(s, s->state), 1e-10, update, &result, &error));
      assert_at_most(norm(s, combine(s, update, -1, exact)) / norm(s, exact), 1e-7, "fall %d",
                     falls);
    }
    assert_int_equal(falls, choice == MF_AUTOMATIC ? 2 : 0);
    assert_int_equal(lines, falls);
    mf_linear_destroy(linear);
  }
  sample_destroy(s);
}

// A second set-up must take in the one macro-element that has changed, and keep the others' parts.
static void test_selective_setup(void **state) {
  (void)state;
  const recipe kind = small;
  sample *s = create_rough(world, &kind);
  const mf_linear_setting setting = {
      .solvers = {mf_belos_krylov(), mf_umfpack_lu(), mf_amesos2_lu(), NULL},
      .options = {.method = MF_DIRECT, .precision = MF_DOUBLE, .selective = true},
      .effort = &(mf_effort){0}};
  const mf_linearization at = {.state = s->state, .stage = s->stage};
  mf_linear *linear = NULL;
  assert_ok(mf_linear_create(s->space, &setting, &linear, &error));
  assert_ok(mf_linear_setup(linear, &at, &error));
  for (int i = 0; world->rank == 0 && i < s->space->macros[0].reference->node_count; i++)
    s->state[i] *= 1.2;
  assert_ok(mf_linear_setup(linear, &at, &error));
  double *update = sample_vector(s);
  mf_krylov_result result;
  assert_ok(mf_linear_solve(linear, residual_of(s, s->state), 1e-10, update, &result, &error));
  const double *exact =
      newton_update(s, (mf_linear_options){.method = MF_DIRECT, .precision = MF_DOUBLE});
  assert_at_most(norm(s, combine(s, update, -1, exact)) / norm(s, exact), 1e-9, "the update");
  mf_linear_destroy(linear);
  sample_destroy(s);
}

static void test_mixed_precision_agrees_with_double(void **state) {
  (void)state;
  for (const recipe *kind = recipes; kind < recipes + recipe_count; kind++) {
    if (MF_TURBULENT && !kind->unsteady) // far from balance, production makes that ill-conditioned
      continue;
    sample *s = create_rough(world, kind);
    mf_linear_options options = {MF_TWO_LAYER, MF_DIRECT, MF_ILU, .precision = MF_DOUBLE};
    const double *exact = newton_update(s, options);
    options.precision = MF_SINGLE;
    options.method = (kind - recipes) % 3;
    options.layers = (kind - recipes) % 4 == 3 ? MF_ONE_LAYER : MF_TWO_LAYER;
    const double *mixed = newton_update(s, options);
    assert_at_most(norm(s, combine(s, mixed, -1, exact)) / norm(s, exact), 1e-3, CASE);
    sample_destroy(s);
  }
}

static long count_iterations(sample *s, mf_linear_options options, double *update) {
  mf_effort effort = {0};
  const mf_linear_setting setting = {
      .solvers = {mf_belos_krylov(), mf_umfpack_lu(), mf_amesos2_lu(), NULL},
      .options = options,
      .effort = &effort};
  mf_linear *linear = NULL;
  assert_ok(mf_linear_create(s->space, &setting, &linear, &error));
  assert_ok(
      mf_linear_setup(linear, &(mf_linearization){.state = s->state, .stage = s->stage}, &error));
  assert_ok(mf_linear_solve(linear, residual_of(s, s->state), 1e-10, update, &(mf_krylov_result){0},
                            &error));
  mf_linear_destroy(linear);
  return effort.linear_iterations;
}

static void test_overlap_saves_iterations(void **state) {
  (void)state;
  for (const recipe *kind = recipes; kind < recipes + recipe_count; kind++) {
    if (!kind->unsteady)
      continue;
    sample *s = create_rough(world, kind);
    double *plain = sample_vector(s), *overlapped = sample_vector(s);
    mf_linear_options options = {.preconditioner = MF_ILU, .precision = MF_DOUBLE};
    const long without = count_iterations(s, options, plain);
    // Two periodic triangles have the same faces, so neither has a block that the other lacks.
    const bool can_gain = world->size > 1 && s->part->whole.element_count > 2;
    options.overlap = true;
    assert_at_most(count_iterations(s, options, overlapped), without - can_gain, "%s", kind->name);
    assert_at_most(norm(s, combine(s, overlapped, -1, plain)) / norm(s, plain), 1e-7, "%s",
                   kind->name);
    sample_destroy(s);
  }
}

static void test_residual_is_that_of_one_rank(void **state) {
  (void)state;
  for (const recipe *kind = recipes; kind < recipes + recipe_count; kind++) {
    sample *shared = create_rough(world, kind), *alone = create_rough(mf_comm_serial(), kind);
    assert_near(norm(shared, residual_of(shared, shared->state)) /
                    norm(alone, residual_of(alone, alone->state)),
                1, 1e-12, "%s", kind->name);
    sample_destroy(shared);
    sample_destroy(alone);
  }
}

int run_suite(void) {
  struct CMUnitTest tests[32] = {cmocka_unit_test(test_residual_is_that_of_one_rank),
                                 cmocka_unit_test(test_every_preconditioner),
                                 cmocka_unit_test(test_fall_back),
                                 cmocka_unit_test(test_overlap_saves_iterations),
                                 cmocka_unit_test(test_selective_setup),
                                 cmocka_unit_test(test_mixed_precision_agrees_with_double)};
  int count = 6;
  for (int i = 0; i < recipe_count; i++)
    tests[count++] = (struct CMUnitTest){.name = recipes[i].name,
                                         .test_func = test_update_is_newtons,
                                         .initial_state = (void *)&recipes[i]};
  return _cmocka_run_group_tests("linearization", tests, count, NULL, NULL);
}
