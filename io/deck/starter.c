#include "io/deck/starter.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "components/mesh/vector.h"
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

// A mean normal at least this long is that of a flat side.
static const double flat = 0.98;

// What the side sets show together.
typedef struct {
  const mf_starter_mesh *mesh;
  FILE *file;
  int counts[MF_SIDE_ROLES];        // of the sets that get a condition
  const mf_starter_side_set *inlet; // the largest
  bool z_is_span;                   // a plane of symmetry lies across it
} overview;

static bool gets_condition(const mf_starter_side_set *set) {
  return set->face_count > 0 && set->on_boundary && !set->overlaps;
}

static overview look_over(const mf_starter_mesh *mesh, FILE *file) {
  overview all = {.mesh = mesh, .file = file};
  bool y_is_span = false;
  for (const mf_starter_side_set *set = mesh->side_sets;
       set < mesh->side_sets + mesh->side_set_count; set++) {
    all.counts[set->role] += gets_condition(set);
    if (set->role == MF_ROLE_INLET && (!all.inlet || set->area > all.inlet->area))
      all.inlet = set;
    y_is_span |= set->role == MF_ROLE_SYMMETRY && fabs(set->inward[1]) > flat;
    all.z_is_span |= set->role == MF_ROLE_SYMMETRY && fabs(set->inward[2]) > flat;
  }
  all.z_is_span &= !y_is_span;
  return all;
}

static bool is_closed(const overview *all) {
  return !all->mesh->has_unclaimed_faces &&
         all->counts[MF_ROLE_UNKNOWN] + all->counts[MF_ROLE_INLET] + all->counts[MF_ROLE_OUTLET] +
                 all->counts[MF_ROLE_FARFIELD] ==
             0 &&
         all->counts[MF_ROLE_WALL] + all->counts[MF_ROLE_SLIP_WALL] +
                 all->counts[MF_ROLE_SYMMETRY] >
             0;
}

static void write_name(const overview *all, const mf_starter_side_set *set) {
  if (is_usable(all->mesh, set))
    write_quoted(set->name, all->file);
  else
    fprintf(all->file, "%" PRId64, set->id);
}

// At the freestream's speed.
static void write_velocity(const overview *all, const double along[3]) {
  fputs("velocity: [", all->file);
  for (int k = 0; k < all->mesh->dimension; k++) {
    const double share = round(1e4 * along[k] / mf_norm3(along)) / 1e4;
    fputs(k > 0 ? ", " : "", all->file);
    if (share == 0 || fabs(share) == 1)
      fputs(share == 0 ? "0" : share > 0 ? "freestream_speed" : "-freestream_speed", all->file);
    else
      fprintf(all->file, "%g*freestream_speed", share);
  }
  fputc(']', all->file);
}

// On a length of 1, and to one digit.
static double easy_reynolds(const mf_starter_mesh *mesh) {
  const double reynolds = 40; // on the typical size: laminar and steady around any body
  const double per_length = reynolds / mesh->size, unit = pow(10, floor(log10(per_length)));
  return round(per_length / unit) * unit;
}

static bool has_guesses(const overview *all) {
  for (mf_side_role role = 0; role < MF_SIDE_ROLES; role++)
    if (role != MF_ROLE_UNKNOWN && all->counts[role] > 0)
      return true;
  return false;
}

// Scripts rely on these units and on the names of the constants.
static void write_unit_flow(const overview *all) {
  fprintf(all->file,
          "# Uniform flow along x, with density, speed and temperature 1. For air in SI units,\n"
          "# replace these three sections with freestream: {mach: ..., reynolds: ...}\n"
          "constants:\n"
          "  mach: 0.1\n"
          "  reynolds: %-13g # on a length of 1\n"
          "  p0: 1/(1.4*mach^2)\n"
          "gas:\n"
          "  gas_constant: p0\n"
          "  viscosity: 1/reynolds   # 0 gives the Euler equations\n"
          "freestream:\n"
          "  mach: mach\n"
          "  angle_of_attack: 0      # degrees from +x\n"
          "  temperature: 1\n"
          "  pressure: p0\n\n",
          easy_reynolds(all->mesh));
}

static void write_air_flow(const overview *all) {
  fprintf(all->file,
          "# Air. Put in your own flow conditions: these are only easy to solve.\n"
          "freestream:\n"
          "  mach: 0.2\n"
          "  reynolds: %-13g # on a length of 1. Without viscosity: remove it, and add gas: "
          "{viscosity: 0}\n"
          "  angle_of_attack: 0      # degrees from +x\n%s"
          "  temperature: 288.15\n"
          "  pressure: 101325\n\n",
          easy_reynolds(all->mesh),
          all->z_is_span ? "  up: y                   # the plane of symmetry lies across z\n"
                         : "");
  const bool is_turned =
      all->inlet && mf_norm3(all->inlet->inward) > flat && all->inlet->inward[0] < flat;
  if (!is_turned && !is_closed(all))
    return;
  fputs(is_turned
            ? "# The inlet does not face along +x.\n"
            : "# The domain is closed: give a wall a velocity or a temperature, or add a source.\n",
        all->file);
  fputs("initial:\n  ", all->file);
  if (is_turned)
    write_velocity(all, all->inlet->inward);
  else
    fputs(all->mesh->dimension == 2 ? "velocity: [0, 0]" : "velocity: [0, 0, 0]", all->file);
  fputs("\n  pressure: freestream_pressure\n  temperature: freestream_temperature\n\n", all->file);
}

// In what may be the open, an inlet is fed by the freestream; one that wraps around the body is a
// far field. A duct's has a given flow, which its friction would otherwise hold back.
static void write_inlet(const overview *all, const mf_starter_side_set *set) {
  const bool is_flat = mf_norm3(set->inward) > flat;
  if (set->inward[0] > flat && all->counts[MF_ROLE_FARFIELD] + all->counts[MF_ROLE_UNKNOWN] > 0) {
    fputs("inlet", all->file);
  } else if (is_flat) {
    fputs("inlet, ", all->file);
    write_velocity(all, set->inward);
    fputs(", temperature: freestream_temperature", all->file);
  } else if (set->inward[0] > flat * mf_norm3(set->inward) && set->inward[0] > 1 - flat) {
    fputs("farfield", all->file);
  } else {
    fprintf(all->file,
            "inlet, mass_flow: %.4g*freestream_density*freestream_speed, total_temperature: "
            "freestream_temperature",
            set->area);
  }
}

static void write_side_set(const overview *all, const mf_starter_side_set *set) {
  static const char *const types[MF_SIDE_ROLES] = {
      [MF_ROLE_UNKNOWN] = "farfield", [MF_ROLE_WALL] = "wall",
      [MF_ROLE_SLIP_WALL] = "slip",   [MF_ROLE_SYMMETRY] = "symmetry",
      [MF_ROLE_OUTLET] = "outlet",    [MF_ROLE_FARFIELD] = "farfield"};
  FILE *file = all->file;
  fprintf(file, "  # Side set %" PRId64 "%s%s, %" PRId64 " face%s: %s.\n", set->id,
          *set->name ? ", " : "", printable(set->name).text, set->face_count,
          set->face_count == 1 ? "" : "s",
          set->face_count == 0 ? "it needs no condition"
          : set->overlaps      ? "it shares faces with a set above"
          : !set->on_boundary  ? "it has faces inside the domain, which may become a wall"
          : set->role == MF_ROLE_PERIODIC ? "guessed from its name to be periodic"
          : set->role == MF_ROLE_UNKNOWN  ? "NOT GUESSED, so choose its type"
                                          : "guessed from its name");
  if (!gets_condition(set) || set->role == MF_ROLE_PERIODIC)
    return;
  fputs("  - {sides: [", file);
  write_name(all, set);
  fputs("], type: ", file);
  if (set->role == MF_ROLE_INLET)
    write_inlet(all, set);
  else
    fputs(types[set->role], file);
  fputs("}\n", file);
}

static void write_periodic(const overview *all) {
  const mf_starter_side_set *sets = all->mesh->side_sets;
  fputs(all->counts[MF_ROLE_PERIODIC] > 0
            ? "periodic:\n"
            : "# Two sides that are periodic take no condition:\n# periodic: [[left, right]]\n",
        all->file);
  for (int i = 0; i < all->mesh->side_set_count; i++)
    if (sets[i].role == MF_ROLE_PERIODIC && sets[i].partner > i) {
      fputs("  - [", all->file);
      write_name(all, &sets[i]);
      fputs(", ", all->file);
      write_name(all, &sets[sets[i].partner]);
      fputs("]\n", all->file);
    }
}

static void write_boundaries(const overview *all) {
  fputs(
      "# The types, which take from the freestream what they are not given:\n"
      "#   wall       adiabatic and at rest, or with temperature, heat_flux, velocity\n"
      "#   inlet      velocity and temperature; total_pressure, total_temperature and direction;\n"
      "#              or mass_flow and total_temperature\n"
      "#   outlet     pressure\n"
      "#   farfield, symmetry, slip\n"
      "boundaries:\n",
      all->file);
  for (int i = 0; i < all->mesh->side_set_count; i++)
    write_side_set(all, &all->mesh->side_sets[i]);
  if (all->mesh->has_unclaimed_faces)
    fputs("  # All other boundary faces: NOT GUESSED. To select some of them: where: \"x < 0\"\n"
          "  - {sides: [rest], type: farfield}\n",
          all->file);
  fputc('\n', all->file);
  write_periodic(all);
}

static void write_walls(const overview *all) {
  const char *separator = "sides: [";
  for (const mf_starter_side_set *set = all->mesh->side_sets;
       set < all->mesh->side_sets + all->mesh->side_set_count; set++)
    if (set->role == MF_ROLE_WALL || set->role == MF_ROLE_SLIP_WALL) {
      fputs(separator, all->file);
      write_name(all, set);
      separator = ", ";
    }
  fputc(']', all->file);
}

static void write_output(const overview *all) {
  FILE *file = all->file;
  const bool has_walls = all->counts[MF_ROLE_WALL] + all->counts[MF_ROLE_SLIP_WALL] > 0;
  const bool has_flows = all->counts[MF_ROLE_INLET] + all->counts[MF_ROLE_OUTLET] > 0;
  fputs(has_walls || has_flows ? "output:\n" : "# output:\n", file);
  if (has_walls) {
    fputs("  forces:\n    - name: body\n      ", file);
    write_walls(all);
    fputs("\n      reference: {area: 1, length: 1}   # in 2-D, both are the chord\n  surfaces: "
          "[{name: body, ",
          file);
    write_walls(all);
    fputs("}]\n", file);
  } else {
    fputs(
        "#   forces: [{name: body, sides: [NAME]}]\n#   surfaces: [{name: body, sides: [NAME]}]\n",
        file);
  }
  fputs(has_flows ? "  flows:\n" : "", file);
  for (const mf_starter_side_set *set = all->mesh->side_sets;
       set < all->mesh->side_sets + all->mesh->side_set_count; set++)
    if (set->role == MF_ROLE_INLET || set->role == MF_ROLE_OUTLET) {
      fputs("    - {sides: [", file);
      write_name(all, set);
      fputs("]}\n", file);
    }
}

static void write_reshaping(const mf_starter_mesh *mesh, FILE *file) {
  if (mesh->flattened)
    fputs("  dimension: 2            # the grid has two planes, and is solved on one\n", file);
  if (mesh->one_cell_thick)
    fputs("  # dimension: 2          # solves on one of its two planes, which then take no "
          "condition\n",
          file);
  for (int factor = 2; mesh->coarsenings >> factor; factor++)
    if (mesh->coarsenings & 1U << factor)
      fprintf(file,
              "  # coarsen: %d            # curved elements of %d cells along each edge; raise the "
              "degree with it\n",
              factor, factor);
  if (mesh->faceted)
    fputs("  # curve: true           # recovers the smooth boundaries from their flat facets\n",
          file);
}

static void write_resolution(const mf_starter_mesh *mesh, FILE *file) {
  fputs("mesh:\n  file: ", file);
  write_quoted(mesh->path, file);
  fputs("\n  scale: 1                # multiplies the coordinates\n", file);
  write_reshaping(mesh, file);
  fprintf(file,
          "\n# Chosen for the size of this mesh, and to need about %.0f MB.\n"
          "discretization:\n"
          "  subdivisions: %d         # sub-elements along an edge, 1 to 8\n"
          "  degree: %d               # 1 to 6; subdivisions times degree is at most 12\n\n",
          1e-6 * mesh->bytes, mesh->subdivisions, mesh->degree);
}

static void note_unknown_sides(const overview *all, FILE *notes) {
  mf_phrase unknown = {0};
  for (const mf_starter_side_set *set = all->mesh->side_sets;
       set < all->mesh->side_sets + all->mesh->side_set_count; set++) {
    mf_phrase id = {0};
    mf_phrase_append(&id, "side set %" PRId64, set->id);
    if (gets_condition(set) && set->role == MF_ROLE_UNKNOWN)
      mf_phrase_list(&unknown, *set->name ? printable(set->name).text : id.text);
  }
  if (all->mesh->has_unclaimed_faces)
    mf_phrase_list(&unknown, "the faces in no side set");
  if (*unknown.text)
    fprintf(notes,
            "note: no condition could be guessed for %s: the deck has a far field there until you "
            "choose one\n",
            unknown.text);
}

mf_status mf_starter_write(const mf_starter_mesh *mesh, FILE *file, FILE *notes, mf_error *error) {
  const overview all = look_over(mesh, file);
  fputs("# A first deck. `macroflow check DECK` validates it, and `macroflow run DECK` solves "
        "it.\n\n",
        file);
  write_resolution(mesh, file);
  if (has_guesses(&all))
    write_air_flow(&all);
  else
    write_unit_flow(&all);
  write_boundaries(&all);
  fputs("\n# The run is steady unless it has a scheme:\n"
        "# time: {scheme: dirk33, end: 0.1, step: 1e-3}\n\n",
        file);
  write_output(&all);
  if (fflush(file) != 0 || ferror(file))
    return mf_error_set(error, MF_SYSTEM_ERROR, "cannot write the deck: %s", strerror(errno));
  if (notes)
    note_unknown_sides(&all, notes);
  return MF_OK;
}
