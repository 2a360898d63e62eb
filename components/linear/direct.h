// Sparse LU of a block matrix that all ranks hold together. All calls are collective.
#ifndef MF_LINEAR_DIRECT_H
#define MF_LINEAR_DIRECT_H

#include "components/condensation/blocks.h"
#include "components/condensation/solvers.h"

mf_status mf_direct_factor(const mf_distributed_lu *lu, const mf_blocks *matrix, void **factors,
                           mf_error *error);

#endif
