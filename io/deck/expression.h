// A formula in x, y, z and t, compiled once and evaluated at many points.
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

// Null stands for the constant 0 wherever an expression is read.
typedef struct mf_expression mf_expression;

// Keeps neither `text` nor `constants`. A message gives the cause; the caller adds the place.
mf_status mf_expression_create(const char *text, mf_constants constants, mf_expression **expression,
                               mf_error *error);
void mf_expression_destroy(mf_expression *expression);

// Allocates nothing. Outside a function's domain the value is NaN or infinite. One thread at a time
// may evaluate an expression.
double mf_expression_evaluate(const mf_expression *expression, const double point[3], double time);

// Whether it names none of x, y, z and t.
bool mf_expression_is_constant(const mf_expression *expression);
bool mf_expression_is_zero(const mf_expression *expression); // a constant, and 0
bool mf_expression_depends_on_time(const mf_expression *expression);

// As it was written.
const char *mf_expression_text(const mf_expression *expression);

// MF_OK if a constant may have this name.
mf_status mf_constant_check_name(const char *name, mf_error *error);

#endif
