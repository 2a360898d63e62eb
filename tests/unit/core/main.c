#include <stdlib.h>

#include "tests/unit/core/harness.h"

int main(void) {
  const int failures = run_dense_tests() + run_element_tests() + run_tableau_tests() +
                       run_coarse_space_tests() + run_frontal_tests() +
                       run_pseudo_time_control_tests();
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
