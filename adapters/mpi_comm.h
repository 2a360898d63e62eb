// Message passing over MPI. An error within MPI itself ends the job.
#ifndef MF_ADAPTERS_MPI_COMM_H
#define MF_ADAPTERS_MPI_COMM_H

#include <mpi.h>

#include "components/base/comm.h"

// Collective. It works on a duplicate of `parent`, so its messages never meet the caller's.
mf_status mf_mpi_comm_create(MPI_Comm parent, mf_comm **comm, mf_error *error);

// Collective.
void mf_mpi_comm_destroy(mf_comm *comm);

// The duplicate, which stays the mf_comm's own; MPI_COMM_SELF for mf_comm_serial().
MPI_Comm mf_mpi_comm_handle(const mf_comm *comm);

// Collective. Those that share this rank's memory, with itself.
int mf_mpi_comm_ranks_on_node(const mf_comm *comm);

#endif
