#include <stdio.h>

#include "io/deck/text.h"
#include "tests/unit/deck/support.h"

static void assert_one_mistake(mf_error error, const char *place, const char *cause) {
  assert_mentions(error.text, place);
  assert_mentions(error.text, cause);
  if (count_lines(error.text) != 1)
    fail_msg("more than one message: %s", error.text);
}

// Each follows the minimal deck, and its mistake is on its last line.
static const char *const faulty_lines[][2] = {
    {"boundries: []", "did you mean 'boundaries'"},
    {"degree: 3", "belongs under discretization"},
    {"solver:\n  tol: 1e-3", "did you mean 'tolerance'"},
    {"solver: {krylov: cg}", "the choices are fgmres, gmres, direct"},
    {"solver: {tolerance:1e-3}", "space after the colon"},
    {"solver:\n  tolerance:", "no value"},
    {"solver:\n  tolerance: 0,001", "decimal comma"},
    {"solver: {tolerance: 0,001}", "decimal comma"},
    {"solver:\n\ttolerance: 0.1", "tab"},
    {"solver:\n  tolerance: 0.1\n  Tolerance: 0.2", "twice, first on line 5"},
    {"solver: {krylov: gmres, preconditioner: inner-gmres}", "fgmres"},
    {"solver: {max_iterations: 2.5}", "whole number"},
    {"solver: {max_iterations: 1e10}", "at most"},
    {"solver: {memory: 1/0}", "finite"},
    {"solver: {memory: x}", "must be a constant"},
    {"solver: fast", "expected a map"},
    {"constants: {t: 1}", "has a meaning"},
    {"constants: {sin: 1}", "has a meaning"},
    {"constants: {a-b: 1}", "letters"},
    {"constants: {a: 1, a: 2}", "twice"},
    {"constants: {a: b, b: 1, c: 2*a}", "unknown name 'b'"},
    {"discretization: {degree: 7}", "from 1 to 6"},
    {"discretization: {subdivisions: 8, degree: 2}", "at most 12"},
    {"discretization: {subdivisions: {default: 1, wake: 8}, degree: 2}", "at most 12"},
    {"discretization: {subdivisions: {default: 1, wake: 3}}", "powers of two"},
    {"discretization: {subdivisions: 1 + t}", "not on t"},
    {"adaptation: {max_subdivisions: 3}", "power of two"},
    {"adaptation: {max_subdivisions: 8}", "at most 12"},
    {"adaptation: {min_subdivisions: 4, max_subdivisions: 2}", "must not exceed"},
    {"adaptation: {every: 3}", "no meaning in a steady run"},
    {"source: {mass: max(x, y, 0), energy: 1}", "quotes, \"max(x, y, 0)\""},
    {"source: {momentum: [atan2(y, x), 0, 0]}", "quotes"},
    {"source: {momentum: [x > 0 ? 1 : 0, 0, 0]}", "quotes"},
    {"source: {mass: x > 0 ? 1 : 0}", "quotes"},
    {"source:\n  mass: x > 0 ? 1 : 0", "quotes"},
    {"source: {momentum: 1}", "a vector"},
    {"exact: {velocity: [0, 0], density: 1}", "exactly two"},
    {"exact: {pressure: 1, density: 1}", "lacks velocity"},
    {"exact: {velocity: [0, 0], density: 1, presure: 1}", "did you mean 'pressure'"},
    {"exact: {velocity: [0, 0], density: 1, pressure: -1}", "greater than 0"},
    {"exact: *nothing", "anchor"},
    {"exact: &loop {<<: *loop}", "anchor"},
    {"boundaries: {type: wall}", "'sides', 'where'"},
    {"boundaries: {sides: a}", "'type' is missing"},
    {"boundaries: {sides: [], type: wall}", "empty"},
    {"boundaries: {sides: \u201Ca\u201D, type: wall}", "typographic"},
    {"boundaries: {sides: caf\xE9, type: wall}", "UTF-8"},
    {"boundaries: {sides: a, type: slip, pressure: 1}", "does not belong"},
    {"boundaries: {sides: a, type: wall, temperature: 1, heat_flux: 0}", "not both"},
    {"boundaries: {sides: a, type: outlet}", "lacks pressure"},
    {"boundaries: {sides: a, type: inlet, total_pressure: 1}",
     "lacks total_temperature, direction"},
    {"boundaries: {sides: a, type: inlet, total_pressure: 1, temperature: 1}", "mixes"},
    {"periodic: [[a, b, c]]", "a pair"},
    {"periodic: [a, a]", "itself"},
    {"time: {end: 1}", "steady"},
    {"time: {scheme: dirk3, end: 1, step: 1}", "did you mean 'dirk33'"},
    {"time: {scheme: dirk33, step: 1}", "lacks end"},
    {"time: {scheme: dirk33, end: 1}", "'step', 'tolerance'"},
    {"output: {average_from: 0}", "steady"},
    {"output: {probes: [{name: a, at: [0, 0]}, {name: A, at: [1, 0]}]}", "taken"},
    {"output: {forces: {sides: a, reference: {area: 1}}}", "lacks density, speed"},
    {"output: {directory: \"C:\\my\"}", "backslash"},
    {"output: {directory: \"open}", "not closed"},
    {"--- {time: {}}", "second document"},
};

static void each_mistake_gets_one_message_with_its_line(void **state) {
  (void)state;
  for (int i = 0; i < COUNT(faulty_lines); i++) {
    char text[512], place[32];
    snprintf(text, sizeof text, MINIMAL "%s\n", faulty_lines[i][0]);
    snprintf(place, sizeof place, "cases/d.yaml:%d: ", count_lines(text) - 1);
    assert_one_mistake(refused(text, NULL), place, faulty_lines[i][1]);
  }
}

static void a_mistake_in_an_override_names_it(void **state) {
  (void)state;
  const char *const cases[][2] = {
      {"degree", "KEY=VALUE"},
      {"=3", "KEY=VALUE"},
      {"gas.gama=1.3", "did you mean 'gamma'"},
      {"gas.gamma=1", "greater than 1"},
      {"gas.gamma=[1", "not valid YAML"},
      {"discretization.degree=6", "4 x 6"},
      {"boundaries.9.type=wall", "the list has 5"},
      {"boundaries.type=wall", "index"},
      {"constants.mahc=0.2", "did you mean 'mach'"},
      {"mesh.box.cells=[1, 1]", "not both"},
      {"mesh={box: {cells: [1, 1], upper: [1, 0]}}", "must exceed"},
      {"mesh={box: {cells: [1, 1, 1], upper: [1, 1]}}", "needs 3 entries"},
      {"initial.checkpoint=old.out", "not both"},
  };
  for (int i = 0; i < COUNT(cases); i++)
    assert_one_mistake(refused(full_deck, WORDS(cases[i][0])), cases[i][0], cases[i][1]);
}

static void all_mistakes_come_at_once(void **state) {
  (void)state;
  const mf_error error = refused("gas: {gamma: 0.9}\n"
                                 "intial: {density: max(1, x), velocity: [1, 0], pressure: p}\n",
                                 WORDS("solver.precision=half"));
  const char *const *parts =
      WORDS("'mesh' is missing", "gas.gamma", "'viscosity' is missing", "did you mean 'initial'",
            "quotes", "unknown name 'p'", "solver.precision");
  assert_int_equal(count_lines(error.text), 7);
  for (; *parts; parts++)
    assert_mentions(error.text, *parts);
}

static mf_error refused_with_repeats(const char *start, const char *format, int count) {
  char *text = NULL;
  size_t size = 0;
  FILE *file = open_memstream(&text, &size);
  fputs(start, file);
  for (int i = 0; i < count; i++)
    fprintf(file, format, i + 1, i, i);
  fclose(file);
  const mf_error error = refused(text, NULL);
  free(text);
  return error;
}

static void limits_are_stated(void **state) {
  (void)state;
  assert_mentions(refused_with_repeats("", "#%100d\n", mf_text_max_bytes / 100).text, "1 MiB");
  assert_mentions(refused_with_repeats("a: ", "[", 100000).text, "32 levels");
  assert_mentions(refused_with_repeats("", "a%d: 1\n", 2000).text, "1000 keys");
  assert_mentions(refused_with_repeats("", "- 1\n", 20000).text, "10000 entries");
  assert_mentions(refused_with_repeats("- &a0 1\n", "- &a%d [*a%d, *a%d]\n", 30).text, "aliases");
  assert_mentions(refused_with_repeats(MINIMAL, "a%d: 1\n", 900).text, "\nand at least ");
}

static void a_file_that_is_no_deck_is_named(void **state) {
  (void)state;
  mf_deck *deck = NULL;
  mf_error error;
  for (const char *const *path = WORDS("no such.yaml", P_tmpdir); *path; path++) {
    assert_int_equal(mf_deck_read(&(mf_deck_input){.path = *path}, &deck, &error), MF_BAD_INPUT);
    assert_one_mistake(error, *path, "cannot read");
  }
  const char mesh[] = "CDF\1\0\0\0\0\0\0\0\n";
  assert_int_equal(read_bytes(mesh, sizeof mesh, &deck, &error), MF_BAD_INPUT);
  assert_one_mistake(error, "deck-", "not a text file");
  assert_mentions(refused("", NULL).text, "'mesh' is missing");
  assert_mentions(refused("- 1", WORDS("a=1")).text, "expected a map");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_mistake_gets_one_message_with_its_line),
      cmocka_unit_test(a_mistake_in_an_override_names_it),
      cmocka_unit_test(all_mistakes_come_at_once),
      cmocka_unit_test(limits_are_stated),
      cmocka_unit_test(a_file_that_is_no_deck_is_named),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
