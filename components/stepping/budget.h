// The totals that a closed domain keeps. The discrete equations conserve them, but an inexact
// solve does so only to its tolerance, and a steady problem does not determine them at all.
#ifndef MF_STEPPING_BUDGET_H
#define MF_STEPPING_BUDGET_H

#include "components/hdg/integrals.h"

typedef struct {
  const mf_space *space;
  bool closed[MF_VARIABLES]; // no boundary lets more of it through than the user prescribes
  mf_integrals totals;
} mf_budget;

// All calls are collective. The totals are those of `state`.
mf_budget mf_budget_create(const mf_space *space, const double *state);

// Gives a state those totals again.
void mf_budget_restore(const mf_budget *budget, double *state);

// Takes from the solution of an implicit stage what its remaining residual has let in.
void mf_budget_repay(const mf_budget *budget, const double *residual, double rate, double *state);

#endif
