// The discrete adjoint of a steady flow. For the residual R and a goal J it is the field z with
//
//   (dR/du)' z = -(dJ/du)',
//
// so that whatever changes the equations by dR changes the goal, once they hold again, by z . dR.
// It is laid out as a state, and belongs to the equations without their weights. All calls are
// collective.
#ifndef MF_ADAPTATION_ADJOINT_H
#define MF_ADAPTATION_ADJOINT_H

#include "components/linear/linear.h"
#include "components/stepping/conservation.h"

typedef struct {
  const mf_space *space;
  const double *state;
  const mf_goal *goal;
  const mf_conservation *conservation; // of any space on this part of the mesh
  mf_linear_setting setting;
  double tolerance; // by which the residual must fall
} mf_adjoint_problem;

// Both have the size of a state.
typedef struct {
  double *values;
  // The totals of a sealed region are constraints. This field is their multipliers, over the rate
  // of adjoint.c. It is 0 if there is no such region.
  double *multipliers;
} mf_adjoint;

mf_adjoint mf_adjoint_create(mf_pool *pool, const mf_space *space);

// MF_FAILED if no solver comes near the tolerance.
mf_status mf_adjoint_solve(const mf_adjoint_problem *problem, const mf_adjoint *adjoint,
                           mf_error *error);

// The same from a guess at the values, with whose residual the tolerance starts. The multipliers
// stay.
mf_status mf_adjoint_improve(const mf_adjoint_problem *problem, const mf_adjoint *adjoint,
                             mf_error *error);

// z . R, for a residual with the weights of `space`. Unless `parts` is null, it adds this rank's
// terms to parts[element], where two elements halve those of the face between them, ghosts too.
double mf_adjoint_weigh(const mf_space *space, const mf_adjoint *adjoint, const double *residual,
                        double *parts);

// Fills `derivative`, the size of a state, with that of the goal by the nodes of the initial state,
// which gives sealed regions their totals.
mf_status mf_adjoint_by_initial_state(const mf_conservation *conservation,
                                      const mf_adjoint *adjoint, double *derivative,
                                      mf_error *error);

#endif
