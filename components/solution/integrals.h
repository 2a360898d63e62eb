// Integrals of a state over the domain. All calls are collective.
#ifndef MF_SOLUTION_INTEGRALS_H
#define MF_SOLUTION_INTEGRALS_H

#include "components/solution/projection.h"

typedef struct {
  double volume;
  double mass, total_energy;
  double kinetic_energy; // of rho |v|^2 / 2
  double dissipation;    // of mu |curl v|^2
} mf_integrals;

mf_integrals mf_state_integrate(const mf_space *space, const double *state);

// Of each of the model's variables. Nothing but doubles.
typedef struct {
  double conserved[MF_MAX_VARIABLES], volume;
} mf_totals;

// Adds those of one macro-element, by the equations' own quadrature. Not collective.
void mf_totals_add(mf_totals *totals, const mf_macro *macro, const double *state);

// L2 norms of the difference from an exact solution.
typedef struct {
  double density, velocity[3], total_energy, nu_tilde;
} mf_errors;

mf_status mf_state_errors(const mf_space *space, const double *state, mf_sampler exact,
                          mf_errors *errors, mf_error *error);

#endif
