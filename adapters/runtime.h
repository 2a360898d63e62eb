// The state that the outside libraries keep for the whole process, and what the process may use.
#ifndef MF_ADAPTERS_RUNTIME_H
#define MF_ADAPTERS_RUNTIME_H

#include <stdbool.h>
#include <stddef.h>

#include "components/base/comm.h"

// What mf_runtime_start had to start itself, and mf_runtime_finish therefore ends.
typedef struct {
  bool owns_mpi, owns_kokkos;
} mf_runtime;

// Starts MPI and Kokkos unless they run already, with one thread for Kokkos and for BLAS. If MPI is
// not yet initialised it is collective over MPI_COMM_WORLD, and refuses the launcher of another
// MPI. Call mf_runtime_finish whatever the status.
mf_status mf_runtime_start(mf_runtime *runtime, mf_error *error);

// After every solver and communicator is destroyed. What it ends cannot be started again.
void mf_runtime_finish(mf_runtime *runtime);

// One line for each library, with no line end after the last. It needs no mf_runtime_start.
void mf_runtime_versions(char *text, size_t size);

// Collective. The bytes that this rank can still allocate: an even share of what its node and its
// control group have free, within its own address-space limit. SIZE_MAX if nothing is known.
size_t mf_runtime_available_bytes(const mf_comm *comm);

// The most that this process has had resident.
size_t mf_runtime_peak_bytes(void);

#endif
