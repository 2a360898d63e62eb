// The values of the pointwise physics. test_derivatives.c ties the derivatives to them.
#include "components/physics/stabilization.h"
#include "tests/unit/core/harness.h"
#include "tests/unit/core/scene.h"

static void assert_same(mf_conserved a, mf_conserved b, int number) {
  for (int v = 0; v < MF_VARIABLES; v++)
    for (int lane = 0; lane < MF_LANES; lane++)
      assert_near(a.at[v][lane], b.at[v][lane], 1e-12 * (1 + fabs(b.at[v][lane])),
                  "variable %d in scene %d", v, number);
}

static void test_sutherland_gives_the_viscosity_of_air(void **state) {
  (void)state;
  const mf_gas air = {.viscosity = 1.716e-5, .sutherland = {273.15, 110.4}};
  // The U.S. Standard Atmosphere of 1976, at sea level and in the stratosphere.
  assert_near(mf_viscosity(&air, mf_splat(288.15))[0], 1.7894e-5, 2e-9, "at sea level");
  assert_near(mf_viscosity(&air, mf_splat(216.65))[0], 1.4216e-5, 2e-9, "at 11 km");
}

// The flux along the normal as a textbook has it, from gradients of velocity and temperature.
static mf_conserved textbook_flux(const scene *at, mf_primitive w, const mf_primitive slopes[3]) {
  const mf_gas *gas = &at->gas;
  const mf_vector n = at->law.normal;
  const double heat_capacity = gas->gamma * gas->gas_constant / (gas->gamma - 1);
  const mf_pack temperature = w.pressure / (gas->gas_constant * w.density);
  const mf_pack viscosity = mf_viscosity(gas, temperature),
                mass = w.density * mf_dot(w.velocity, n);
  mf_vector traction = {0};
  mf_pack heat = {0};
  for (int k = 0; k < MF_DIMENSION; k++) {
    const mf_vector dv = slopes[k].velocity;
    traction = mf_vector_add(traction, viscosity * n.at[k], dv);
    traction = mf_vector_add(traction, -2.0 / 3 * viscosity * dv.at[k], n);
    traction.at[k] += viscosity * mf_dot(dv, n);
    heat -= viscosity * heat_capacity / gas->prandtl * n.at[k] * temperature *
            (slopes[k].pressure / w.pressure - slopes[k].density / w.density);
  }
  const mf_vector momentum = mf_vector_add(mf_vector_scale(mass, w.velocity), w.pressure, n);
  const mf_pack enthalpy = heat_capacity * temperature + 0.5 * mf_dot(w.velocity, w.velocity);
  return mf_conserved_of(mass, mf_vector_add(momentum, mf_splat(-1), traction),
                         mass * enthalpy - mf_dot(traction, w.velocity) + heat);
}

static void test_numerical_flux_is_the_true_flux_without_a_jump(void **state) {
  (void)state;
  for (int number = 0; number < scene_count; number++) {
    scene at;
    scene_set(&at, number);
    const mf_primitive w = {at.values.density, at.values.velocity, .pressure = at.values.pressure};
    mf_primitive slopes[3];
    for (int k = 0; k < MF_DIMENSION; k++) {
      const mf_conserved r = at.point.gradient.along[k];
      slopes[k] = (mf_primitive){r.at[MF_DENSITY], mf_momentum(r), .pressure = r.at[MF_ENERGY]};
      at.point.gradient.along[k] = mf_conserve_change(&at.gas, w, slopes[k]);
    }
    at.point.trace = at.point.state = mf_conserve(&at.gas, w);
    for (at.law.stabilization = 0; at.law.stabilization <= MF_HLL; at.law.stabilization++)
      for (at.law.boundary = MF_INNER; at.law.boundary <= MF_OUTLET; at.law.boundary++)
        assert_same(mf_face_evaluate(&at.law, &at.point).flux, textbook_flux(&at, w, slopes),
                    number);
  }
}

static void test_waves_at_their_own_speeds_are_the_flux_jacobian(void **state) {
  (void)state;
  for (int number = 0; number < scene_count; number++) {
    scene at;
    scene_set(&at, number);
    const mf_vector normal = at.law.normal;
    const mf_state s = mf_state_of(&at.gas, at.point.trace);
    const mf_tensor change = mf_inviscid_flux_change(s, mf_state_change(&at.gas, s, at.other));
    assert_same(mf_waves_apply(&at.gas, s, normal, mf_wave_speeds(s, normal), at.other),
                mf_project(change, normal), number);
  }
}

typedef struct {
  mf_pack slow, carried, fast;
} families;

static families families_of(mf_speeds speeds) {
  return (families){speeds.normal - speeds.cross, speeds.carried, speeds.normal + speeds.cross};
}

static families stabilized(const scene *at, mf_stabilization kind, mf_vector normal) {
  mf_face_law law = at->law;
  law.stabilization = kind;
  law.normal = normal;
  const mf_state s = mf_state_of(&at->gas, at->point.trace);
  return families_of(mf_stabilizing_speeds(&law, mf_wide_fix, s, s).value);
}

// A speed no less than the wave's own lets nothing travel upstream, and
// a positive sum over the two sides determines the trace.
static void test_stabilization_upwinds_every_wave(void **state) {
  (void)state;
  for (int number = 0; number < scene_count; number++)
    for (mf_stabilization kind = MF_LAX_FRIEDRICHS; kind <= MF_HLL; kind++) {
      scene at;
      scene_set(&at, number);
      const mf_state s = mf_state_of(&at.gas, at.point.trace);
      const mf_vector out = at.law.normal, in = mf_vector_scale(mf_splat(-1), out);
      const families a = families_of(mf_wave_speeds(s, out));
      const families here = stabilized(&at, kind, out), there = stabilized(&at, kind, in);
      assert_int_equal(mf_first_false((here.slow > a.slow - 1e-14) & (here.fast > a.fast - 1e-14) &
                                      (here.carried > a.carried - 1e-14)),
                       -1);
      assert_int_equal(mf_first_false((here.slow + there.fast > 0) & (here.fast + there.slow > 0) &
                                      (here.carried + there.carried > 0)),
                       -1);
    }
}

int run_flux_tests(void) {
  const struct CMUnitTest fluxes[] = {
      cmocka_unit_test(test_sutherland_gives_the_viscosity_of_air),
      cmocka_unit_test(test_numerical_flux_is_the_true_flux_without_a_jump),
      cmocka_unit_test(test_waves_at_their_own_speeds_are_the_flux_jacobian),
      cmocka_unit_test(test_stabilization_upwinds_every_wave)};
  return cmocka_run_group_tests(fluxes, NULL, NULL);
}
