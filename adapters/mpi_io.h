// Files that all ranks of an MPI communicator write together.
#ifndef MF_ADAPTERS_MPI_IO_H
#define MF_ADAPTERS_MPI_IO_H

#include "components/base/comm.h"

const mf_file_access *mf_mpi_file_access(void);

#endif
