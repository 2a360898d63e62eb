// Taylor tests: with the right derivative, f(x + e dx) - f(x) - e f'(x) dx falls as e^2.
#include <string.h>

#include "components/physics/boundary.h"
#include "components/physics/outside.h"
#include "components/physics/shock.h"
#include "components/physics/source.h"
#include "components/physics/stabilization.h"
#include "components/physics/supg.h"
#include "tests/unit/core/harness.h"
#include "tests/unit/core/scene.h"

enum { most_outputs = 96, directions = 3 };

// Values of functions at a scene's point, and their changes in one direction.
typedef struct {
  int count;
  mf_pack values[most_outputs], changes[most_outputs];
} outputs;

static void append(outputs *out, const void *value, const void *change, size_t bytes) {
  assert_true(out->count * sizeof(mf_pack) + bytes <= sizeof out->values);
  memcpy(out->values + out->count, value, bytes);
  memcpy(out->changes + out->count, change, bytes);
  out->count += (int)(bytes / sizeof(mf_pack));
}

// For any struct of packs.
#define OUTPUT(value, change)                                                                      \
  append(out, (__typeof__(value)[]){(value)}, (__typeof__(value)[]){(change)}, sizeof(value))

// A point and a direction, with the states of their traces.
typedef struct {
  const mf_gas *gas;
  const mf_face_law *law;
  mf_face_point x, dx;
  mf_state s, ds;
  mf_conserved fixed; // any vector that does not move
} inputs;

typedef void function(const inputs *in, outputs *out);

static outputs evaluate(function *f, const scene *at, mf_face_point dx, double step) {
  inputs in = {.gas = &at->gas, .law = &at->law, .x = at->point, .dx = dx, .fixed = at->other};
  in.x.trace = mf_add(at->point.trace, mf_splat(step), dx.trace);
  in.x.state = mf_add(in.x.state, mf_splat(step), dx.state);
  for (int k = 0; k < MF_DIMENSION; k++)
    in.x.gradient.along[k] = mf_add(in.x.gradient.along[k], mf_splat(step), dx.gradient.along[k]);
  in.s = mf_state_of(in.gas, in.x.trace);
  in.ds = mf_state_change(in.gas, in.s, dx.trace);
  outputs out = {0};
  f(&in, &out);
  return out;
}

static double magnitude(mf_pack a) {
  return mf_total(mf_sign(a) * a);
}

// Each output is judged alone, so that a large one cannot hide a small one.
static void check_scene(function *f, const scene *at, int number) {
  static const double steps[2] = {1e-5, 1e-6};
  double remainders[2][most_outputs] = {0}, round_off[most_outputs] = {0};
  for (int direction = 0; direction < directions; direction++) {
    const mf_face_point dx = random_point(direction);
    const outputs base = evaluate(f, at, dx, 0);
    for (int e = 0; e < 2; e++) {
      const outputs moved = evaluate(f, at, dx, steps[e]);
      for (int i = 0; i < base.count; i++) {
        remainders[e][i] +=
            magnitude(moved.values[i] - base.values[i] - steps[e] * base.changes[i]);
        round_off[i] += 1e-14 * (MF_LANES + magnitude(base.values[i]));
      }
    }
  }
  for (int i = 0; i < most_outputs; i++)
    assert_at_most(remainders[1][i], remainders[0][i] / 80 + round_off[i],
                   "output %d in scene %d (Mach %g), stabilization %d, boundary %d", i, number,
                   at->mach, at->law.stabilization, at->law.boundary);
}

static void check_with(function *f, mf_stabilization stabilization, mf_boundary_kind boundary) {
  for (int number = 0; number < scene_count; number++) {
    scene at;
    scene_set(&at, number);
    at.law.stabilization = stabilization;
    at.law.boundary = boundary;
    const mf_vector velocity = at.values.velocity;
    if (boundary == MF_TOTAL_INLET)
      at.values.velocity = mf_vector_scale(1 / mf_sqrt(mf_dot(velocity, velocity)), velocity);
    check_scene(f, &at, number);
  }
}

static void gas(const inputs *in, outputs *out) {
  const mf_state s = in->s, ds = in->ds;
  const mf_primitive w = {s.density, s.velocity, s.pressure, s.nu_tilde};
  const mf_primitive dw = {ds.density, ds.velocity, ds.pressure, ds.nu_tilde};
  OUTPUT(s, ds);
  OUTPUT(mf_viscosity(in->gas, s.temperature), mf_viscosity_change(in->gas, s, ds.temperature));
  OUTPUT(mf_conserve(in->gas, w), mf_conserve_change(in->gas, w, dw));
}

static void inviscid_flux(const inputs *in, outputs *out) {
  OUTPUT(mf_carried(in->s), mf_carried_change(in->ds));
  OUTPUT(mf_inviscid_flux(in->s), mf_inviscid_flux_change(in->s, in->ds));
}

static void viscous_flux(const inputs *in, outputs *out) {
  const mf_state s = in->s, ds = in->ds;
  const mf_tensor q = in->x.gradient, fixed = random_point(directions).gradient;
  const mf_tensor by_gradient = mf_viscous_flux_by_gradient(in->gas, s, &q, in->dx.gradient);
  const mf_slopes slopes = mf_slopes_of(in->gas, s, fixed);
  OUTPUT(slopes, mf_slopes_change(s, fixed, slopes, ds));
  OUTPUT(mf_viscous_flux(in->gas, s, q),
         mf_tensor_sum(mf_viscous_flux_change(in->gas, s, q, ds), by_gradient));
  OUTPUT(mf_flux(in->gas, s, q), mf_tensor_sum(mf_flux_change(in->gas, s, q, ds), by_gradient));
}

static void speeds(const inputs *in, outputs *out) {
  const mf_state s = in->s, ds = in->ds;
  const mf_vector normal = in->law->normal;
  const mf_speeds a = mf_wave_speeds(s, normal), da = mf_wave_speeds(ds, normal);
  OUTPUT(a, da);
  OUTPUT(mf_floored_speed(s, mf_splat(0.02)), mf_floored_speed_change(s, mf_splat(0.02), ds));
  OUTPUT(mf_low_mach_factor(s, mf_splat(0.05)), mf_low_mach_factor_change(s, mf_splat(0.05), ds));
  mf_face_law law = *in->law;
  for (law.stabilization = MF_LAX_FRIEDRICHS; law.stabilization <= MF_HLL; law.stabilization++) {
    const mf_varied_speeds found = mf_stabilizing_speeds(&law, mf_narrow_fix, s, ds);
    OUTPUT(found.value, found.change);
  }
}

static void waves(const inputs *in, outputs *out) {
  const mf_state s = in->s, ds = in->ds;
  const mf_vector normal = in->law->normal;
  const mf_speeds any = {mf_splat(0.7), mf_splat(-1.1), mf_splat(2.3), mf_splat(0.4)};
  OUTPUT(mf_sound_in(in->gas, s, normal, in->fixed),
         mf_sound_in_change(in->gas, s, normal, in->fixed, ds));
  OUTPUT(mf_waves_apply(in->gas, s, normal, any, in->fixed),
         mf_waves_change(in->gas, s, normal, any, in->fixed, ds));
}

static void supg(const inputs *in, outputs *out) {
  const mf_supg_scales scales = {.metric = {{0.9, 0.2, -0.1}, {0.2, 0.6, 0.3}, {-0.1, 0.3, 1.2}},
                                 .acoustic = 0.9,
                                 .diffusive = 7};
  const mf_state s = in->s, ds = in->ds, other = mf_state_change(in->gas, s, in->fixed);
  OUTPUT(mf_supg_time(&scales, s), mf_supg_time_change(&scales, s, ds));
  OUTPUT(mf_inviscid_flux_change(s, other), mf_inviscid_flux_curvature(in->gas, s, other, ds));
  OUTPUT(mf_supg_flux(in->gas, &scales, s, in->x.state),
         mf_tensor_sum(mf_supg_flux_change(in->gas, &scales, s, in->x.state, ds),
                       mf_supg_flux(in->gas, &scales, s, in->dx.state)));
}

static void penalty(const inputs *in, outputs *out) {
  OUTPUT(mf_viscous_penalty(in->law, in->s, in->x.state),
         mf_sum(mf_viscous_penalty_change(in->law, in->s, in->x.state, in->ds),
                mf_viscous_penalty(in->law, in->s, in->dx.state)));
}

static void sources(const inputs *in, outputs *out) {
  const mf_source_values given = {.force = mf_momentum(in->fixed), .acceleration = in->law->normal};
  OUTPUT(mf_given_source(&given, in->s), mf_given_source_change(&given, in->s, in->ds));
  for (int decade = 0; MF_TURBULENT && decade < 3; decade++) {
    const mf_turbulent_source source =
        mf_turbulent_source_of(in->gas, in->s, in->x.gradient, mf_splat(0.7 * pow(5, decade)));
    OUTPUT(source.value, mf_turbulent_source_change(in->gas, &source, in->x.gradient, in->ds) +
                             mf_turbulent_source_by_gradient(in->gas, &source, in->dx.gradient));
  }
}

// The sensor sees two nodes: the trace, and the state with four times its pressure.
static void shock(const inputs *in, outputs *out) {
  const mf_shock_scales scales = {.spacings = {{20, 3, -2}, {3, 30, 5}, {-2, 5, 40}},
                                  .spacing = 30,
                                  .degree = 2,
                                  .steady = in->law->steady};
  const mf_conserved u = mf_scale(mf_splat(4), in->x.state),
                     du = mf_scale(mf_splat(4), in->dx.state);
  const mf_state s = mf_state_of(in->gas, u), ds = mf_state_change(in->gas, s, du);
  const mf_vector slope = mf_momentum(in->fixed);
  const mf_pack share = mf_splat(0.5 / MF_LANES);
  const mf_shock_signs terms[2] = {mf_shock_signs_of(in->s, share, slope),
                                   mf_shock_signs_of(s, share, slope)};
  const mf_shock_signs changes[2] = {mf_shock_signs_change(in->s, share, slope, in->ds),
                                     mf_shock_signs_change(s, share, slope, ds)};
  mf_shock_signs signs = {0}, change = {0};
  for (int i = 0; i < 2; i++) {
    mf_shock_signs_add(&signs, &terms[i]);
    mf_shock_signs_add(&change, &changes[i]);
  }
  const mf_dual diffusivity = mf_shock_diffusivity(&scales, &signs, &change);
  assert_true(diffusivity.value[0] > 0);
  OUTPUT(signs, change);
  OUTPUT(diffusivity.value, diffusivity.change);
}

static void shock_flux(const inputs *in, outputs *out) {
  const bool steady = in->law->steady;
  OUTPUT(mf_shock_flux(in->gas, steady, in->s, in->x.gradient),
         mf_tensor_sum(mf_shock_flux_change(in->gas, steady, in->s, in->x.gradient, in->ds),
                       mf_shock_flux(in->gas, steady, in->s, in->dx.gradient)));
  OUTPUT(mf_shock_penalty(in->gas, steady, in->x.trace, in->x.state),
         mf_shock_penalty_change(in->gas, steady, in->x.trace, in->x.state, in->dx.trace,
                                 in->dx.state));
}

static void outside(const inputs *in, outputs *out) {
  const mf_varied_state found = mf_outside(in->law, in->x.state, in->dx.state);
  OUTPUT(found.value, found.change);
}

// The condition of an inner face leaves out the pressure, which cancels between its two sides.
static void face(const inputs *in, outputs *out) {
  mf_face_terms value = mf_face_evaluate(in->law, &in->x);
  if (in->law->boundary == MF_INNER)
    value.condition = mf_add(value.condition, in->s.pressure,
                             mf_conserved_of(mf_splat(0), in->law->normal, mf_splat(0)));
  OUTPUT(value, mf_face_change(in->law, &in->x, &in->dx));
}

static void test_pointwise(void **state) {
  check_with(**(function ***)state, MF_ROE, MF_INNER);
}

static void test_outside(void **state) {
  (void)state;
  for (mf_boundary_kind kind = MF_FARFIELD; kind <= MF_OUTLET; kind++)
    check_with(outside, MF_ROE, kind);
}

static void test_faces(void **state) {
  (void)state;
  for (mf_stabilization stabilization = MF_LAX_FRIEDRICHS; stabilization <= MF_HLL; stabilization++)
    for (mf_boundary_kind kind = MF_INNER; kind <= MF_OUTLET; kind++)
      check_with(face, stabilization, kind);
}

static void test_scenes_lie_on_both_sides_of_the_entropy_fix(void **state) {
  (void)state;
  int inside[3] = {0};
  for (int number = 0; number < scene_count; number++) {
    scene at;
    scene_set(&at, number);
    const mf_state s = mf_state_of(&at.gas, at.point.trace);
    const mf_speeds a = mf_wave_speeds(s, at.law.normal);
    const mf_pack families[3] = {a.normal - a.cross, a.carried, a.normal + a.cross};
    for (int i = 0; i < 3; i++)
      inside[i] += fabs(families[i][0]) < mf_narrow_fix * mf_floored_speed(s, at.law.fix_floor)[0];
  }
  for (int i = 0; i < 3; i++)
    assert_in_range(inside[i], 1, scene_count - 1);
}

#define POINTWISE(f)                                                                               \
  {                                                                                                \
    .name = "test_" #f, .test_func = test_pointwise, .initial_state = (function *[]) {             \
      f                                                                                            \
    }                                                                                              \
  }

int run_derivative_tests(void) {
  const struct CMUnitTest derivatives[] = {
      POINTWISE(gas),
      POINTWISE(inviscid_flux),
      POINTWISE(viscous_flux),
      POINTWISE(speeds),
      POINTWISE(waves),
      POINTWISE(supg),
      POINTWISE(penalty),
      POINTWISE(sources),
      POINTWISE(shock),
      POINTWISE(shock_flux),
      cmocka_unit_test(test_outside),
      cmocka_unit_test(test_faces),
      cmocka_unit_test(test_scenes_lie_on_both_sides_of_the_entropy_fix)};
  return cmocka_run_group_tests(derivatives, NULL, NULL);
}
