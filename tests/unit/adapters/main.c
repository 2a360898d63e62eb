#include "tests/unit/adapters/harness.h"
#include "tests/unit/world.h"

static int pass_world(void **state) {
  *state = world;
  return 0;
}

int run_suite(void) {
  return run_comm_tests(pass_world) + run_krylov_tests(pass_world) + run_lu_tests(pass_world) +
         run_partition_tests(pass_world) + run_runtime_tests(pass_world);
}
