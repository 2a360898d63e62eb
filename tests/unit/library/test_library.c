// The public interface, on flows whose exact solutions the discretization holds.
#include <locale.h>
#include <macroflow.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

// Between a wall at rest and one that moves. It is so slow that it hardly warms.
static const char shear[] = "constants: {speed: 0.01, mu: 0.5}\n"
                            "mesh: {box: {cells: [1, 2]}}\n"
                            "periodic: [[xmin, xmax]]\n"
                            "discretization: {subdivisions: 1, degree: 2}\n"
                            "gas: {gas_constant: 1, viscosity: mu}\n"
                            "initial: {density: 1, velocity: [0, 0], temperature: 1}\n"
                            "boundaries:\n"
                            "  - {sides: [ymin], type: wall, temperature: 1}\n"
                            "  - {sides: [ymax], name: lid, type: wall, temperature: 1,\n"
                            "     velocity: [speed, 0]}\n"
                            "output:\n"
                            "  forces: [{name: floor, sides: [ymin]}]\n"
                            "  probes: [{name: middle, at: [0.5, 0.5]}]\n";

#define LIST(...) ((const char *[]){__VA_ARGS__, NULL})

static mf_message message;

static void succeed(mf_result result) {
  assert_string_equal(message.text, "");
  assert_int_equal(result, MF_SUCCESS);
}

static void assert_refused(mf_result result, const char *cause) {
  assert_int_equal(result, MF_ERROR_INPUT);
  if (!strstr(message.text, cause))
    fail_msg("\"%s\" does not name %s", message.text, cause);
}

static void assert_near(double value, double wanted, double tolerance) {
  if (!(fabs(value - wanted) <= tolerance))
    fail_msg("%.12g is not %.12g", value, wanted);
}

static mf_run *create(MPI_Comm comm, mf_run_options options) {
  mf_run *run;
  options.deck_text = shear;
  succeed(mf_run_create(comm, &options, &run, &message));
  return run;
}

static double solve_for_friction(mf_run *run) {
  mf_force force;
  succeed(mf_run_solve(run, &message));
  assert_true(mf_run_get_status(run).done);
  succeed(mf_run_get_force(run, "floor", &force, &message));
  return force.friction_force[0];
}

static void results_can_be_read(void **state) {
  (void)state;
  mf_run *run = create(MPI_COMM_WORLD, (mf_run_options){.overrides = LIST("constants.mu=2")});
  assert_near(solve_for_friction(run), 0.02, 1e-7);
  mf_probe probe;
  succeed(mf_run_get_probe(run, "middle", &probe, &message));
  assert_near(probe.velocity[0], 0.005, 1e-7);
  succeed(mf_run_sample(run, (double[]){0.3, 0.9, 0}, &probe, &message));
  assert_near(probe.velocity[0], 0.009, 1e-7);
  double y[24], speed[24];
  int nodes = (int)mf_run_get_status(run).nodes;
  succeed(mf_run_get_field(run, "y", y, &message));
  succeed(mf_run_get_field(run, "velocity_x", speed, &message));
  for (int i = 0; i < nodes; i++)
    assert_near(speed[i], 0.01 * y[i], 1e-7);
  MPI_Allreduce(MPI_IN_PLACE, &nodes, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  assert_int_equal(nodes, 24);
  mf_run_destroy(run);
}

static void a_goal_has_its_error_and_sensitivities(void **state) {
  (void)state;
  mf_run *run = create(MPI_COMM_WORLD, (mf_run_options){0});
  mf_goal_result goal;
  double derivative;
  assert_refused(mf_run_get_goal(run, &goal, &message), "no goal");
  succeed(mf_run_set(run, LIST("goal={quantity: force_x, sensitivities: [mu], tolerance: 1e-6}"),
                     &message));
  assert_refused(mf_run_get_goal(run, &goal, &message), "until the run is done");
  solve_for_friction(run);
  succeed(mf_run_get_goal(run, &goal, &message));
  assert_near(goal.corrected, 0.005, 1e-7);
  assert_true(goal.tolerance_holds);
  succeed(mf_run_get_sensitivity(run, "mu", &derivative, &message));
  assert_near(derivative, 0.01, 1e-7);
  assert_refused(mf_run_get_sensitivity(run, "speed", &derivative, &message), "are mu");
  mf_run_destroy(run);
}

static void two_runs_take_turns(void **state) {
  (void)state;
  mf_run *shared = create(MPI_COMM_WORLD, (mf_run_options){0});
  mf_run *own = create(MPI_COMM_SELF, (mf_run_options){.overrides = LIST("constants.speed=-0.02")});
  for (int step = 1; step <= 2; step++) {
    succeed(mf_run_advance(shared, &message));
    succeed(mf_run_advance(own, &message));
    assert_int_equal(mf_run_get_status(own).step, step);
  }
  assert_near(solve_for_friction(shared), 0.005, 1e-7);
  mf_run_destroy(shared);
  assert_near(solve_for_friction(own), -0.01, 1e-7);
  mf_run_destroy(own);
}

static void the_flow_outlives_a_change(void **state) {
  (void)state;
  mf_run *run = create(MPI_COMM_WORLD, (mf_run_options){0});
  succeed(mf_run_set(run, LIST("mesh.box.cells=[2, 2]"), &message));
  solve_for_friction(run);
  succeed(mf_run_set(run, LIST("constants.speed=0.02", "discretization.degree=3"), &message));
  mf_probe probe;
  succeed(mf_run_get_probe(run, "middle", &probe, &message));
  assert_near(probe.velocity[0], 0.005, 1e-7);
  assert_false(mf_run_get_status(run).done);
  assert_refused(mf_run_set(run, LIST("gas.viscosty=1"), &message), "viscosity");
  assert_refused(mf_run_set(run, LIST("mesh.box.cells=[1, 1]"), &message), "mesh");
  assert_near(solve_for_friction(run), 0.01, 1e-7);
  mf_run_destroy(run);
}

static void push(void *force, const double x[3], double time, mf_source *source) {
  (void)x, (void)time;
  source->momentum[0] += *(const double *)force;
}

static void scale_lid(void *factor, const double x[3], double time, mf_boundary *values) {
  (void)time;
  values->velocity[0] *= *(const double *)factor * x[1];
}

static void accelerate_lid(void *context, const double x[3], double time, mf_boundary *values) {
  (void)context, (void)x;
  values->velocity[0] = 0.01 * (1 + time);
}

static void accelerate_gas(void *context, const double x[3], double time, mf_source *source) {
  (void)context, (void)time;
  source->momentum[0] = 0.01 * x[1];
}

static void functions_give_sources_and_boundary_values(void **state) {
  (void)state;
  double force = 0.002, factor = 3, nothing = NAN;
  mf_run *run = create(MPI_COMM_WORLD, (mf_run_options){0});
  succeed(mf_run_set_source(run, push, &force, &message));
  assert_near(solve_for_friction(run), 0.005 + 0.001, 1e-7);
  succeed(mf_run_set_boundary(run, "lid", scale_lid, &factor, &message));
  assert_refused(mf_run_set_boundary(run, "roof", scale_lid, &factor, &message), "roof");
  assert_refused(mf_run_set_boundary(run, "lid", scale_lid, &nothing, &message), "finite");
  assert_refused(mf_run_set_source(run, push, &nothing, &message), "finite");
  assert_near(solve_for_friction(run), 0.015 + 0.001, 1e-7);
  succeed(mf_run_set_source(run, NULL, NULL, &message));
  succeed(mf_run_set_boundary(run, "ymax", NULL, NULL, &message));
  assert_near(solve_for_friction(run), 0.005, 1e-7);

  succeed(mf_run_set(run, LIST("time={scheme: dirk33, end: 1, step: 0.25}"), &message));
  succeed(mf_run_set_boundary(run, "lid", accelerate_lid, NULL, &message));
  succeed(mf_run_set_source(run, accelerate_gas, NULL, &message));
  succeed(mf_run_advance(run, &message));
  assert_near(mf_run_get_status(run).time, 0.25, 0);
  assert_near(solve_for_friction(run), 0.01, 1e-6);
  mf_run_destroy(run);
}

static void push_along_z(void *context, const double x[3], double time, mf_source *source) {
  (void)context, (void)x, (void)time;
  source->momentum[2] = 1;
}

static void slide_along_z(void *context, const double x[3], double time, mf_boundary *values) {
  (void)context, (void)x, (void)time;
  values->velocity[2] = 1;
}

static void a_plane_flow_has_three_components_and_nothing_along_z(void **state) {
  (void)state;
  mf_run *run = create(MPI_COMM_WORLD, (mf_run_options){0});
  assert_refused(mf_run_set_source(run, push_along_z, NULL, &message), "2-D");
  assert_refused(mf_run_set_boundary(run, "lid", slide_along_z, NULL, &message), "2-D");
  assert_refused(mf_run_set(run, LIST("source.force=[0, 0, 1]"), &message), "2-D");
  assert_near(solve_for_friction(run), 0.005, 1e-7);
  mf_probe probe = {.velocity = {NAN, NAN, NAN}};
  succeed(mf_run_get_probe(run, "middle", &probe, &message));
  assert_near(probe.velocity[2], 0, 0);
  mf_force force = {.force = {NAN, NAN, NAN}};
  succeed(mf_run_get_force(run, "floor", &force, &message));
  assert_near(force.force[2], 0, 0);
  double across[24];
  memset(across, 0xFF, sizeof across);
  succeed(mf_run_get_field(run, "velocity_z", across, &message));
  for (size_t i = 0; i < mf_run_get_status(run).nodes; i++)
    assert_near(across[i], 0, 0);
  mf_run_destroy(run);
}

static void mistakes_are_named(void **state) {
  (void)state;
  mf_run *run;
  assert_refused(
      mf_run_create(MPI_COMM_WORLD, &(mf_run_options){.deck = "no.yaml"}, &run, &message),
      "no.yaml");
  assert_null(run);
  assert_refused(mf_run_check(MPI_COMM_WORLD, &(mf_run_options){0}, &message), "deck");
  assert_refused(mf_run_solve(NULL, &message), "null");
  run = create(MPI_COMM_WORLD, (mf_run_options){.overrides = LIST("solver.max_iterations=1")});
  assert_refused(mf_run_get_force(run, "flor", &(mf_force){0}, &message), "floor");
  assert_refused(mf_run_get_probe(run, "centre", &(mf_probe){0}, &message), "middle");
  assert_refused(mf_run_get_field(run, "speed", (double[24]){0}, &message), "velocity_x");
  assert_refused(mf_run_sample(run, (double[]){2, 0, 0}, &(mf_probe){0}, &message), "outside");
  assert_int_equal(mf_run_solve(run, NULL), MF_ERROR_SOLVER);
  succeed(mf_run_set(run, LIST("solver.max_iterations=50"), &message));
  assert_near(solve_for_friction(run), 0.005, 1e-7);
  mf_run_destroy(run);
}

static bool take_away(const char *folder, const char *name) {
  char path[256];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  return remove(path) == 0;
}

static void output_is_written_when_asked_for(void **state) {
  (void)state;
  int rank;
  char folder[] = "/tmp/macroflow-library-XXXXXX";
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  assert_true(rank > 0 || (mkdtemp(folder) && rmdir(folder) == 0));
  MPI_Bcast(folder, sizeof folder, MPI_CHAR, 0, MPI_COMM_WORLD);
  mf_run *run = create(MPI_COMM_WORLD, (mf_run_options){.directory = folder});
  solve_for_friction(run);
  assert_true(rank > 0 || access(folder, F_OK) != 0);
  succeed(mf_run_write(run, &message));
  succeed(mf_run_set(run, LIST("constants.speed=0.02"), &message));
  solve_for_friction(run);
  succeed(mf_run_write(run, &message));
  const mf_run_status written = mf_run_get_status(run);
  mf_run_destroy(run);

  run = create(MPI_COMM_WORLD, (mf_run_options){.directory = folder, .restart = true});
  assert_int_equal(mf_run_get_status(run).step, written.step);
  assert_near(mf_run_get_status(run).kinetic_energy, written.kinetic_energy, 1e-9);
  mf_run_destroy(run);
  if (rank > 0)
    return;
  succeed(mf_tool_write_report(folder, &message));
  const char *const *names =
      LIST("solution.exo", "solution.exo-s0002", "history.csv", "checkpoint.mfc", "report.html");
  for (; *names; names++)
    assert_true(take_away(folder, *names));
  take_away(folder, ".macroflow-lock");
  assert_int_equal(rmdir(folder), 0);
}

static void lift_and_drag_need_a_freestream(void **state) {
  (void)state;
  mf_run *run = create(MPI_COMM_WORLD, (mf_run_options){0});
  mf_coefficients found;
  assert_refused(mf_run_get_coefficients(run, "floor", &found, &message), "freestream");
  succeed(mf_run_set(run,
                     LIST("freestream={mach: 1, angle_of_attack: 90}",
                          "output.forces.0.reference={density: 2, speed: 1, pressure: 0}"),
                     &message));
  const double friction = solve_for_friction(run);
  succeed(mf_run_get_coefficients(run, "floor", &found, &message));
  assert_near(found.lift, -friction, 1e-7);
  assert_near(found.drag, -1, 1e-4); // the pressure, on a floor from x = 0 to 1
  assert_near(found.pitching_moment, 0.5, 1e-4);
  mf_side_flow flow;
  assert_refused(mf_run_get_flow(run, "floor", &flow, &message), "the deck has none");
  succeed(mf_run_set(run, LIST("output.flows=[{name: floor, sides: ymin}]"), &message));
  succeed(mf_run_get_flow(run, "floor", &flow, &message));
  assert_near(flow.pressure, 1, 1e-4);
  assert_near(flow.mass_flow, 0, 1e-8);
  mf_run_destroy(run);
}

static void a_decimal_comma_does_no_harm(void **state) {
  (void)state;
  mf_run *run = create(MPI_COMM_WORLD, (mf_run_options){0});
  succeed(mf_run_set(run, LIST("constants.mu=2.5"), &message));
  assert_near(solve_for_friction(run), 0.025, 1e-7);
  mf_run_destroy(run);
  assert_string_equal(localeconv()->decimal_point, ",");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(results_can_be_read),
      cmocka_unit_test(lift_and_drag_need_a_freestream),
      cmocka_unit_test(a_goal_has_its_error_and_sensitivities),
      cmocka_unit_test(two_runs_take_turns),
      cmocka_unit_test(the_flow_outlives_a_change),
      cmocka_unit_test(functions_give_sources_and_boundary_values),
      cmocka_unit_test(a_plane_flow_has_three_components_and_nothing_along_z),
      cmocka_unit_test(mistakes_are_named),
      cmocka_unit_test(output_is_written_when_asked_for),
  };
  // A rank that went on after a failed assertion would leave the others waiting.
  setenv("CMOCKA_TEST_ABORT", "1", 1);
  MPI_Init(NULL, NULL);
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  const struct CMUnitTest german[] = {cmocka_unit_test(a_decimal_comma_does_no_harm)};
  if (setlocale(LC_NUMERIC, "de_DE.UTF-8")) // not every system has it
    failures += cmocka_run_group_tests(german, NULL, NULL);
  MPI_Finalize();
  return failures;
}
