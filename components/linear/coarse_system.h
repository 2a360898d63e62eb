// The equations of the coarse level, which are the sum of what each rank adds, and their sparse LU.
// Either every rank factors all of them, so that a solve takes one reduction, or solvers->coarse_lu
// shares that work out.
#ifndef MF_LINEAR_COARSE_SYSTEM_H
#define MF_LINEAR_COARSE_SYSTEM_H

#include "components/base/dense.h"
#include "components/condensation/solvers.h"
#include "components/hdg/space.h"
#include "components/linear/coarse_space.h"
#include "components/linear/frontal.h"

typedef struct {
  const mf_space *space;
  const mf_solvers *solvers;
  mf_sparse_matrix sparse; // of functions, with a block [equation][variable] each
  double *values, *b, *x;  // the last two are [function][variable]
  mf_frontal *frontal;     // in single precision, for as long as it needs no other pivots
  void *factors;           // else those of a library
} mf_coarse_system;

// Collective, on a system that has its space and solvers. Its arrays live in the pool. If the ranks
// share the work, it gives the functions this rank's own numbers.
mf_status mf_coarse_system_prepare(mf_coarse_system *system, mf_pool *pool,
                                   mf_coarse_space *functions, mf_precision precision,
                                   mf_error *error);
void mf_coarse_system_release(mf_coarse_system *system);

static inline size_t mf_coarse_system_unknowns(const mf_coarse_system *system) {
  return (size_t)system->space->variables * system->sparse.rows;
}

static inline size_t mf_coarse_system_entries(const mf_coarse_system *system) {
  return system->sparse.starts[system->sparse.rows] * system->space->variables *
         system->space->variables;
}

// Of two functions on one of this rank's macro-elements.
double *mf_coarse_system_block(const mf_coarse_system *system, int row, int column);

// Collective. They take this rank's share of the values, and of b. They may overwrite it.
mf_status mf_coarse_system_factor(mf_coarse_system *system, mf_error *error);
void mf_coarse_system_solve(const mf_coarse_system *system);

#endif
