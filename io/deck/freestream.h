// The undisturbed flow, as engineers give it, and what the rest of a deck takes from it.
#ifndef MF_DECK_FREESTREAM_H
#define MF_DECK_FREESTREAM_H

#include "io/deck/reader.h"

enum { mf_freestream_name_count = 4 };

// What expressions call its density, speed, pressure and temperature.
extern const char *const mf_freestream_names[mf_freestream_name_count];

// Once the gas has its gamma and its gas constant: finds the density and the speed, gives
// expressions the four names, and reads the constants that have waited for them.
void mf_freestream_define(const mf_item *gas);

// The rule of the gas: a Reynolds number gives it its viscosity.
void mf_freestream_set_viscosity(const mf_item *gas);

// Fills in what a force's reference leaves out. `node` is null if there is no such section.
void mf_freestream_complete_reference(const mf_deck *deck, const mf_deck_node *node,
                                      mf_deck_reference *reference);

#endif
