#include "io/deck/starter.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "io/deck/spelling.h"
#include "io/deck/text.h"

// In double quotes, as YAML reads it back.
static void write_quoted(const char *text, FILE *file) {
  fputc('"', file);
  for (; *text; text++)
    if ((unsigned char)*text < ' ' || *text == 0x7F)
      fprintf(file, "\\x%02X", *text);
    else
      fprintf(file, "%s%c", strchr("\"\\", *text) ? "\\" : "", *text);
  fputc('"', file);
}

static mf_phrase printable(const char *name) {
  mf_phrase phrase = {0};
  mf_phrase_append(&phrase, "%s", name);
  mf_text_make_printable(phrase.text);
  return phrase;
}

// Whether the name selects this set alone, and cannot be taken for an id or for `rest`.
static bool is_usable(const mf_starter_mesh *mesh, const mf_starter_side_set *set) {
  const char *name = set->name;
  if (!name[strspn(name, " +-0123456789")] || mf_spelling_same(name, "rest") ||
      strcmp(printable(name).text, name) != 0)
    return false;
  for (int i = 0; i < mesh->side_set_count; i++)
    if (&mesh->side_sets[i] != set && mf_spelling_same(mesh->side_sets[i].name, name))
      return false;
  return true;
}

// Returns whether the set got a condition.
static bool write_side_set(const mf_starter_mesh *mesh, const mf_starter_side_set *set,
                           FILE *file) {
  fprintf(file, "  # Side set %" PRId64 "%s%s, %" PRId64 " face%s", set->id, *set->name ? ", " : "",
          printable(set->name).text, set->face_count, set->face_count == 1 ? "" : "s");
  if (set->face_count == 0 || !set->on_boundary || set->overlaps) {
    fputs(set->face_count == 0 ? ": it needs no condition.\n"
          : set->overlaps      ? ": it shares faces with a set above.\n"
                               : ": it does not lie wholly on the boundary.\n",
          file);
    return false;
  }
  fputs("\n  - {sides: [", file);
  if (is_usable(mesh, set))
    write_quoted(set->name, file);
  else
    fprintf(file, "%" PRId64, set->id);
  fputs("], type: farfield, <<: *stream}\n", file);
  return true;
}

static void write_boundaries(const mf_starter_mesh *mesh, const char *along_x, FILE *file) {
  fprintf(
      file,
      "# Every boundary starts as far field, which keeps the flow uniform. Replace\n"
      "# `type: farfield, <<: *stream` with what each one is:\n"
      "#   type: wall          adiabatic and at rest, or with temperature, heat_flux, velocity\n"
      "#   type: symmetry\n"
      "#   type: inlet, velocity: %s, temperature: 1\n"
      "#   type: outlet, pressure: p0\n"
      "boundaries:\n",
      along_x);
  bool needs_rest = mesh->has_unclaimed_faces;
  for (int i = 0; i < mesh->side_set_count; i++)
    if (!write_side_set(mesh, &mesh->side_sets[i], file))
      needs_rest |= mesh->side_sets[i].face_count > 0;
  if (needs_rest)
    fputs("  # All other boundary faces. To select some of them: where: \"x < 0\"\n"
          "  - {sides: [rest], type: farfield, <<: *stream}\n",
          file);
  fputs("\n# Two sides that are periodic take no condition:\n"
        "# periodic: [[left, right]]\n\n",
        file);
}

mf_status mf_starter_write(const mf_starter_mesh *mesh, FILE *file, mf_error *error) {
  const char *along_x = mesh->dimension == 2 ? "[1, 0]" : "[1, 0, 0]";
  fputs("# A first deck: uniform flow along x, with density, speed and temperature 1.\n"
        "# `macroflow check DECK` validates it, and `macroflow run DECK` solves it.\n\n"
        "constants:\n"
        "  mach: 0.1\n"
        "  reynolds: 100             # for a length of 1\n"
        "  p0: 1/(1.4*mach^2)\n\n"
        "mesh:\n"
        "  file: ",
        file);
  write_quoted(mesh->path, file);
  fprintf(file,
          "\n  scale: 1                  # multiplies the coordinates\n\n"
          "# The coarsest setting, for a quick first run. Raise both for accuracy: try 2 and 3.\n"
          "discretization:\n"
          "  subdivisions: 1           # sub-elements along an edge, 1 to 8\n"
          "  degree: 1                 # 1 to 6; subdivisions times degree is at most 12\n\n"
          "gas:\n"
          "  gas_constant: p0\n"
          "  viscosity: 1/reynolds     # 0 gives the Euler equations\n\n"
          "initial: &stream\n"
          "  density: 1\n"
          "  velocity: %s\n"
          "  pressure: p0\n\n",
          along_x);
  write_boundaries(mesh, along_x, file);
  fprintf(file,
          "# The run is steady unless it has a scheme:\n"
          "# time: {scheme: dirk33, end: 10, step: 0.1}\n\n"
          "# output:\n"
          "#   forces: [{name: body, sides: [body], reference: {density: 1, speed: 1, area: 1}}]\n"
          "#   probes: [{name: wake, at: %s}]\n",
          along_x);
  if (fflush(file) != 0 || ferror(file))
    return mf_error_set(error, MF_SYSTEM_ERROR, "cannot write the deck: %s", strerror(errno));
  return MF_OK;
}
