#include "tests/unit/deck/support.h"

static mf_status create(const char *text, mf_expression **expression, mf_error *error) {
  mf_constant items[] = {{"mach", 0.5}, {"T", 300}, {"Re", 100}, {"rho", 1}, {"RHO", 2}};
  return mf_expression_create(text, (mf_constants){COUNT(items), items}, expression, error);
}

static mf_expression *compiled(const char *text) {
  mf_expression *expression = NULL;
  mf_error error;
  if (create(text, &expression, &error) != MF_OK)
    fail_msg("%s: %s", text, error.text);
  return expression;
}

static void values_are_those_of_mathematics(void **state) {
  (void)state;
  const struct {
    const char *text;
    double value; // at x, y, z, t = 1, 2, 3, 4
  } cases[] = {
      {"x + 10*y + 100*z + 1000*t", 4321},
      {"-z^2", -9},
      {"-3^2", -9},
      {"2^3^2", 512},
      {"y^z^y", 512},
      {"2^-1", 0.5},
      {"y^-y*t", 1},
      {"y**z", 8},
      {"t/y/y", 1},
      {"t - y - x", 1},
      {"- -z", 3},
      {"x - -+z", 4},
      {"y*-z", -6},
      {"1/2", 0.5},
      {"1.0D-3", 1e-3},
      {"2d+2", 200},
      {".5 + 5.", 5.5},
      {"010", 10},
      {"sin (pi/6)", 0.5},
      {"COS(PI)", -1},
      {"tan(pi/4)", 1},
      {"asin(x)", M_PI / 2},
      {"acos(-x)", M_PI},
      {"atan(x)", M_PI / 4},
      {"atan2(x, -x)", 3 * M_PI / 4},
      {"cosh(x) + sinh(x)", M_E},
      {"tanh(ln(y))", 0.6},
      {"exp(x)", M_E},
      {"sqrt(t)", 2},
      {"abs(-z)", 3},
      {"floor(-z/y)", -2},
      {"min(z, y, t)", 2},
      {"max(z, -t)", 3},
      {"x > 5 ? 1 : y >= 2 ? 7 : 8", 7},
      {"(x == 1) + (x != 1) + (y <= 2)", 2},
      {"x < y && y < z", 1},
      {"x > y&&-y < z", 0},
      {"1 || 0 && 0", 1},
      {"0.5 && 0.5", 1},
      {"x > y || t > z ? 5 : 6", 5},
      {"1/(1.4*mach^2)", 1 / 0.35},
      {"T + t", 304},
      {"1/re", 0.01},
      {"rho + 2*RHO", 5},
      {"x +\n y", 3},
  };
  for (int i = 0; i < COUNT(cases); i++) {
    mf_expression *expression = compiled(cases[i].text);
    assert_close(sample(expression), cases[i].value);
    assert_string_equal(mf_expression_text(expression), cases[i].text);
    mf_expression_destroy(expression);
  }
}

static void it_knows_what_it_depends_on(void **state) {
  (void)state;
  mf_expression *constant = compiled("T*tan(pi)"), *steady = compiled("z"), *moving = compiled("t");
  assert_true(mf_expression_is_constant(constant) && !mf_expression_depends_on_time(constant));
  assert_true(!mf_expression_is_constant(steady) && !mf_expression_depends_on_time(steady));
  assert_true(!mf_expression_is_constant(moving) && mf_expression_depends_on_time(moving));
  assert_true(mf_expression_is_constant(NULL) && sample(NULL) == 0);
  for (int i = 0; i < 3; i++)
    assert_close(mf_expression_evaluate(steady, (double[]){0, 0, i}, 0), i);
  mf_expression_destroy(constant);
  mf_expression_destroy(steady);
  mf_expression_destroy(moving);
}

static void a_nan_is_not_hidden(void **state) {
  (void)state;
  for (const char *const *text = WORDS("max(0, sqrt(-x))", "min(ln(-x), 0)"); *text; text++) {
    mf_expression *expression = compiled(*text);
    assert_true(isnan(sample(expression)));
    mf_expression_destroy(expression);
  }
}

static void mistakes_are_explained(void **state) {
  (void)state;
  static char deep[1000], too_long[mf_expression_max_length + 2];
  memset(deep, '(', sizeof deep - 1);
  memset(too_long, '1', sizeof too_long - 1);
  const char *const cases[][2] = {
      {"log(x)", "ambiguous"},
      {"1,5", "decimal comma"},
      {"x = 2", "=="},
      {"0 < x < 1", "chain"},
      {"2x", "missing before 'x'"},
      {"2(x)", "missing"},
      {"mahc", "did you mean 'mach'"},
      {"sqr(2)", "did you mean 'sqrt'"},
      {"Rho", "unknown name"},
      {"X", "did you mean 'x'"},
      {"sin", "parentheses"},
      {"(1", "not closed"},
      {"1)", "no '('"},
      {"1 +", "at the end"},
      {"", "at the end"},
      {"min()", "missing"},
      {"* 2", "missing"},
      {"atan2(1)", "too few"},
      {"sin(1, 2)", "too many"},
      {"x ? 1", "? a : b"},
      {"1 : 2", "? a : b"},
      {"1e999", "too large"},
      {"5 % 2", "unexpected"},
      {"x & y", "unexpected"},
      {deep, "limit"},
      {too_long, "limit"},
  };
  for (int i = 0; i < COUNT(cases); i++) {
    mf_expression *expression = NULL;
    mf_error error;
    assert_int_equal(create(cases[i][0], &expression, &error), MF_BAD_INPUT);
    assert_null(expression);
    assert_mentions(error.text, cases[i][1]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(values_are_those_of_mathematics),
      cmocka_unit_test(it_knows_what_it_depends_on),
      cmocka_unit_test(a_nan_is_not_hidden),
      cmocka_unit_test(mistakes_are_explained),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
