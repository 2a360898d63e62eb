#include "tests/unit/deck/support.h"

#include <stdio.h>
#include <unistd.h>

const char full_deck[] =
    "constants: {mach: 0.1, p0: 1/(1.4*mach^2)}\n"
    "mesh:\n"
    "  file: /meshes/sph\u00E8re 1.exo\n"
    "  scale: 1e-3\n"
    "  blocks: [fluid, 7]\n"
    "discretization: {subdivisions: {default: 1, wake: 4}, degree: 2, flux: roe, supg: true}\n"
    "gas:\n"
    "  gas_constant: p0\n"
    "  viscosity: {sutherland: {viscosity: 1.716e-5, temperature: 273.15, constant: 110.4}}\n"
    "initial: &stream {density: 1, velocity: [\"max(x, y)\", 0, 0], pressure: p0}\n"
    "boundaries:\n"
    "  - {sides: [outer], type: farfield, <<: *stream}\n"
    "  - {sides: [sphere, 3], type: wall, heat_flux: 2*t}\n"
    "  - {where: \"x < 0 ? 1 : 0\", name: \"null\", type: slip}\n"
    "  - {sides: [in], type: inlet, total_pressure: 3, total_temperature: 4, direction: [1, 1, "
    "0]}\n"
    "  - {sides: [rest], type: outlet, pressure: p0}\n"
    "periodic: [[xmin, xmax]]\n"
    "source: {momentum: [0, -9.81, 0]}\n"
    "exact: {<<: *stream, density: 1 + z}\n"
    "time: {scheme: esdirk43, end: 15, tolerance: 1e-4, wall_limit: 3600}\n"
    "solver: {condensation: one-layer, preconditioner: two-level, precision: double, memory: 4e9}\n"
    "output:\n"
    "  directory: /results\n"
    "  average_from: 0\n"
    "  forces: [{name: 'a, \"b\"', sides: [sphere], reference: {density: 1, speed: 2, area: pi}}]\n"
    "  probes: [{name: wake, at: [1, 0, 0]}, {at: [2, 0, 0]}]\n";

static mf_status read_text(const char *text, const char *const *overrides, mf_deck **deck,
                           mf_error *error) {
  mf_deck_input input = {"cases/d.yaml", text, .overrides = overrides};
  while (overrides && overrides[input.override_count])
    input.override_count++;
  return mf_deck_read(&input, deck, error);
}

mf_deck *accepted(const char *text, const char *const *overrides) {
  mf_deck *deck = NULL;
  mf_error error;
  if (read_text(text, overrides, &deck, &error) != MF_OK)
    fail_msg("refused: %s", error.text);
  return deck;
}

mf_error refused(const char *text, const char *const *overrides) {
  mf_deck *deck = NULL;
  mf_error error = {0};
  if (read_text(text, overrides, &deck, &error) != MF_BAD_INPUT)
    fail_msg("not refused: %.600s%s", text, overrides ? overrides[0] : "");
  assert_null(deck);
  return error;
}

mf_status read_bytes(const void *bytes, size_t size, mf_deck **deck, mf_error *error) {
  char path[] = P_tmpdir "/deck-XXXXXX";
  const int file = mkstemp(path);
  assert_true(file >= 0);
  assert_int_equal(write(file, bytes, size), size);
  close(file);
  const mf_status status = mf_deck_read(&(mf_deck_input){.path = path}, deck, error);
  unlink(path);
  return status;
}

void assert_mentions(const char *text, const char *part) {
  if (!strstr(text, part))
    fail_msg("'%s' is not in: %s", part, text);
}

void assert_close(double value, double expected) {
  if (!(fabs(value - expected) <= 1e-14 * fabs(expected)))
    fail_msg("%.17g is not %.17g", value, expected);
}

int count_lines(const char *text) {
  int lines = 1;
  for (; *text; text++)
    lines += *text == '\n';
  return lines;
}

double sample(const mf_expression *expression) {
  return mf_expression_evaluate(expression, (double[]){1, 2, 3}, 4);
}
