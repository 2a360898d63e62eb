#include "io/deck/freestream.h"

#include <math.h>

#include "io/deck/values.h"

static const double sutherland_constant_of_air = 110.4; // kelvin

const char *const mf_freestream_names[mf_freestream_name_count] = {
    "freestream_density", "freestream_speed", "freestream_pressure", "freestream_temperature"};

static bool is_own_constant(const mf_reader *reader, const char *name) {
  const mf_deck_node *node = reader->constants.node ? reader->constants.node->first : NULL;
  while (node && !(node->key && mf_spelling_same_but_case(node->key, name)))
    node = node->next;
  return node != NULL;
}

// After a mistake in what they follow from, the names stand for NaN, as a faulty constant does.
static void name_values(mf_reader *reader) {
  const mf_deck_freestream *stream = &reader->deck->freestream;
  const double values[mf_freestream_name_count] = {stream->density, stream->speed, stream->pressure,
                                                   stream->temperature};
  mf_constants *constants = &reader->deck->constants;
  if (!constants->items)
    constants->items = MF_ALLOCATE(&reader->deck->pool, mf_constant, mf_freestream_name_count);
  for (int i = 0; constants->items && i < mf_freestream_name_count; i++) {
    const bool is_sound = values[i] > 0 && isfinite(values[i]);
    reader->has_faulty_constant |= !is_sound && reader->faults > 0;
    if (!is_own_constant(reader, mf_freestream_names[i]))
      constants->items[constants->count++] =
          (mf_constant){mf_freestream_names[i], is_sound ? values[i] : NAN};
  }
}

void mf_freestream_define(const mf_item *gas) {
  mf_deck *deck = gas->reader->deck;
  mf_deck_freestream *stream = &deck->freestream;
  if (stream->place.given) {
    const double rt = deck->gas.gas_constant * stream->temperature;
    stream->density = stream->pressure / rt;
    stream->speed = stream->mach * sqrt(deck->gas.gamma * rt);
    name_values(gas->reader);
  }
  mf_numbers_read_waiting_constants(gas->reader);
}

void mf_freestream_set_viscosity(const mf_item *gas) {
  mf_deck *deck = gas->reader->deck;
  const mf_deck_freestream *stream = &deck->freestream;
  mf_deck_node *viscosity = mf_deck_node_find(gas->node, "viscosity");
  if (viscosity && stream->reynolds.place.given)
    mf_reader_reject(gas->reader, viscosity,
                     "contradicts %s, which sets the viscosity too: give only one of the two",
                     mf_deck_place_describe(stream->reynolds.place).text);
  else if (stream->reynolds.place.given)
    deck->gas.viscosity.sutherland = (mf_deck_sutherland){
        .place = stream->reynolds.place,
        .viscosity = stream->density * stream->speed * stream->length / stream->reynolds.value,
        .temperature = stream->temperature,
        .constant = sutherland_constant_of_air};
  else if (!viscosity && stream->place.given)
    mf_reader_reject(gas->reader, &(mf_deck_node){.place = stream->place},
                     "the viscosity is missing: give 'reynolds' here, or gas.viscosity, which is 0 "
                     "for the Euler equations");
}

void mf_freestream_complete_reference(const mf_deck *deck, const mf_deck_node *node,
                                      mf_deck_reference *reference) {
  const mf_deck_freestream *stream = &deck->freestream;
  const struct {
    const char *key;
    double *member, value;
  } defaults[] = {{"density", &reference->density, stream->density},
                  {"speed", &reference->speed, stream->speed},
                  {"pressure", &reference->pressure, stream->pressure},
                  {"area", &reference->area, 1},
                  {"length", &reference->length, 1}};
  for (size_t i = 0; i < sizeof defaults / sizeof *defaults; i++)
    if (!mf_deck_node_find(node, defaults[i].key))
      *defaults[i].member = defaults[i].value;
}
