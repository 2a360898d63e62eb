// Sparse LU of a distributed matrix by KLU2, from Amesos2.
// Rank 0 gathers and factors the whole matrix, so it is for small cases. A factorization ends with
// MF_FAILED soon after comm->interrupt is raised on any rank.
#ifndef MF_ADAPTERS_AMESOS2_H
#define MF_ADAPTERS_AMESOS2_H

#include "components/condensation/solvers.h"

const mf_distributed_lu *mf_amesos2_lu(void);

#endif
