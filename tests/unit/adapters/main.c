#include <stdio.h>
#include <stdlib.h>

#include "adapters/mpi_comm.h"
#include "adapters/runtime.h"
#include "tests/unit/adapters/harness.h"

static mf_comm *world;

static int pass_world(void **state) {
  *state = world;
  return 0;
}

int main(void) {
  mf_runtime runtime;
  mf_error error;
  int failures = 1;
  if (mf_runtime_start(&runtime, &error) == MF_OK &&
      mf_mpi_comm_create(MPI_COMM_WORLD, &world, &error) == MF_OK)
    failures = run_comm_tests(pass_world) + run_krylov_tests(pass_world) +
               run_lu_tests(pass_world) + run_partition_tests(pass_world) +
               run_runtime_tests(pass_world);
  else
    fprintf(stderr, "%s\n", error.text);
  mf_mpi_comm_destroy(world);
  mf_runtime_finish(&runtime);
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
