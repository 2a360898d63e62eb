#include "io/deck/notes.h"

#include <string.h>

#include "io/deck/reader.h"

// Null unless the user gave a number or an expression under this key.
static const mf_deck_place *find_given(const mf_deck *deck, const char *key) {
  for (const mf_deck_record *record = deck->records; record; record = record->next)
    if (record->expression && record->place.given && strcmp(record->place.key, key) == 0)
      return &record->place;
  return NULL;
}

static bool uses(const mf_deck_record *record, const char *name) {
  return record->expression && mf_spelling_has_word(mf_expression_text(record->expression), name);
}

// One note, at the first expression that uses the variable, and naming the others.
static void note_variable(const mf_deck *deck, const char *name, const char *remark,
                          mf_deck_notes *notes) {
  const mf_deck_record *first = NULL;
  mf_phrase others = {0};
  for (const mf_deck_record *record = deck->records; record; record = record->next) {
    const bool is_used = mf_expression_uses(record->expression, name);
    if (is_used && first)
      mf_phrase_list(&others, record->place.key);
    else if (is_used)
      first = record;
  }
  if (first)
    mf_deck_mistakes_add(notes, first->place, "%s%s%s", remark,
                         *others.text ? ". It is also used in " : "", others.text);
}

// A deck may keep constants in reserve, but one that is set on the command line is meant to act.
static void note_constant(const mf_deck *deck, const char *name, mf_deck_notes *notes) {
  for (const mf_deck_record *record = deck->records; record; record = record->next)
    if (uses(record, name))
      return;
  mf_phrase key = {0};
  mf_phrase_append(&key, "constants.%s", name);
  const mf_deck_place *place = find_given(deck, key.text);
  if (place && place->line == 0)
    mf_deck_mistakes_add(notes, *place, "has no effect: no expression uses it");
}

static void note_source(const mf_deck_source *source, mf_deck_notes *notes) {
  if (!mf_expression_is_zero(source->energy))
    return;
  if (!mf_deck_vector_is_zero(&source->momentum))
    mf_deck_mistakes_add(
        notes, source->momentum.place,
        "does no work: the kinetic energy that it gives is taken from the heat of "
        "the gas. For a body force, write source.force in its place, or give the work in "
        "source.energy");
  if (!mf_expression_is_zero(source->mass))
    mf_deck_mistakes_add(notes, source->place,
                         "mass comes and goes without energy, which changes the temperature. Give "
                         "the energy that it carries in source.energy");
}

static void note_inviscid_wall(const mf_deck_boundary *wall, mf_deck_notes *notes) {
  mf_phrase ignored = {0};
  if (!mf_deck_vector_is_zero(&wall->state.velocity))
    mf_phrase_list(&ignored, "velocity");
  if (wall->state.temperature)
    mf_phrase_list(&ignored, "temperature");
  if (!mf_expression_is_zero(wall->heat_flux))
    mf_phrase_list(&ignored, "heat_flux");
  if (*ignored.text)
    mf_deck_mistakes_add(notes, wall->place,
                         "without viscosity a wall is a slip wall, and these are ignored: %s",
                         ignored.text);
}

static void note_inviscid(const mf_deck *deck, mf_deck_notes *notes) {
  for (int i = 0; i < deck->boundaries.count; i++)
    if (deck->boundaries.items[i].type == MF_DECK_WALL)
      note_inviscid_wall(&deck->boundaries.items[i], notes);
  const mf_deck_place *prandtl = find_given(deck, "gas.prandtl");
  if (prandtl)
    mf_deck_mistakes_add(notes, *prandtl, "has no effect: without viscosity no heat is conducted");
}

static void note_laminar(const mf_deck *deck, mf_deck_notes *notes) {
  for (const mf_deck_record *record = deck->records; record; record = record->next) {
    const char *last = record->expression ? strrchr(record->place.key, '.') : NULL;
    if (last && strcmp(last, ".nu_tilde") == 0 &&
        strcmp(record->place.key, "constants.nu_tilde") != 0)
      mf_deck_mistakes_add(notes, record->place, "has no effect without a turbulence model");
  }
}

static void note_freestream(const mf_deck *deck, mf_deck_notes *notes) {
  const double coldest_air = 20; // kelvin: below that, a temperature is in other units
  const mf_deck_freestream *stream = &deck->freestream;
  const mf_deck_place *length = find_given(deck, "freestream.length");
  if (length && !stream->reynolds.place.given)
    mf_deck_mistakes_add(
        notes, *length,
        "has no effect without a Reynolds number; a force's own length is its reference.length");
  if (stream->reynolds.place.given && stream->temperature < coldest_air)
    mf_deck_mistakes_add(notes, stream->reynolds.place,
                         "Sutherland's law for air takes the temperature as %g kelvin. In other "
                         "units, give gas.viscosity in its place",
                         stream->temperature);
}

static void note_settings(const mf_deck *deck, mf_deck_notes *notes) {
  const mf_deck_place *max_step = find_given(deck, "time.max_step");
  if (max_step && deck->time.tolerance == 0)
    mf_deck_mistakes_add(notes, *max_step,
                         "has no effect: without time.tolerance the step is fixed at time.step");
  if (deck->solver.krylov == MF_DECK_DIRECT && deck->solver.preconditioner != MF_DECK_AUTO)
    mf_deck_mistakes_add(notes, deck->solver.place,
                         "the preconditioner is ignored: krylov: direct needs none");
  const bool has_coarse_level =
      deck->solver.krylov != MF_DECK_DIRECT && (deck->solver.preconditioner == MF_DECK_AUTO ||
                                                deck->solver.preconditioner == MF_DECK_TWO_LEVEL ||
                                                deck->solver.preconditioner == MF_DECK_LEAN);
  if (deck->solver.coarse_level != MF_DECK_COARSE_AUTO && !has_coarse_level)
    mf_deck_mistakes_add(notes, deck->solver.place,
                         "coarse_level is ignored: this preconditioner has none");
  if (deck->mesh.box.place.given && deck->mesh.blocks.count > 0)
    mf_deck_mistakes_add(notes, deck->mesh.blocks.place, "is ignored: a box has only one block");
  if (deck->mesh.box.place.given && deck->mesh.curve.wanted)
    mf_deck_mistakes_add(notes, deck->mesh.curve.place, "is ignored: a box has flat sides");
}

void mf_deck_note_unused(const mf_deck *deck, int dimension, mf_deck_notes *notes) {
  if (deck->time.scheme == MF_DECK_STEADY)
    note_variable(deck, "t", "t is 0 in a steady run; time.scheme makes a run unsteady", notes);
  if (dimension == 2) {
    note_variable(deck, "z", "z is 0 on a 2-D mesh", notes);
    note_variable(deck, "velocity_z", "velocity_z is 0 on a 2-D mesh", notes);
  }
  for (int i = 0; i < deck->constants.count; i++)
    note_constant(deck, deck->constants.items[i].name, notes);
  note_freestream(deck, notes);
  note_source(&deck->source, notes);
  if (!mf_deck_is_viscous(deck))
    note_inviscid(deck, notes);
  if (!deck->turbulence.place.given)
    note_laminar(deck, notes);
  note_settings(deck, notes);
}
