// Where a value of the deck was written, and a list of all that is wrong with a deck.
#ifndef MF_DECK_MISTAKES_H
#define MF_DECK_MISTAKES_H

#include <stdbool.h>

#include "components/base/status.h"
#include "io/deck/spelling.h"

// A value that was left out has the place of the section that would hold it.
typedef struct {
  const char *source; // the deck's path, or "--set KEY=VALUE"
  int line;           // from 1; 0 where there is none
  const char *key;    // as in "boundaries[0].sides"; empty for the deck as a whole
  bool given;         // false for a default and for what was left out
} mf_deck_place;

// As in "deck.yaml:12: boundaries[0].sides".
mf_phrase mf_deck_place_describe(mf_deck_place place);

// Starts as {0}.
typedef struct {
  int count;
  int listed; // those that fit into the text
  mf_error list;
} mf_deck_mistakes;

// Adds the line "deck.yaml:12: boundaries[0].sides: <message>".
void mf_deck_mistakes_add(mf_deck_mistakes *mistakes, mf_deck_place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// MF_OK if there are none; otherwise MF_BAD_INPUT, with a line for each.
mf_status mf_deck_mistakes_report(const mf_deck_mistakes *mistakes, mf_error *error);

#endif
