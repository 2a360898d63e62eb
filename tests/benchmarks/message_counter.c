// Preloaded into a run, it counts what each rank sends through MPI's profiling interface, and
// writes a file for each into the folder MF_MESSAGE_COUNTS.
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  double calls, bytes;
} tally;

static tally messages, reductions;

static void add(tally *to, int count, MPI_Datatype type) {
  int size;
  PMPI_Type_size(type, &size);
  to->calls++;
  to->bytes += (double)count * size;
}

#pragma GCC visibility push(default)

int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
              MPI_Request *request) {
  add(&messages, count, datatype);
  return PMPI_Isend(buf, count, datatype, dest, tag, comm, request);
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm) {
  add(&reductions, count, datatype);
  return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

int MPI_Finalize(void) {
  int rank;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  const char *folder = getenv("MF_MESSAGE_COUNTS");
  char path[4096];
  snprintf(path, sizeof path, "%s/%d", folder ? folder : ".", rank);
  FILE *file = fopen(path, "w");
  if (file) {
    fprintf(file, "%.0f %.0f %.0f %.0f\n", messages.calls, messages.bytes, reductions.calls,
            reductions.bytes);
    fclose(file);
  }
  return PMPI_Finalize();
}

#pragma GCC visibility pop
