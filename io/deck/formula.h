// The deck's language of expressions, and its translation into muParser's. muParser alone would
// take `x = 2`, `1,5` and `0 < x < 1` in senses that no user intends, and refuse `sin (x)` and
// `1.0D-3`.
#ifndef MF_DECK_FORMULA_H
#define MF_DECK_FORMULA_H

#include <muParserDLL.h>
#include <stdbool.h>

#include "io/deck/expression.h"

typedef struct {
  muParserHandle_t parser;
  double variables[4];       // x, y, z, t: the parser keeps their addresses
  mf_expression_state state; // and these
  bool may_use_state;
  bool uses_space, uses_time, uses_state;
  unsigned used; // a bit for each variable
} mf_formula;

// Sets up formula->parser, which the caller creates and releases. It sets `may_use_state` too.
mf_status mf_formula_compile(mf_formula *formula, const char *text, mf_constants constants,
                             mf_error *error);

bool mf_formula_uses(const mf_formula *formula, const char *name);

#endif
