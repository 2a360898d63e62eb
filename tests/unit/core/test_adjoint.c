// The transposed kernels against those that they mirror, and the adjoint against differences of the
// residual and of the goal. Every rank runs every test, and asserts only on what all ranks share.
#include <string.h>

#include "adapters/amesos2.h"
#include "adapters/belos.h"
#include "adapters/umfpack.h"
#include "components/adaptation/adjoint.h"
#include "components/models/transposed_space.h"
#include "tests/unit/core/harness.h"
#include "tests/unit/core/sample.h"
#include "tests/unit/world.h"

// In units of `scales`, and the same on a ghost as on its owner.
static double *random_state(sample *s, const double *scales, int seed) {
  const mf_space *space = s->space;
  double *values = sample_vector(s), *next = values;
  for (int e = 0; e < space->macro_count + space->face_count; e++) {
    const int f = e - space->macro_count;
    const int count = f < 0 ? space->macros[e].reference->node_count : space->faces[f].node_count;
    const mf_global id = f < 0 ? 2 * s->part->elements[space->macros[e].element]
                               : 2 * s->part->faces[space->faces[f].id] + 1;
    for (int i = 0; i < MF_VARIABLES * count; i++)
      *next++ = scales[i / count] * noise(10 * (10000 * id + i) + seed);
  }
  return values;
}

static const double ones[MF_MAX_VARIABLES] = {1, 1, 1, 1, 1, 1};

static double *moved(sample *s, double step, const double *direction) {
  double *state = sample_vector(s);
  for (size_t i = 0; i < s->space->size; i++)
    state[i] = s->state[i] + step * direction[i];
  return state;
}

// With jumps between the state and its traces.
static sample *create_rough(const recipe *kind) {
  sample *s = sample_create(world, kind, wavy_flow, every_kind);
  s->state = moved(s, 0.01, random_state(s, ones, 0));
  return s;
}

static double *apply(sample *s, const mf_space *space, const double *x) {
  mf_pseudo_step *steps = MF_ALLOCATE(&s->pool, mf_pseudo_step, space->macro_count);
  for (int e = 0; e < space->macro_count; e++)
    steps[e] = (mf_pseudo_step){2, 0.7, 0.3, 1.1};
  mf_condensed *condensed =
      mf_condensed_create(space, mf_umfpack_lu(), (mf_linear_options){.precision = MF_DOUBLE});
  const mf_linearization at = {s->state, s->stage, .steps = steps};
  double *y = sample_vector(s);
  assert_ok(mf_condensed_setup(condensed, &at, (mf_condensed_parts){0}, &error));
  mf_condensed_apply(condensed, x, y);
  mf_condensed_destroy(condensed);
  return y;
}

// Of two vectors of owned traces, each face weighed by its area.
static double product(const mf_space *space, const double *a, const double *b) {
  double sum = 0;
  for (int f = 0; f < space->owned_face_count; f++)
    for (size_t i = space->face_offsets[f]; i < space->face_offsets[f + 1]; i++)
      sum += space->faces[f].area * a[i] * b[i];
  return mf_comm_reduce_one(world, MF_SUM, sum);
}

static void test_dot_product(void **state) {
  const recipe *kind = *state;
  sample *s = create_rough(kind);
  mf_transposed_space transposed;
  mf_space_transpose(s->space, &transposed);
  const double *x = random_state(s, ones, 1) + s->space->node_size;
  const double *y = random_state(s, ones, 2) + s->space->node_size;
  const double *forward = apply(s, s->space, x), *backward = apply(s, &transposed.space, y);
  const double size = sqrt(product(s->space, y, y) * product(s->space, forward, forward));
  assert_near(product(s->space, y, forward) / size, product(s->space, backward, x) / size, 1e-12,
              "%s", kind->name);
  sample_destroy(s);
}

// Every side of the boundary, whatever its condition.
static mf_goal create_goal(sample *s) {
  static const double centre[3] = {0.3, -0.2};
  mf_surface *surface = MF_ALLOCATE(&s->pool, mf_surface, 1);
  surface->sides = MF_ALLOCATE(&s->pool, mf_mesh_side, s->mesh->face_count);
  for (const mf_mesh_face *face = s->mesh->faces; face < s->mesh->faces + s->mesh->face_count;
       face++)
    if (face->elements[1] < 0)
      surface->sides[surface->count++] = (mf_mesh_side){face->elements[0], face->sides[0]};
  return (mf_goal){surface, {centre, 7}, {0.4, -1.1, 0.6}, {0.5, 0.9, -0.7}};
}

// J + z . R is stationary: however the state changes, the second term undoes the first.
static void check_stationary(sample *s, mf_linear_options options) {
  const double step = 1e-5;
  const mf_goal goal = create_goal(s);
  const mf_conservation conservation = mf_conservation_create(&s->pool, s->space);
  const mf_adjoint_problem problem = {s->space,
                                      s->state,
                                      &goal,
                                      &conservation,
                                      {{mf_belos_krylov(), mf_umfpack_lu(), mf_amesos2_lu(), NULL},
                                       options,
                                       .effort = &(mf_effort){0}},
                                      1e-10};
  const mf_adjoint adjoint = mf_adjoint_create(&s->pool, s->space);
  if (options.method == MF_GMRES) {
    memcpy(adjoint.values, random_state(s, ones, 4), s->space->size * sizeof(double));
    assert_ok(mf_adjoint_improve(&problem, &adjoint, &error));
  } else {
    assert_ok(mf_adjoint_solve(&problem, &adjoint, &error));
  }
  double of_goal = 0, of_residual = 0, *residual = sample_vector(s);
  for (int sign = -1; sign <= 1; sign += 2) {
    const double *state = moved(s, sign * step, random_state(s, ones, 3));
    assert_ok(mf_residual_evaluate(s->space, state, (mf_stage){0}, residual, &error));
    of_goal += sign * mf_goal_evaluate(s->space, state, &goal, NULL);
    of_residual += sign * mf_adjoint_weigh(s->space, &adjoint, residual, NULL);
  }
  assert_near(of_residual / of_goal, -1, 1e-5, "method %d, preconditioner %d", options.method,
              options.preconditioner);
}

// The direct method solves with the stored blocks alone.
static void test_adjoint_with_every_solver(void **state) {
  (void)state;
  const recipe kind = {"small", MF_DIMENSION,   4 - MF_DIMENSION,       1,
                       2,       .curved = true, .stabilization = MF_ROE};
  sample *s = create_rough(&kind);
  for (mf_trace_method method = MF_FGMRES; method <= MF_DIRECT; method++)
    check_stationary(s, (mf_linear_options){.method = method, .precision = MF_DOUBLE});
  if (MF_DIMENSION == 2)
    check_stationary(s, (mf_linear_options){.preconditioner = MF_FACE, .precision = MF_DOUBLE});
  sample_destroy(s);
}

int run_suite(void) {
  // The estimate takes triangles beyond the order that a run may have.
  static const recipe richest = {"order 16", 2, 1, 4, 4, .curved = true};
  struct CMUnitTest tests[32] = {cmocka_unit_test(test_adjoint_with_every_solver)};
  int count = 1;
  for (int i = 0; i < recipe_count + (MF_DIMENSION == 2); i++) {
    const recipe *kind = i < recipe_count ? &recipes[i] : &richest;
    tests[count++] = (struct CMUnitTest){
        .name = kind->name, .test_func = test_dot_product, .initial_state = (void *)kind};
  }
  return _cmocka_run_group_tests("adjoint", tests, count, NULL, NULL);
}
