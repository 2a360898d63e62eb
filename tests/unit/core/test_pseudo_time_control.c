// The controller, on its own and steering a problem of one unknown.
#include "components/stepping/pseudo_time_control.h"
#include "tests/unit/core/harness.h"

static const double newtonian = 1e5;

static mf_step_outcome whole_step(double size) {
  return (mf_step_outcome){.size = size, .fraction = 1, .misfit = INFINITY};
}

static mf_pseudo_time_control at_newtons_method(void) {
  mf_pseudo_time_control control = mf_pseudo_time_control_start(newtonian);
  mf_pseudo_time_control_resume(&control, INFINITY);
  assert_true(mf_pseudo_time_control_is_newton(&control));
  return control;
}

// Whatever the mesh makes of a Newton step, no dissipation may be left in the answer.
static void test_small_updates_lead_to_newtons_method(void **state) {
  (void)state;
  for (int decade = 0; decade <= 12; decade++) {
    mf_pseudo_time_control control = mf_pseudo_time_control_start(pow(10, decade));
    assert_false(mf_pseudo_time_control_is_newton(&control));
    for (int step = 0; step < 8; step++) {
      const mf_pseudo_time_control before = control;
      mf_pseudo_time_control_accept(&control, whole_step(1e-3));
      assert_true(control.courant >= before.courant && control.dissipation <= before.dissipation);
    }
    assert_true(mf_pseudo_time_control_is_newton(&control));
    assert_true(isfinite(control.courant));
  }
}

static void test_a_settled_flow_gets_a_newton_step_at_once(void **state) {
  (void)state;
  mf_pseudo_time_control control = mf_pseudo_time_control_start(1e12);
  mf_step_outcome outcome = whole_step(1e-9);
  outcome.settled = true;
  mf_pseudo_time_control_accept(&control, outcome);
  assert_true(mf_pseudo_time_control_is_newton(&control));
}

static void test_turbulent_flow_loses_its_dissipation_by_degrees(void **state) {
  (void)state;
  mf_pseudo_time_control control = mf_pseudo_time_control_start(1e12);
  mf_step_outcome outcome = whole_step(1e-9);
  outcome.settled = outcome.is_turbulent = true;
  int steps = 0;
  for (; steps < 20 && !mf_pseudo_time_control_is_newton(&control); steps++)
    mf_pseudo_time_control_accept(&control, outcome);
  assert_in_range(steps, 5, 10);
}

static void test_only_a_wild_update_brings_dissipation_back(void **state) {
  (void)state;
  mf_pseudo_time_control mild = at_newtons_method(), wild = mild;
  mf_pseudo_time_control_accept(
      &mild, (mf_step_outcome){.size = 0.05, .fraction = 0.25, .backtracked = true});
  mf_pseudo_time_control_accept(&wild, (mf_step_outcome){.size = 20, .fraction = 0.025});
  assert_true(mild.courant < newtonian && wild.courant < newtonian);
  assert_true(mild.dissipation == 0 && wild.dissipation > 0);
}

static void test_turbulence_only_shortens_the_step(void **state) {
  (void)state;
  mf_pseudo_time_control control = at_newtons_method();
  mf_pseudo_time_control_accept(
      &control, (mf_step_outcome){.size = 0.05, .turbulence_size = 20, .fraction = 0.05});
  assert_true(control.courant < newtonian && control.dissipation == 0);
}

static void test_rejections_come_to_an_end(void **state) {
  (void)state;
  mf_pseudo_time_control control = at_newtons_method();
  int rejections = 1;
  while (rejections < 100 && mf_pseudo_time_control_reject(&control, NAN))
    rejections++;
  assert_in_range(rejections, 5, 12);
  assert_true(control.dissipation > 0 && isfinite(control.dissipation));
}

// Newton's method diverges on atan(x) = 0 from beyond 1.4. The dissipation adds a multiple of x.
static void test_finds_the_root_that_newtons_method_misses(void **state) {
  (void)state;
  const double time_unit = 100;
  for (int decade = 0; decade < 4; decade++) {
    mf_pseudo_time_control control = mf_pseudo_time_control_start(newtonian);
    double x = 2 * pow(10, decade);
    for (int step = 0; step < 60; step++) {
      const double slope = 1 / (1 + x * x) + control.dissipation + time_unit / control.courant;
      const double update = -(atan(x) + control.dissipation * x) / slope;
      mf_step_outcome outcome = whole_step(fabs(update) / (1 + fabs(x)));
      outcome.fraction = fmin(1 / outcome.size, 1);
      x += outcome.fraction * update;
      mf_pseudo_time_control_accept(&control, outcome);
    }
    assert_near(x, 0, 1e-14, "from 2e%d", decade);
    assert_true(mf_pseudo_time_control_is_newton(&control));
  }
}

int run_pseudo_time_control_tests(void) {
  const struct CMUnitTest control[] = {
      cmocka_unit_test(test_small_updates_lead_to_newtons_method),
      cmocka_unit_test(test_a_settled_flow_gets_a_newton_step_at_once),
      cmocka_unit_test(test_turbulent_flow_loses_its_dissipation_by_degrees),
      cmocka_unit_test(test_only_a_wild_update_brings_dissipation_back),
      cmocka_unit_test(test_turbulence_only_shortens_the_step),
      cmocka_unit_test(test_rejections_come_to_an_end),
      cmocka_unit_test(test_finds_the_root_that_newtons_method_misses)};
  return cmocka_run_group_tests(control, NULL, NULL);
}
