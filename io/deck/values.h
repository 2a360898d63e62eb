// The readers of all that is not a section.
#ifndef MF_DECK_VALUES_H
#define MF_DECK_VALUES_H

#include "io/deck/reader.h"

// Of any type but a section or a list of them.
void mf_value_read(const mf_item *item);

// The types that are made of expressions.
void mf_numbers_read_real(const mf_item *item, double *value);
void mf_numbers_read_integer(const mf_item *item, int *value);
void mf_numbers_read_field(const mf_item *item, mf_expression **field);
void mf_numbers_read_vector(const mf_item *item, mf_deck_vector *vector);
void mf_numbers_read_vector_field(const mf_item *item, mf_deck_vector_field *vector);
void mf_numbers_read_constants(const mf_item *item, mf_constants *constants);
void mf_numbers_read_subdivisions(const mf_item *item, mf_deck_subdivisions *subdivisions);

// Those constants that were passed over because they use the freestream.
void mf_numbers_read_waiting_constants(mf_reader *reader);

#endif
