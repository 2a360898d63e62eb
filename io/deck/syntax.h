// YAML's pitfalls, put into words that say what to change.
#ifndef MF_DECK_SYNTAX_H
#define MF_DECK_SYNTAX_H

#include <yaml.h>

#include "io/deck/node.h"

#define MF_SYNTAX_QUOTE_CHOICE "put an expression with ? : in quotes, as in \"x < 0 ? 1 : 2\""

// Adds the fault at which the parser stopped in `text`. Unless place.line is 0, it is corrected.
void mf_syntax_explain(const yaml_parser_t *parser, const char *text, mf_deck_place place,
                       mf_deck_mistakes *mistakes);

// Within [ ] and { }, YAML cuts `max(x, 0)` and `0,5` at the comma. This reports such a value,
// marks it faulty and drops its other pieces, so that they cause no further messages.
void mf_syntax_check_commas(mf_deck_node *collection, mf_deck_mistakes *mistakes);

#endif
