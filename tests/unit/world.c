#include <stdio.h>
#include <stdlib.h>

#include "adapters/mpi_comm.h"
#include "adapters/runtime.h"
#include "tests/unit/world.h"

mf_comm *world;

int main(void) {
  mf_runtime runtime;
  mf_error error;
  int failures = 1;
  if (mf_runtime_start(&runtime, &error) == MF_OK &&
      mf_mpi_comm_create(MPI_COMM_WORLD, &world, &error) == MF_OK)
    failures = run_suite();
  else
    fprintf(stderr, "%s\n", error.text);
  mf_mpi_comm_destroy(world);
  mf_runtime_finish(&runtime);
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
