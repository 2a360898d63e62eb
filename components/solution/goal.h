// A goal is one number that a run is made for: a sum of the parts of a load on a surface. It comes
// from the numerical flux, as the load does, which makes its adjoint that of the differential
// equations. Both calls are collective.
#ifndef MF_SOLUTION_GOAL_H
#define MF_SOLUTION_GOAL_H

#include "components/solution/surface_integrals.h"

typedef struct {
  const mf_surface *surface;
  mf_load_origin origin;
  double by_force[3], by_moment[3]; // the factors on the two
} mf_goal;

// Unless `parts` is null, it adds to parts[element] what each of this rank's contributes.
double mf_goal_evaluate(const mf_space *space, const double *state, const mf_goal *goal,
                        double *parts);

// The derivative by each unknown, laid out as a residual but without its weights.
void mf_goal_differentiate(const mf_space *space, const double *state, const mf_goal *goal,
                           double *derivative);

#endif
