// What the tests of the solver's core share.
#ifndef MF_TESTS_CORE_HARNESS_H
#define MF_TESTS_CORE_HARNESS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

// NaN fails. The last arguments are those of a printf that tells which case this is.
#define assert_at_most(value, limit, ...)                                                          \
  do {                                                                                             \
    const double found_value = (value), allowed_value = (limit);                                   \
    if (!(found_value <= allowed_value)) {                                                         \
      print_error(__VA_ARGS__);                                                                    \
      print_error(": %s is %.3e, above %.3e\n", #value, found_value, allowed_value);               \
      fail();                                                                                      \
    }                                                                                              \
  } while (0)

#define assert_near(a, b, tolerance, ...) assert_at_most(fabs((a) - (b)), tolerance, __VA_ARGS__)

// `call` writes its message to `error`.
#define assert_ok(call)                                                                            \
  do {                                                                                             \
    mf_error error;                                                                                \
    if ((call) != MF_OK)                                                                           \
      fail_msg("%s", error.text);                                                                  \
  } while (0)

// From -1 to 1, without a pattern, and the same on every rank.
static inline double noise(uint64_t key) {
  for (int round = 0; round < 3; round++) {
    key = (key + 1) * 0x9e3779b97f4a7c15U;
    key ^= key >> 29;
  }
  return (double)(key >> 11) * 0x1p-52 - 1;
}

// Each file's tests, which give the number of failures.
int run_coarse_space_tests(void);
int run_dense_tests(void);
int run_derivative_tests(void);
int run_element_tests(void);
int run_flux_tests(void);
int run_frontal_tests(void);
int run_pseudo_time_control_tests(void);
int run_space_tests(void);
int run_tableau_tests(void);

#endif
