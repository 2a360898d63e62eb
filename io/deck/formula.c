#include "io/deck/formula.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "io/deck/spelling.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
#define BLANKS " \t\n\r"

enum { longest_name = 64, deepest_nesting = 200 };

// Unlike fmin and fmax, these keep a NaN, so that it is found and reported.
static double minimum(const double *values, int count) {
  double result = count > 0 ? values[0] : NAN;
  for (int i = 1; i < count; i++)
    result = values[i] < result || isnan(values[i]) ? values[i] : result;
  return result;
}

static double maximum(const double *values, int count) {
  double result = count > 0 ? values[0] : NAN;
  for (int i = 1; i < count; i++)
    result = values[i] > result || isnan(values[i]) ? values[i] : result;
  return result;
}

// muParser's own && and || cut constant operands to integers.
static double both(double a, double b) {
  return a != 0 && b != 0;
}

static double either(double a, double b) {
  return a != 0 || b != 0;
}

typedef struct {
  const char *name;
  muFun1_t of_one;
  muFun2_t of_two;
  muMultFun_t of_many;
} function;

static const function functions[] = {
    {"sin", .of_one = sin},      {"cos", .of_one = cos},      {"tan", .of_one = tan},
    {"asin", .of_one = asin},    {"acos", .of_one = acos},    {"atan", .of_one = atan},
    {"atan2", .of_two = atan2},  {"sinh", .of_one = sinh},    {"cosh", .of_one = cosh},
    {"tanh", .of_one = tanh},    {"exp", .of_one = exp},      {"ln", .of_one = log},
    {"sqrt", .of_one = sqrt},    {"abs", .of_one = fabs},     {"floor", .of_one = floor},
    {"min", .of_many = minimum}, {"max", .of_many = maximum}, {0},
};

enum { time_variable = 3, first_of_state, variable_count = 10 };
static const char *const variable_names[variable_count] = {
    "x",        "y",           "z",          "t",          "density",
    "pressure", "temperature", "velocity_x", "velocity_y", "velocity_z"};

// Its index, or -1.
static int find_variable(const char *name) {
  for (int i = 0; i < variable_count; i++)
    if (strcmp(name, variable_names[i]) == 0)
      return i;
  return -1;
}

bool mf_formula_uses(const mf_formula *formula, const char *name) {
  const int variable = find_variable(name);
  return variable >= 0 && (formula->used & 1U << variable);
}

mf_status mf_constant_check_name(const char *name, mf_error *error) {
  const size_t length = strlen(name);
  if (!strspn(name, LETTERS) || strspn(name, LETTERS DIGITS) != length || length > longest_name)
    return mf_error_set(error, MF_BAD_INPUT,
                        "a constant's name has up to %d letters, digits and underscores, and does "
                        "not start with a digit",
                        longest_name);
  bool taken = strcmp(name, "pi") == 0 || (length == 1 && strchr("xyzt", *name));
  for (const function *f = functions; f->name; f++)
    taken |= strcmp(name, f->name) == 0;
  if (taken)
    return mf_error_set(error, MF_BAD_INPUT,
                        "'%s' has a meaning in expressions already; choose another name", name);
  return MF_OK;
}

typedef struct {
  mf_formula *formula;
  mf_constants constants;
  const char *from;
  char *to; // never further into its buffer than `from` is into the text
  bool after_operand;
  int depth;
  struct {
    bool is_call;
    bool has_comparison; // since the last operator that binds less tightly
  } levels[deepest_nesting + 1];
  mf_error *error;
} translation;

static mf_status refuse(translation *t, const char *cause) {
  return mf_error_set(t->error, MF_BAD_INPUT, "%s", cause);
}

static mf_status begin_operand(translation *t) {
  if (t->after_operand)
    return mf_error_set(t->error, MF_BAD_INPUT,
                        "an operator such as * is missing before '%.20s' (numbers have no units)",
                        t->from);
  t->after_operand = true;
  return MF_OK;
}

static mf_status translate_number(translation *t) {
  MF_TRY(begin_operand(t));
  size_t length = strspn(t->from, DIGITS);
  if (t->from[length] == '.')
    length += 1 + strspn(t->from + length + 1, DIGITS);
  t->to = stpncpy(t->to, t->from, length);
  t->from += length;
  if (strspn(t->from, "eEdD")) {
    const size_t sign = t->from[1] == '+' || t->from[1] == '-';
    const size_t digits = strspn(t->from + 1 + sign, DIGITS);
    if (digits > 0) {
      *t->to++ = 'e';
      t->to = stpncpy(t->to, t->from + 1, sign + digits);
      t->from += 1 + sign + digits;
    }
  }
  return MF_OK;
}

static const function *find_function(const char *name) {
  const function *f = functions;
  while (f->name && !mf_spelling_same_but_case(name, f->name))
    f++;
  return f->name ? f : NULL;
}

static mf_status refuse_function(translation *t, const char *name) {
  if (mf_spelling_same_but_case(name, "log"))
    return refuse(t, "log is ambiguous: write ln(a), or ln(a)/ln(10) for base 10");
  mf_suggestion suggestion = {.word = name};
  mf_phrase known = {0};
  for (const function *f = functions; f->name; f++) {
    mf_suggestion_consider(&suggestion, f->name);
    mf_phrase_list(&known, f->name);
  }
  return mf_error_set(t->error, MF_BAD_INPUT,
                      "unknown function '%s'%s; a product needs a *, and the functions are %s",
                      name, mf_suggestion_phrase(&suggestion).text, known.text);
}

static mf_status define_function(translation *t, const char *name) {
  const function *f = find_function(name);
  if (!f)
    return refuse_function(t, name);
  if (f->of_one)
    mupDefineFun1(t->formula->parser, name, f->of_one, true);
  else if (f->of_two)
    mupDefineFun2(t->formula->parser, name, f->of_two, true);
  else
    mupDefineMultFun(t->formula->parser, name, f->of_many, true);
  return MF_OK;
}

// Letter case is forgiven where only one constant fits, but not in a single letter: r and R, or t
// and T, are different things to most users.
static const mf_constant *find_constant(mf_constants constants, const char *name) {
  const mf_constant *similar = NULL;
  int similar_count = 0;
  for (int i = 0; i < constants.count; i++) {
    if (strcmp(name, constants.items[i].name) == 0)
      return &constants.items[i];
    if (name[1] && mf_spelling_same_but_case(name, constants.items[i].name)) {
      similar = &constants.items[i];
      similar_count++;
    }
  }
  return similar_count == 1 ? similar : NULL;
}

static mf_status refuse_name(translation *t, const char *name) {
  if (find_function(name))
    return mf_error_set(t->error, MF_BAD_INPUT, "%s needs its argument in parentheses", name);
  mf_suggestion suggestion = {.word = name};
  mf_phrase known = {0};
  for (int i = 0; i < t->constants.count; i++) {
    mf_suggestion_consider(&suggestion, t->constants.items[i].name);
    mf_phrase_list(&known, t->constants.items[i].name);
  }
  for (int i = 0; i < (t->formula->may_use_state ? variable_count : first_of_state); i++)
    mf_suggestion_consider(&suggestion, variable_names[i]);
  mf_phrase_list(&known, "pi");
  return mf_error_set(t->error, MF_BAD_INPUT, "unknown name '%s'%s; %sthe constants so far are %s",
                      name, mf_suggestion_phrase(&suggestion).text,
                      find_variable(name) >= 0 ? "only a source may use the state of the gas, and "
                                               : "",
                      known.text);
}

static void define_variable(mf_formula *formula, int variable) {
  double *place = formula->variables;
  mf_expression_state *state = &formula->state;
  double *const addresses[variable_count] = {place,
                                             place + 1,
                                             place + 2,
                                             place + 3,
                                             &state->density,
                                             &state->pressure,
                                             &state->temperature,
                                             state->velocity,
                                             state->velocity + 1,
                                             state->velocity + 2};
  mupDefineVar(formula->parser, variable_names[variable], addresses[variable]);
  formula->used |= 1U << variable;
  formula->uses_space |= variable < time_variable;
  formula->uses_time |= variable == time_variable;
  formula->uses_state |= variable >= first_of_state;
}

static mf_status define_value(translation *t, const char *name) {
  mf_formula *formula = t->formula;
  const mf_constant *constant = find_constant(t->constants, name);
  const int variable = find_variable(name);
  if (variable >= 0 && !constant && (variable < first_of_state || formula->may_use_state)) {
    define_variable(formula, variable);
    return MF_OK;
  }
  if (!constant && !mf_spelling_same_but_case(name, "pi"))
    return refuse_name(t, name);
  mupDefineConst(formula->parser, name, constant ? constant->value : M_PI);
  return MF_OK;
}

static mf_status open_parenthesis(translation *t, bool is_call) {
  if (t->depth == deepest_nesting)
    return mf_error_set(t->error, MF_BAD_INPUT, "parentheses nest deeper than the limit of %d",
                        deepest_nesting);
  t->depth++;
  t->levels[t->depth].is_call = is_call;
  t->levels[t->depth].has_comparison = false;
  t->after_operand = false;
  *t->to++ = *t->from++;
  return MF_OK;
}

static mf_status close_parenthesis(translation *t) {
  if (t->depth == 0)
    return refuse(t, "a ')' has no '(' before it");
  t->depth--;
  t->after_operand = true;
  *t->to++ = *t->from++;
  return MF_OK;
}

static mf_status translate_name(translation *t) {
  MF_TRY(begin_operand(t));
  const size_t length = strspn(t->from, LETTERS DIGITS);
  if (length > longest_name)
    return mf_error_set(t->error, MF_BAD_INPUT, "a name has over %d characters", longest_name);
  char name[longest_name + 1] = {0};
  memcpy(name, t->from, length);
  t->to = stpcpy(t->to, name);
  t->from += length + strspn(t->from + length, BLANKS);
  if (*t->from != '(')
    return define_value(t, name);
  MF_TRY(define_function(t, name));
  return open_parenthesis(t, true);
}

// muParser takes one sign before an operand, but not several.
static void translate_signs(translation *t) {
  bool negative = false;
  for (size_t count = strspn(t->from, "+-" BLANKS); count > 0; count--)
    negative ^= *t->from++ == '-';
  if (negative)
    *t->to++ = '-';
}

typedef enum { arithmetic, comparison, looser_than_comparison } binding;

static const struct {
  const char *written, *translated;
  binding kind;
} operators[] = {
    {"**", "^", arithmetic},
    {"^", "^", arithmetic},
    {"*", "*", arithmetic},
    {"/", "/", arithmetic},
    {"+", "+", arithmetic},
    {"-", "-", arithmetic},
    {"<=", "<=", comparison},
    {">=", ">=", comparison},
    {"==", "==", comparison},
    {"!=", "!=", comparison},
    {"<", "<", comparison},
    {">", ">", comparison},
    {"&&", "&", looser_than_comparison},
    {"||", "|", looser_than_comparison},
    {"?", "?", looser_than_comparison},
    {":", ":", looser_than_comparison},
    {",", ",", looser_than_comparison},
};

static mf_status translate_operator(translation *t) {
  if (*t->from == ',' && !t->levels[t->depth].is_call)
    return refuse(t, "a comma only parts a function's arguments: write a decimal point, not a "
                     "decimal comma, and no separator of thousands");
  for (size_t i = 0; i < sizeof operators / sizeof *operators; i++) {
    const size_t length = strlen(operators[i].written);
    if (strncmp(t->from, operators[i].written, length) != 0)
      continue;
    if (!t->after_operand)
      return mf_error_set(t->error, MF_BAD_INPUT, "a value is missing before '%.20s'", t->from);
    bool *has_comparison = &t->levels[t->depth].has_comparison;
    if (operators[i].kind == comparison && *has_comparison)
      return refuse(t, "comparisons do not chain: write a < b && b < c");
    if (operators[i].kind != arithmetic)
      *has_comparison = operators[i].kind == comparison;
    t->to = stpcpy(t->to, operators[i].translated);
    t->from += length;
    t->after_operand = false;
    return MF_OK;
  }
  if (*t->from == '=')
    return refuse(t, "a test for equality is written ==");
  return mf_error_set(t->error, MF_BAD_INPUT,
                      "unexpected character at '%.20s'; the operators are + - * / ^ < <= > >= == "
                      "!= && || and ? :",
                      t->from);
}

static mf_status translate_token(translation *t) {
  const char c = *t->from;
  if (strchr(BLANKS, c))
    t->from++;
  else if (!t->after_operand && (c == '+' || c == '-'))
    translate_signs(t);
  else if (strspn(t->from + (c == '.'), DIGITS))
    return translate_number(t);
  else if (strchr(LETTERS, c))
    return translate_name(t);
  else if (c == '(') {
    MF_TRY(begin_operand(t));
    return open_parenthesis(t, false);
  } else if (c == ')' && t->after_operand)
    return close_parenthesis(t);
  else if (c == ')')
    return refuse(t, "a value is missing before ')'");
  else
    return translate_operator(t);
  return MF_OK;
}

// What the translation lets through. The codes are muParser's EErrorCodes, which its C header
// lacks.
static mf_status refuse_for_parser(translation *t) {
  enum { unknown_token = 1, too_many = 14, too_few = 15, no_else = 33, misplaced_colon = 34 };
  const int code = mupGetErrorCode(t->formula->parser);
  const char *token = mupGetErrorToken(t->formula->parser);
  if (code == too_many || code == too_few)
    return mf_error_set(t->error, MF_BAD_INPUT, "%s has too %s arguments", token,
                        code == too_many ? "many" : "few");
  if (code == no_else || code == misplaced_colon)
    return refuse(t, "a choice is written condition ? a : b");
  if (code == unknown_token)
    return refuse(t, "a number is too large");
  return refuse(t, "it is not well formed");
}

mf_status mf_formula_compile(mf_formula *formula, const char *text, mf_constants constants,
                             mf_error *error) {
  if (strlen(text) > mf_expression_max_length)
    return mf_error_set(error, MF_BAD_INPUT, "it is longer than the limit of %d characters",
                        mf_expression_max_length);
  char translated[mf_expression_max_length + 1] = {0};
  translation t = {formula, constants, .from = text, .to = translated, .error = error};
  mupClearFun(formula->parser);
  mupClearConst(formula->parser);
  while (*t.from)
    MF_TRY(translate_token(&t));
  if (!t.after_operand)
    return refuse(&t, "a value is missing at the end");
  if (t.depth > 0)
    return refuse(&t, "a '(' is not closed");

  enum { or_precedence = 1, and_precedence = 2 };
  mupDefineOprt(formula->parser, "|", either, or_precedence, muOPRT_ASCT_LEFT, true);
  mupDefineOprt(formula->parser, "&", both, and_precedence, muOPRT_ASCT_LEFT, true);
  mupSetExpr(formula->parser, translated);
  mupEval(formula->parser); // the first evaluation compiles
  return mupError(formula->parser) ? refuse_for_parser(&t) : MF_OK;
}
