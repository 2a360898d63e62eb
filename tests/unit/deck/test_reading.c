#include <stdio.h>

#include "io/deck/starter.h"
#include "tests/unit/deck/support.h"

static void defaults_are_filled_in(void **state) {
  (void)state;
  mf_deck *deck = accepted(MINIMAL, NULL);
  assert_string_equal(deck->mesh.file.path, "cases/m.exo");
  assert_string_equal(deck->output.directory.path, "d.out");
  assert_close(deck->mesh.scale, 1);
  assert_close(deck->gas.gamma, 1.4);
  assert_close(deck->gas.viscosity.value, 0.01);
  assert_true(deck->discretization.subdivisions.value > 0 && deck->discretization.degree > 0);
  assert_int_equal(deck->time.scheme, MF_DECK_STEADY);
  assert_int_equal(deck->solver.max_iterations, 200);
  assert_close(deck->solver.tolerance, 0);
  assert_false(deck->exact.place.given || deck->source.place.given || deck->time.place.given ||
               deck->mesh.box.place.given || deck->gas.viscosity.sutherland.place.given ||
               deck->output.average_from.place.given);
  assert_string_equal(deck->boundaries.place.key, "boundaries");
  assert_string_equal(deck->source.momentum.place.source, "cases/d.yaml");
  mf_deck_destroy(deck);
}

static void check_full_deck(const mf_deck *deck) {
  const double p0 = 1 / 0.014;
  assert_string_equal(deck->mesh.file.path, "/meshes/sph\u00E8re 1.exo");
  assert_string_equal(deck->mesh.blocks.items[1].text, "7");
  const mf_deck_subdivisions *m = &deck->discretization.subdivisions;
  assert_true(m->value == 1 && m->block_count == 1 && m->blocks[0].value == 4);
  assert_string_equal(m->blocks[0].block.text, "wake");
  assert_true(deck->discretization.supg && deck->discretization.flux == MF_DECK_ROE);
  assert_close(deck->gas.gas_constant, p0);
  assert_close(deck->gas.viscosity.sutherland.constant, 110.4);
  assert_close(sample(deck->initial.state.velocity.entries[0]), 2);
  assert_null(deck->initial.state.temperature);

  const mf_deck_boundary *boundaries = deck->boundaries.items;
  assert_int_equal(deck->boundaries.count, 5);
  assert_close(sample(boundaries[0].state.pressure), p0);
  assert_close(sample(boundaries[1].heat_flux), 8);
  assert_int_equal(boundaries[2].type, MF_DECK_SYMMETRY);
  assert_string_equal(boundaries[2].name, "null");
  assert_close(sample(boundaries[2].where), 0);
  assert_close(sample(boundaries[3].total_temperature), 4);
  assert_string_equal(deck->periodic.items[0].items[1].text, "xmax");
  assert_close(sample(deck->source.momentum.entries[1]), -9.81);
  assert_close(sample(deck->exact.state.density), 4);

  assert_true(deck->time.scheme == MF_DECK_ESDIRK43 && deck->time.step == 0);
  assert_int_equal(deck->solver.preconditioner, MF_DECK_TWO_LEVEL);
  assert_close(deck->solver.memory, 4e9);
  assert_true(deck->output.average_from.place.given);
  assert_string_equal(deck->output.forces.items[0].name, "a, \"b\"");
  assert_close(deck->output.forces.items[0].reference.area, M_PI);
  assert_string_equal(deck->output.probes.items[1].name, "probe2");
  assert_close(deck->output.probes.items[1].at.entries[0], 2);
}

static void a_deck_and_its_resolved_text_give_the_same_values(void **state) {
  (void)state;
  mf_deck *deck = accepted(full_deck, NULL);
  mf_deck *again = accepted(deck->resolved, NULL);
  check_full_deck(deck);
  check_full_deck(again);
  assert_mentions(deck->resolved, "prandtl: 0.71");
  assert_string_equal(deck->resolved, again->resolved);
  mf_deck_destroy(deck);
  mf_deck_destroy(again);
}

static void resolved_paths_hold_from_any_directory(void **state) {
  (void)state;
  mf_deck *deck = accepted(MINIMAL, WORDS("initial={checkpoint: ../old.out}"));
  mf_deck *again = accepted(deck->resolved, NULL);
  assert_string_equal(deck->initial.checkpoint.path, "cases/../old.out");
  assert_int_equal(again->mesh.file.path[0], '/');
  assert_int_equal(again->output.directory.path[0], '/');
  assert_string_equal(deck->resolved, again->resolved);
  mf_deck_destroy(deck);
  mf_deck_destroy(again);
}

static void overrides_change_only_what_they_name(void **state) {
  (void)state;
  mf_deck *deck = accepted(
      full_deck, WORDS("constants.mach=0.2", "Discretization.Degree=1", "discretization.degree = 3",
                       "boundaries.0.velocity.1=5", "boundaries[2].type=wall", "exact=null",
                       "boundaries[5]={sides: top, type: wall}", "gas.viscosity=1.0D-3",
                       "discretization.subdivisions.7=2", "output.directory=there"));
  assert_close(deck->gas.gas_constant, 1 / 0.056);
  assert_int_equal(deck->discretization.degree, 3);
  assert_close(sample(deck->boundaries.items[0].state.velocity.entries[1]), 5);
  assert_close(sample(deck->initial.state.velocity.entries[1]), 0);
  assert_int_equal(deck->boundaries.items[2].type, MF_DECK_WALL);
  assert_false(deck->exact.place.given || deck->gas.viscosity.sutherland.place.given);
  assert_string_equal(deck->boundaries.items[5].sides.items[0].text, "top");
  assert_string_equal(deck->discretization.subdivisions.blocks[1].block.text, "7");
  assert_string_equal(deck->output.directory.path, "cases/there");
  mf_deck_destroy(deck);

  deck = accepted(MINIMAL "discretization: {subdivisions: 1}\nperiodic: [a, b]\n",
                  WORDS("discretization.subdivisions.wake=4", "periodic.0.1=c"));
  assert_int_equal(deck->discretization.subdivisions.value, 1);
  assert_string_equal(deck->periodic.items[0].items[1].text, "c");
  mf_deck_destroy(deck);
}

static void assert_capturing(const char *const *overrides, mf_deck_capturing expected) {
  mf_deck *deck = accepted(MINIMAL, overrides);
  mf_deck *again = accepted(deck->resolved, NULL);
  assert_int_equal(deck->discretization.shock_capturing, expected);
  assert_int_equal(again->discretization.shock_capturing, expected);
  mf_deck_destroy(deck);
  mf_deck_destroy(again);
}

#define CAPTURING(word) WORDS("discretization.shock_capturing=" word)

static void shock_capturing_is_auto_or_any_boolean(void **state) {
  (void)state;
  assert_capturing(NULL, MF_DECK_CAPTURING_AUTO);
  assert_capturing(CAPTURING("Auto"), MF_DECK_CAPTURING_AUTO);
  assert_capturing(CAPTURING("TRUE"), MF_DECK_CAPTURING_ON);
  assert_capturing(CAPTURING("'on'"), MF_DECK_CAPTURING_ON);
  assert_capturing(CAPTURING("1"), MF_DECK_CAPTURING_ON);
  assert_capturing(CAPTURING("false"), MF_DECK_CAPTURING_OFF);
  assert_capturing(CAPTURING("N"), MF_DECK_CAPTURING_OFF);
  assert_mentions(refused(MINIMAL, CAPTURING("maybe")).text, "auto, true, false");
  assert_mentions(refused(MINIMAL, CAPTURING("[true]")).text, "auto, true, false");
}

static void subdivisions_may_be_an_expression(void **state) {
  (void)state;
  mf_deck *deck = accepted(MINIMAL, WORDS("discretization.subdivisions='x > 0 ? 4 : 1'"));
  assert_close(sample(deck->discretization.subdivisions.expression), 4);
  mf_deck_destroy(deck);
  deck = accepted(MINIMAL, WORDS("discretization.subdivisions=0.3/0.1"));
  assert_null(deck->discretization.subdivisions.expression);
  assert_int_equal(deck->discretization.subdivisions.value, 3);
  mf_deck_destroy(deck);
}

static mf_error dimension_mistakes(const char *override, int dimension) {
  mf_deck *deck = accepted(MINIMAL, WORDS(override));
  mf_deck_mistakes mistakes = {0};
  mf_deck_check_dimension(deck, dimension, &mistakes);
  mf_deck_destroy(deck);
  mf_error error = {0};
  mf_deck_mistakes_report(&mistakes, &error);
  return error;
}

static void vectors_must_suit_the_dimension(void **state) {
  (void)state;
  assert_string_equal(dimension_mistakes("mesh={box: {cells: [2, 2]}}", 2).text, "");
  assert_string_equal(dimension_mistakes("initial.velocity=[0,1,0]", 2).text, "");
  assert_string_equal(dimension_mistakes("initial.velocity=[0,5, 0]", 3).text, "");
  assert_mentions(dimension_mistakes("initial.velocity=[0,5, 0]", 2).text, "decimal comma");
  assert_mentions(dimension_mistakes("initial.velocity=[1, 0]", 3).text, "has 2 entries");
  assert_mentions(dimension_mistakes("initial.velocity.2=x", 2).text, "d.yaml:3: initial.velocity");
  assert_mentions(dimension_mistakes("output.probes={at: [0, 0, 1]}", 2).text, "probes[0].at");
}

static void a_draft_takes_the_callers_mistakes_too(void **state) {
  (void)state;
  mf_deck_input input = {"d.yaml",
                         .text = MINIMAL "boundaries:\n- 1\n- sides: [a, b]\n  type: w\n"};
  mf_deck_mistakes mistakes = {0};
  mf_deck *deck = NULL;
  mf_error error;
  assert_int_equal(mf_deck_read_draft(&input, &deck, &mistakes, &error), MF_OK);
  mf_deck_mistakes_add(&mistakes, deck->boundaries.items[0].sides.items[1].place, "no %s", "such");
  mf_deck_destroy(deck);
  assert_int_equal(mf_deck_mistakes_report(&mistakes, &error), MF_BAD_INPUT);
  assert_int_equal(count_lines(error.text), 3);
  assert_mentions(error.text, "d.yaml:6: boundaries[1].sides[1]: no such");

  input.text = "mesh: {box: {cells: [0, 1]}}";
  assert_int_equal(mf_deck_read_draft(&input, &deck, &mistakes, &error), MF_BAD_INPUT);
  assert_null(deck);
}

static void a_starter_deck_claims_every_face_once(void **state) {
  (void)state;
  const mf_starter_side_set sets[] = {{1, "in: \"l\\et\" #1", 4, true, .overlaps = false},
                                      {2, "", 4, true, .overlaps = false},
                                      {3, "Wall", 4, true, .overlaps = false},
                                      {4, "wall ", 4, true, .overlaps = false},
                                      {5, "rest", 4, true, .overlaps = false},
                                      {6, "1", 4, true, .overlaps = false},
                                      {7, "caf\xE9\n", 4, true, .overlaps = false},
                                      {8, "inner", 4, false, .overlaps = false},
                                      {9, "again", 4, true, .overlaps = true},
                                      {10, "empty", 0, true, .overlaps = false}};
  const char *const sides[] = {sets[0].name, "2", "3", "4", "5", "6", "7", "rest"};
  for (int dimension = 2; dimension <= 3; dimension++) {
    char text[8192] = {0};
    FILE *file = fmemopen(text, sizeof text, "w");
    const mf_starter_mesh mesh = {"/a \"b\".exo", dimension, COUNT(sets),       sets,
                                  true,           .size = 1, .subdivisions = 1, .degree = 1};
    mf_error error;
    assert_int_equal(mf_starter_write(&mesh, file, NULL, &error), MF_OK);
    fclose(file);
    mf_deck *deck = accepted(text, NULL);
    assert_string_equal(deck->mesh.file.path, mesh.path);
    assert_true(deck->freestream.place.given);
    assert_int_equal(deck->boundaries.count, COUNT(sides));
    for (int i = 0; i < COUNT(sides); i++)
      assert_string_equal(deck->boundaries.items[i].sides.items[0].text, sides[i]);
    mf_deck_destroy(deck);
  }
}

static void names_tell_of_conditions(void **state) {
  (void)state;
  const char *const names[MF_SIDE_ROLES][6] = {
      [MF_ROLE_UNKNOWN] = {"upper", "", "Surface 3", "interior", "swing", "inner"},
      [MF_ROLE_WALL] = {"lowerWall_2", "inlet wall", "no-slip", "outer_wall", "NACA0012",
                        "wingTip"},
      [MF_ROLE_SLIP_WALL] = {"slip_wall", "BCWallInviscid", "tangency"},
      [MF_ROLE_SYMMETRY] = {"SYM", "symmetry_y", "sym1", "wing symmetry"},
      [MF_ROLE_INLET] = {"in", "BCInflow", "cylinder_inlet", "air-IN"},
      [MF_ROLE_OUTLET] = {"out2", "pressureOutlet", "back_pressure", "exit"},
      [MF_ROLE_FARFIELD] = {"Far Field", "farfield_riem", "outer", "far_out"},
      [MF_ROLE_PERIODIC] = {"periodic_inlet", "cyclic0"}};
  for (mf_side_role role = 0; role < MF_SIDE_ROLES; role++)
    for (int i = 0; i < COUNT(names[role]) && names[role][i]; i++)
      if (mf_side_role_guess(names[role][i]) != role)
        fail_msg("%s is taken for role %d", names[role][i], mf_side_role_guess(names[role][i]));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(defaults_are_filled_in),
      cmocka_unit_test(a_deck_and_its_resolved_text_give_the_same_values),
      cmocka_unit_test(resolved_paths_hold_from_any_directory),
      cmocka_unit_test(overrides_change_only_what_they_name),
      cmocka_unit_test(shock_capturing_is_auto_or_any_boolean),
      cmocka_unit_test(subdivisions_may_be_an_expression),
      cmocka_unit_test(vectors_must_suit_the_dimension),
      cmocka_unit_test(a_draft_takes_the_callers_mistakes_too),
      cmocka_unit_test(names_tell_of_conditions),
      cmocka_unit_test(a_starter_deck_claims_every_face_once),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
