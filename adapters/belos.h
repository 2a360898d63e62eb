// GMRES and flexible GMRES from Belos, on Tpetra vectors. Needs mf_runtime_start.
#ifndef MF_ADAPTERS_BELOS_H
#define MF_ADAPTERS_BELOS_H

#include "components/condensation/solvers.h"

const mf_krylov *mf_belos_krylov(void);

#endif
