// Integrals of a state over the domain. All calls are collective.
#ifndef MF_SOLUTION_INTEGRALS_H
#define MF_SOLUTION_INTEGRALS_H

#include "components/solution/projection.h"

typedef struct {
  double volume;
  double conserved[MF_VARIABLES];
  double kinetic_energy; // of rho |v|^2 / 2
  double dissipation;    // of mu |curl v|^2
} mf_integrals;

mf_integrals mf_state_integrate(const mf_space *space, const double *state);

// L2 norms of the difference from an exact solution.
typedef struct {
  double density, velocity[3], total_energy;
} mf_errors;

mf_status mf_state_errors(const mf_space *space, const double *state, mf_sampler exact,
                          mf_errors *errors, mf_error *error);

#endif
