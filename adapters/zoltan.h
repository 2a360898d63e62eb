// Partition of the macro-elements by Zoltan. Needs MPI to be initialised.
#ifndef MF_ADAPTERS_ZOLTAN_H
#define MF_ADAPTERS_ZOLTAN_H

#include "components/base/comm.h"
#include "components/mesh/mesh.h"

// Collective. Gives each element a rank, so that the ranks' weights are even and few faces are cut.
// `weights` (positive) and `owners` have an entry for each element, the same on every rank. The
// result depends only on the arguments and the rank count. A rank gets no element only if there are
// too few.
mf_status mf_zoltan_partition(const mf_comm *comm, const mf_mesh *mesh, const double *weights,
                              int *owners, mf_error *error);

#endif
