// A formula in x, y, z and t, compiled once and evaluated at many points. That of a source may name
// the state of the gas too.
#ifndef MF_DECK_EXPRESSION_H
#define MF_DECK_EXPRESSION_H

#include <stdbool.h>

#include "components/base/status.h"

enum { mf_expression_max_length = 16000 }; // bytes

typedef struct {
  const char *name;
  double value;
} mf_constant;

typedef struct {
  int count;
  mf_constant *items;
} mf_constants;

typedef struct {
  double density, pressure, temperature, velocity[3];
} mf_expression_state;

// Null stands for the constant 0 wherever an expression is read.
typedef struct mf_expression mf_expression;

// Keeps neither `text` nor `constants`. A message gives the cause; the caller adds the place.
mf_status mf_expression_create(const char *text, mf_constants constants, mf_expression **expression,
                               mf_error *error);

// The same, for one that may name the state. A constant of such a name hides it.
mf_status mf_expression_create_with_state(const char *text, mf_constants constants,
                                          mf_expression **expression, mf_error *error);
void mf_expression_destroy(mf_expression *expression);

// Allocates nothing. Outside a function's domain the value is NaN or infinite. One thread at a time
// may evaluate an expression.
double mf_expression_evaluate(const mf_expression *expression, const double point[3], double time);

// For the evaluations that follow.
void mf_expression_set_state(const mf_expression *expression, const mf_expression_state *state);

// Whether it names no variable.
bool mf_expression_is_constant(const mf_expression *expression);
bool mf_expression_is_zero(const mf_expression *expression); // a constant, and 0
bool mf_expression_depends_on_time(const mf_expression *expression);
bool mf_expression_depends_on_state(const mf_expression *expression);

// Whether it names this variable.
bool mf_expression_uses(const mf_expression *expression, const char *name);

// As it was written.
const char *mf_expression_text(const mf_expression *expression);

// MF_OK if a constant may have this name.
mf_status mf_constant_check_name(const char *name, mf_error *error);

#endif
