// Sparse LU within a rank, by UMFPACK.
#ifndef MF_ADAPTERS_UMFPACK_H
#define MF_ADAPTERS_UMFPACK_H

#include "components/condensation/solvers.h"

const mf_local_lu *mf_umfpack_lu(void);

#endif
