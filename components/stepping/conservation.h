// The totals that each sealed region of a mesh keeps. The discrete equations conserve them, but an
// inexact solve does so only to its tolerance, and a steady problem does not determine them at all.
#ifndef MF_STEPPING_CONSERVATION_H
#define MF_STEPPING_CONSERVATION_H

#include "components/models/kernels.h"

typedef struct {
  const mf_space *space;
  int region_count;
  const int *regions; // [element]
  double (
      *passes)[MF_MAX_VARIABLES]; // [region]: 1 if a boundary lets more through than is prescribed
  bool any_sealed;
  mf_totals *totals, *work; // [region]
} mf_conservation;

// All calls but the first two are collective. This one leaves the totals unset.
mf_conservation mf_conservation_create(mf_pool *pool, const mf_space *space);

// Whether the region of a macro-element keeps its total of a variable.
static inline bool mf_conservation_keeps(const mf_conservation *conservation, const mf_macro *macro,
                                         int variable) {
  const double *passes = conservation->passes[conservation->regions[macro->element]];
  return passes[MF_DENSITY] == 0 && passes[variable] == 0;
}

// Takes the totals from a state.
void mf_conservation_open(mf_conservation *conservation, const double *state);

// Gives a state those totals again.
void mf_conservation_restore(const mf_conservation *conservation, double *state);

// Takes from the solution of an implicit stage what its remaining residual has let in.
void mf_conservation_fix_up(const mf_conservation *conservation, const double *residual,
                            double rate, double *state);

#endif
