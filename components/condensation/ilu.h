// Block ILU(0), in place. Each rank factors its own faces, and those between ranks belong to both:
// additive Schwarz with the least overlap. Of an uncoupled matrix this is the exact inverse.
#ifndef MF_CONDENSATION_ILU_H
#define MF_CONDENSATION_ILU_H

#include "components/condensation/blocks.h"

typedef struct {
  const mf_blocks *matrix;
  int *order, *place; // the faces as they are eliminated, and where each stands in that
  mf_halo halo;       // of the diagonal blocks of shared faces
  double *shared;
  void *product, *inversion_work;
  struct mf_ordering *ordering;
} mf_ilu;

mf_ilu mf_ilu_create(mf_pool *pool, const mf_blocks *matrix, mf_precision precision);

// Collective. The diagonal blocks are first multiplied by 1 + damping. MF_RETRY if one is singular.
mf_status mf_ilu_factor(const mf_ilu *ilu, double damping, mf_error *error);

// Collective. Replaces b, a trace vector whose ghosts hold their owners' values, by the solution.
void mf_ilu_solve(const mf_ilu *ilu, double *b);

#endif
