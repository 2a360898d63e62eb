// Each macro-element's condensed matrix, or only the blocks of its sides if that is all that the
// preconditioner has, and the state that it was made at.
#ifndef MF_CONDENSATION_SCHUR_CACHE_H
#define MF_CONDENSATION_SCHUR_CACHE_H

#include "components/condensation/options.h"
#include "components/hdg/space.h"

typedef struct {
  const mf_space *space;
  mf_dense *matrices;        // [macro]
  bool *holds;               // [macro]
  double *drifts, *dampings; // [macro]
  double *origin;            // the nodes of a state
  double rate;               // of the stage; 0 if nothing is kept
} mf_schur_cache;

// `omitted` is null, or [macro]. Of no use if the pool fails.
mf_schur_cache *mf_schur_cache_create(mf_pool *pool, const mf_space *space,
                                      mf_linear_options options, const bool *omitted);

// Collective. Finds the matrices that still hold: those where the state has moved by only a small
// part of the most that it has anywhere, and whose traces are not restrained far more than is asked
// now. The caller must then make the others anew, or forget all.
void mf_schur_cache_review(mf_schur_cache *cache, const double *state, double rate,
                           double trace_damping);

static inline void mf_schur_cache_forget(mf_schur_cache *cache) {
  cache->rate = 0;
}

#endif
