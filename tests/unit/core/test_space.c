// The lifting, the residual and the projection, on one rank.
#include "components/hdg/residual.h"
#include "components/solution/transfer.h"
#include "components/stepping/conservation.h"
#include "tests/unit/core/harness.h"
#include "tests/unit/core/sample.h"

static mf_primitive uniform_flow(mf_vector position) {
  (void)position;
  return (mf_primitive){mf_splat(1.2), mf_vector_splat((double[]){0.8, -0.4, 0.3}),
                        .pressure = mf_splat(8)};
}

static mf_primitive fluid_at_rest(mf_vector position) {
  (void)position;
  return (mf_primitive){.density = mf_splat(1.2), .pressure = mf_splat(8)};
}

static void check_equilibrium(flow_field *flow, boundary_choice boundaries) {
  for (const recipe *kind = recipes; kind < recipes + recipe_count; kind++) {
    if (kind->source != no_source)
      continue;
    sample *s = sample_create(mf_comm_serial(), kind, flow, boundaries);
    double *residual = sample_vector(s);
    assert_ok(mf_residual_evaluate(s->space, s->state, s->stage, residual, &error));
    assert_at_most(mf_residual_norm(s->space, residual), 1e-13, "%s", kind->name);
    sample_destroy(s);
  }
}

static void test_uniform_flow_has_no_residual(void **state) {
  (void)state;
  check_equilibrium(uniform_flow, streaming_kinds);
}

static void test_fluid_at_rest_has_no_residual(void **state) {
  (void)state;
  check_equilibrium(fluid_at_rest, every_kind);
}

// The fluxes between macro-elements cancel, also where the state is no solution.
static void test_a_periodic_box_has_no_defect(void **state) {
  (void)state;
  for (const recipe *kind = recipes; kind < recipes + recipe_count; kind++) {
    if (kind->periodic < kind->dimension)
      continue;
    sample *s = sample_create(mf_comm_serial(), kind, wavy_flow, every_kind);
    double *residual = sample_vector(s), *defect = sample_vector(s);
    assert_ok(mf_residual_evaluate(s->space, s->state, s->stage, residual, &error));
    assert_true(mf_residual_norm(s->space, residual) > 1e-3);
    mf_conservation conservation = mf_conservation_create(&s->pool, s->space);
    assert_true(conservation.any_sealed);
    mf_conservation_open(&conservation, s->state);
    mf_conservation_fix_up(&conservation, residual, 1, defect);
    for (size_t i = 0; i < s->space->size; i++)
      assert_near(defect[i] * conservation.totals[0].volume, 0, 1e-12, "%s", kind->name);
    sample_destroy(s);
  }
}

// A physical state whose variables are powers of linear functions. Direction -1 is the value.
static double polynomial(int degree, int variable, int direction, const double x[3]) {
  double linear = 1;
  for (int k = 0; k < 3; k++)
    linear += 0.08 * noise(3 * variable + k) * x[k];
  const double size = variable == MF_ENERGY ? 30 : 1;
  return direction < 0
             ? size * pow(linear, degree)
             : size * degree * 0.08 * noise(3 * variable + direction) * pow(linear, degree - 1);
}

static mf_status give_polynomial(void *degree, const mf_macro *macro, const mf_points *points,
                                 mf_values *values, mf_error *error) {
  (void)macro, (void)error;
  const mf_model model = mf_model_of(MF_DIMENSION, MF_TURBULENT);
  const mf_pack *x = points->position.at;
  for (int v = 0; v < MF_VARIABLES; v++)
    for (int lane = 0; lane < MF_LANES; lane++)
      values->at[model.variables[v]][lane] =
          polynomial(*(int *)degree, v, -1, (double[]){x[0][lane], x[1][lane], x[2][lane]});
  return MF_OK;
}

static void check_gradient(const sample *s, const mf_macro *macro, int degree, const char *name) {
  mf_macro_state loaded;
  mf_macro_state_view(s->space, macro, s->state, &loaded);
  for (int i = 0; i < macro->reference->node_count; i++) {
    double point[4];
    mf_patch_node(macro->reference->patch, i, point);
    const mf_map map = mf_mesh_map(s->mesh, macro->element, point);
    for (int v = 0; v < MF_VARIABLES; v++)
      for (int k = 0; k < MF_DIMENSION; k++)
        assert_near(loaded.gradient.along[k][i / MF_LANES].at[v][i % MF_LANES],
                    polynomial(degree, v, k, map.position), 1e-9, "%s, m = %d, p = %d, curved %d",
                    name, macro->reference->kind.subdivisions, macro->reference->kind.degree,
                    macro->frames != NULL);
  }
}

// The projection of a function of the space is that function, on the traces too. A curved element
// is quadratic, so it holds the linear functions from degree 2 on.
static void test_lifting_is_exact_for_polynomials(void **state) {
  (void)state;
  for (int i = MF_DIMENSION - 2; i < 2 * 2 * 3; i += 2) {
    const recipe kind = {.name = i % 2 ? "3-D" : "2-D",
                         .dimension = 2 + i % 2,
                         .cells = 2 - i % 2,
                         .subdivisions = 1,
                         .degree = 1 + i / 4 + i / 2 % 2,
                         .mixed = i % 2 == 0 || i < 6,
                         .curved = i / 2 % 2};
    int degree = kind.curved ? 1 : kind.degree;
    sample *s = sample_create(mf_comm_serial(), &kind, fluid_at_rest, every_kind);
    assert_ok(mf_state_project(s->space, (mf_sampler){&degree, give_polynomial}, s->state, &error));
    for (int e = 0; e < s->space->macro_count; e++)
      check_gradient(s, &s->space->macros[e], degree, kind.name);
    sample_destroy(s);
  }
}

// Jumps by factors of 100 and 1000, on a plane through the elements.
static mf_primitive blast(mf_vector position) {
  const mf_mask inside = position.at[0] + 0.3 * position.at[1] - 0.2 * position.at[2] < 0.61;
  return (mf_primitive){.density = mf_select(inside, mf_splat(2), mf_splat(0.02)),
                        .velocity = {{mf_keep(inside, mf_splat(1.5))}},
                        .pressure = mf_select(inside, mf_splat(10), mf_splat(0.01))};
}

// The integrals of the state less those of the flow. They are taken by the projection's rule, which
// is exact for the state: no other would see the jump in the same way.
static void integrate_excess(sample *s, double excess[MF_VARIABLES]) {
  const mf_sampler sampler = sample_sampler(s);
  const mf_basis *basis = s->space->fine_basis;
  for (int e = 0; e < s->space->macro_count; e++) {
    const mf_macro *macro = &s->space->macros[e];
    for (int i = 0; i < macro->reference->patch->sub_count * basis->packs; i++) {
      const mf_points points =
          mf_macro_points(macro, s->mesh, basis, i / basis->packs, i % basis->packs);
      mf_values given;
      assert_ok(sampler.sample(sampler.context, macro, &points, &given, &error));
      const mf_values found = mf_state_sample(&s->space->layout.model, macro->reference->patch,
                                              s->state + macro->offset, &points);
      const mf_conserved u = mf_difference(mf_conserved_from(&found), mf_conserved_from(&given));
      for (int v = 0; v < MF_VARIABLES; v++)
        excess[v] += mf_total(points.frame.weight * u.at[v]);
    }
  }
}

static void test_projection_of_a_jump_keeps_integrals_and_positivity(void **state) {
  (void)state;
  for (const recipe *kind = recipes; kind < recipes + recipe_count; kind++) {
    sample *s = sample_create(mf_comm_serial(), kind, blast, every_kind);
    double excess[MF_VARIABLES] = {0};
    integrate_excess(s, excess);
    for (int v = 0; v < MF_VARIABLES; v++)
      assert_near(excess[v], 0, 1e-12, "%s, variable %d", kind->name, v);
    // It refuses a state that is not physical at any of its points.
    assert_ok(mf_residual_evaluate(s->space, s->state, s->stage, sample_vector(s), &error));
    sample_destroy(s);
  }
}

int run_space_tests(void) {
  const struct CMUnitTest spaces[] = {
      cmocka_unit_test(test_uniform_flow_has_no_residual),
      cmocka_unit_test(test_fluid_at_rest_has_no_residual),
      cmocka_unit_test(test_a_periodic_box_has_no_defect),
      cmocka_unit_test(test_lifting_is_exact_for_polynomials),
      cmocka_unit_test(test_projection_of_a_jump_keeps_integrals_and_positivity)};
  return cmocka_run_group_tests(spaces, NULL, NULL);
}
