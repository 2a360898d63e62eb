#include <stdlib.h>

#include "tests/unit/core/harness.h"

int main(void) {
  const int failures = run_derivative_tests() + run_flux_tests() + run_space_tests();
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
