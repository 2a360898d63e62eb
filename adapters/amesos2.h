// Sparse LU of a distributed matrix by KLU2, from Amesos2. Needs mf_runtime_start.
// Rank 0 gathers and factors the whole matrix, so it is for small cases.
#ifndef MF_ADAPTERS_AMESOS2_H
#define MF_ADAPTERS_AMESOS2_H

#include "components/condensation/solvers.h"

const mf_distributed_lu *mf_amesos2_lu(void);

#endif
