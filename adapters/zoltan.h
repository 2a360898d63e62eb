// Partition of the macro-elements by Zoltan. Needs MPI to be initialised.
#ifndef MF_ADAPTERS_ZOLTAN_H
#define MF_ADAPTERS_ZOLTAN_H

#include "components/mesh/part.h"

// Gives each element of a whole mesh one of comm's ranks, so that the ranks' weights are even and
// few faces are cut. It does not communicate. `weights` are positive. The result depends only on
// the arguments and the rank count. A rank gets no element only if there are too few.
mf_status mf_zoltan_partition(const mf_comm *comm, const mf_mesh *mesh, const double *weights,
                              int *owners, mf_error *error);

// Collective. The same from wherever the elements are, of which as many as can stay there. Both
// arrays are by this rank's own elements. Unless each rank gets many, the balance may be missed.
mf_status mf_zoltan_repartition(const mf_part *part, const double *weights, int *owners,
                                mf_error *error);

#endif
