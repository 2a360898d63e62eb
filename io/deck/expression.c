#include "io/deck/expression.h"

#include <stdlib.h>
#include <string.h>

#include "io/deck/formula.h"

struct mf_expression {
  mf_formula *formula; // null for a constant; apart, because evaluation writes its variables
  double value;        // of a constant
  char text[];
};

static void destroy_formula(mf_formula *formula) {
  if (formula && formula->parser)
    mupRelease(formula->parser);
  free(formula);
}

static mf_status compile(mf_expression *expression, mf_constants constants, bool may_use_state,
                         mf_error *error) {
  mf_formula *formula = expression->formula = calloc(1, sizeof *formula);
  if (formula)
    formula->parser = mupCreate(muBASETYPE_FLOAT);
  if (!formula || !formula->parser)
    return mf_error_no_memory(error, "an expression");
  formula->may_use_state = may_use_state;
  MF_TRY(mf_formula_compile(formula, expression->text, constants, error));
  if (!formula->uses_space && !formula->uses_time && !formula->uses_state) {
    expression->value = mupEval(formula->parser);
    expression->formula = NULL;
    destroy_formula(formula);
  }
  return MF_OK;
}

static mf_status create(const char *text, mf_constants constants, bool may_use_state,
                        mf_expression **expression, mf_error *error) {
  const size_t size = strlen(text) + 1;
  *expression = calloc(1, sizeof **expression + size);
  if (!*expression)
    return mf_error_no_memory(error, "an expression");
  memcpy((*expression)->text, text, size);
  const mf_status status = compile(*expression, constants, may_use_state, error);
  if (status != MF_OK) {
    mf_expression_destroy(*expression);
    *expression = NULL;
  }
  return status;
}

mf_status mf_expression_create(const char *text, mf_constants constants, mf_expression **expression,
                               mf_error *error) {
  return create(text, constants, false, expression, error);
}

mf_status mf_expression_create_with_state(const char *text, mf_constants constants,
                                          mf_expression **expression, mf_error *error) {
  return create(text, constants, true, expression, error);
}

void mf_expression_destroy(mf_expression *expression) {
  if (expression)
    destroy_formula(expression->formula);
  free(expression);
}

double mf_expression_evaluate(const mf_expression *expression, const double point[3], double time) {
  if (!expression)
    return 0;
  mf_formula *formula = expression->formula;
  if (!formula)
    return expression->value;
  memcpy(formula->variables, point, 3 * sizeof *point);
  formula->variables[3] = time;
  return mupEval(formula->parser);
}

void mf_expression_set_state(const mf_expression *expression, const mf_expression_state *state) {
  if (mf_expression_depends_on_state(expression))
    expression->formula->state = *state;
}

bool mf_expression_is_constant(const mf_expression *expression) {
  return !expression || !expression->formula;
}

bool mf_expression_is_zero(const mf_expression *expression) {
  return !expression || (!expression->formula && expression->value == 0);
}

bool mf_expression_depends_on_time(const mf_expression *expression) {
  return !mf_expression_is_constant(expression) && expression->formula->uses_time;
}

bool mf_expression_depends_on_state(const mf_expression *expression) {
  return !mf_expression_is_constant(expression) && expression->formula->uses_state;
}

bool mf_expression_uses(const mf_expression *expression, const char *name) {
  return !mf_expression_is_constant(expression) && mf_formula_uses(expression->formula, name);
}

const char *mf_expression_text(const mf_expression *expression) {
  return expression ? expression->text : "0";
}
