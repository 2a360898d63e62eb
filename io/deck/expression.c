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

static mf_status compile(mf_expression *expression, mf_constants constants, mf_error *error) {
  mf_formula *formula = expression->formula = calloc(1, sizeof *formula);
  if (formula)
    formula->parser = mupCreate(muBASETYPE_FLOAT);
  if (!formula || !formula->parser)
    return mf_error_no_memory(error, "an expression");
  MF_TRY(mf_formula_compile(formula, expression->text, constants, error));
  if (!formula->uses_space && !formula->uses_time) {
    expression->value = mupEval(formula->parser);
    expression->formula = NULL;
    destroy_formula(formula);
  }
  return MF_OK;
}

mf_status mf_expression_create(const char *text, mf_constants constants, mf_expression **expression,
                               mf_error *error) {
  const size_t size = strlen(text) + 1;
  *expression = calloc(1, sizeof **expression + size);
  if (!*expression)
    return mf_error_no_memory(error, "an expression");
  memcpy((*expression)->text, text, size);
  const mf_status status = compile(*expression, constants, error);
  if (status != MF_OK) {
    mf_expression_destroy(*expression);
    *expression = NULL;
  }
  return status;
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

bool mf_expression_is_constant(const mf_expression *expression) {
  return !expression || !expression->formula;
}

bool mf_expression_is_zero(const mf_expression *expression) {
  return !expression || (!expression->formula && expression->value == 0);
}

bool mf_expression_depends_on_time(const mf_expression *expression) {
  return !mf_expression_is_constant(expression) && expression->formula->uses_time;
}

const char *mf_expression_text(const mf_expression *expression) {
  return expression ? expression->text : "0";
}
