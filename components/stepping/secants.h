// The last updates of the state, each with the change of the residual that followed. They tell more
// of the true Jacobian than an old one knows, and as much as is in their span needs no linear
// solve: Anderson's acceleration, carried on from one stage to the next.
#ifndef MF_STEPPING_SECANTS_H
#define MF_STEPPING_SECANTS_H

#include "components/hdg/space.h"

enum { MF_SECANTS = 32 };

typedef struct {
  const mf_space *space;
  int count, next;
  float *updates, *changes;                // [MF_SECANTS][space->size]; each change has length 1
  double overlaps[MF_SECANTS][MF_SECANTS]; // of the changes
} mf_secants;

mf_secants mf_secants_create(mf_pool *pool, const mf_space *space);

static inline void mf_secants_clear(mf_secants *secants) {
  secants->count = secants->next = 0;
}

// Collective. Replaces the oldest. The residual was `before`, and `factor` times the update has
// made it `after`. The first of those is overwritten.
void mf_secants_add(mf_secants *secants, double factor, const double *update, double *before,
                    const double *after);

// Collective. Finds the weights of the updates that leave the least of a residual, and that rest.
void mf_secants_project(const mf_secants *secants, const double *residual,
                        double weights[MF_SECANTS], double *rest);

// Adds the updates with those weights.
void mf_secants_combine(const mf_secants *secants, const double weights[MF_SECANTS],
                        double *update);

#endif
