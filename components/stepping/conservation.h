// The totals that a closed domain keeps. The discrete equations conserve them, but an inexact
// solve does so only to its tolerance, and a steady problem does not determine them at all.
#ifndef MF_STEPPING_CONSERVATION_H
#define MF_STEPPING_CONSERVATION_H

#include "components/solution/integrals.h"

typedef struct {
  const mf_space *space;
  bool closed[MF_VARIABLES]; // no boundary lets more of it through than the user prescribes
  mf_integrals totals;
} mf_conservation;

// All calls are collective. The totals are those of `state`.
mf_conservation mf_conservation_create(const mf_space *space, const double *state);

// Gives a state those totals again.
void mf_conservation_restore(const mf_conservation *conservation, double *state);

// Takes from the solution of an implicit stage what its remaining residual has let in.
void mf_conservation_fix_up(const mf_conservation *conservation, const double *residual,
                            double rate, double *state);

#endif
