// Anderson acceleration. An old Jacobian, solved roughly, errs in much the same way from one
// iteration to the next, and the last few iterations show how. All calls are collective.
#ifndef MF_STEPPING_ANDERSON_H
#define MF_STEPPING_ANDERSON_H

#include "components/hdg/space.h"

enum { MF_ANDERSON_DEPTH = 4 };

typedef struct {
  const mf_space *space;
  int count; // iterations since it last forgot
  // Of each of the last iterations: the step taken, and how the proposed update changed with it.
  double *steps[MF_ANDERSON_DEPTH], *changes[MF_ANDERSON_DEPTH];
  double *proposed;
} mf_anderson;

mf_anderson mf_anderson_create(mf_pool *pool, const mf_space *space);

// When the equations or the Jacobian change.
void mf_anderson_forget(mf_anderson *anderson);

void mf_anderson_improve(mf_anderson *anderson, double *update);

// The part of the improved update that was taken.
void mf_anderson_record(mf_anderson *anderson, double fraction, const double *update);

#endif
