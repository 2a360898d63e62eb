// Sparse LU of a distributed matrix by MUMPS, whose factors are distributed too. A team of the
// ranks takes part, the larger the matrix the more. Right-hand sides and solutions pass whole
// through rank 0, so it is for matrices that are far smaller than the mesh.
#ifndef MF_ADAPTERS_MUMPS_H
#define MF_ADAPTERS_MUMPS_H

#include "components/condensation/solvers.h"

// Null if the program was built without MUMPS.
const mf_distributed_lu *mf_mumps_lu(void);

#endif
