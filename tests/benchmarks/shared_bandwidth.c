// mpirun -n RANKS benchmark_bandwidth
//
// Prints the GB/s at which each rank can read memory while the others do the same.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "adapters/mpi_comm.h"
#include "components/base/pool.h"
#include "tests/benchmarks/bandwidth.h"

static mf_status measure(const mf_comm *comm, mf_error *error) {
  const size_t bytes = (size_t)1 << 30;
  mf_pool pool = {0};
  mf_pack *data = mf_pool_allocate(&pool, 1, bytes);
  const mf_status status =
      mf_comm_agree(comm, data ? MF_OK : mf_error_no_memory(error, "the data to read"), error);
  if (data && status == MF_OK) {
    memset(data, 0x3f, bytes); // pages that were never written would all be one page
    const double rate = best_bandwidth(comm, data, bytes / sizeof *data);
    if (comm->rank == 0)
      printf("%.2f\n", 1e-9 * rate);
  }
  mf_pool_clear(&pool);
  return status;
}

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  mf_comm *comm;
  mf_error error;
  mf_status status = mf_mpi_comm_create(MPI_COMM_WORLD, &comm, &error);
  if (status == MF_OK) {
    status = measure(comm, &error);
    mf_mpi_comm_destroy(comm);
  }
  if (status != MF_OK)
    fprintf(stderr, "benchmark_bandwidth: %s\n", error.text);
  MPI_Finalize();
  return status == MF_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
