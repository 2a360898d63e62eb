// Each macro-element's condensed matrix, and the state that it was made at.
#ifndef MF_CONDENSATION_MEMO_H
#define MF_CONDENSATION_MEMO_H

#include "components/base/dense.h"
#include "components/hdg/space.h"

typedef struct {
  const mf_space *space;
  mf_dense *matrices;          // [macro]
  bool *holds;                 // [macro]
  double *drifts, *restraints; // [macro]
  double *origin;              // the nodes of a state
  double rate;                 // of the stage; 0 if nothing is kept
} mf_memo;

// Of no use if the pool fails.
mf_memo *mf_memo_create(mf_pool *pool, const mf_space *space, mf_precision precision);

// Collective. Finds the matrices that still hold: those where the state has moved by only a small
// part of the most that it has anywhere, and whose traces are not restrained far more than is asked
// now. The caller must then make the others anew, or forget all.
void mf_memo_review(mf_memo *memo, const double *state, double rate, double restraint);

static inline void mf_memo_forget(mf_memo *memo) {
  memo->rate = 0;
}

#endif
