// The last updates of the state, each with the change of the residual that followed. They tell more
// of the true Jacobian than an old one knows, and as much as is in their span needs no linear
// solve: Anderson's acceleration, carried on from one stage to the next.
#ifndef MF_STEPPING_ANDERSON_H
#define MF_STEPPING_ANDERSON_H

#include "components/hdg/space.h"

// The iterations of several stages. Each costs as much memory as one state in double precision.
enum { MF_ANDERSON_DEPTH = 32 };

typedef struct {
  const mf_space *space;
  int depth, count, next;
  float *updates, *changes; // [depth][space->size]; each change has length 1
  double overlaps[MF_ANDERSON_DEPTH][MF_ANDERSON_DEPTH]; // of the changes
} mf_anderson;

mf_anderson mf_anderson_create(mf_pool *pool, const mf_space *space);

static inline void mf_anderson_clear(mf_anderson *anderson) {
  anderson->count = anderson->next = 0;
}

// Collective. Replaces the oldest. The residual was `before`, and `factor` times the update has
// made it `after`. The first of those is overwritten.
void mf_anderson_add(mf_anderson *anderson, double factor, const double *update, double *before,
                     const double *after);

// Collective. Finds the weights of the updates that leave the least of a residual, and that rest.
void mf_anderson_project(const mf_anderson *anderson, const double *residual,
                         double weights[MF_ANDERSON_DEPTH], double *rest);

// Adds the updates with those weights.
void mf_anderson_combine(const mf_anderson *anderson, const double weights[MF_ANDERSON_DEPTH],
                         double *update);

#endif
