// What the deck's tests share.
#ifndef MF_TEST_DECK_SUPPORT_H
#define MF_TEST_DECK_SUPPORT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "io/deck/deck.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

// Three lines: the least that a deck must have.
#define MINIMAL                                                                                    \
  "mesh: {file: m.exo}\n"                                                                          \
  "gas: {viscosity: 0.01}\n"                                                                       \
  "initial: {density: 1, velocity: [1, 0, 0], pressure: 2}\n"

// Uses every section and every type of key.
extern const char full_deck[];

// Both read `text` as cases/d.yaml. The overrides end with null, or are null.
mf_deck *accepted(const char *text, const char *const *overrides);
mf_error refused(const char *text, const char *const *overrides);

// Through a temporary file, in a deck whose paths are absolute.
mf_status read_bytes(const void *bytes, size_t size, mf_deck **deck, mf_error *error);

void assert_mentions(const char *text, const char *part);
void assert_close(double value, double expected);
int count_lines(const char *text);

// At (1, 2, 3) and time 4.
double sample(const mf_expression *expression);

#endif
