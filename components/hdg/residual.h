// The discrete equations, in double precision: they define the answer.
//
// A residual is laid out as a state, without values on ghost faces. Each equation is divided by the
// typical flux of its variable through its face, or through the surface of its macro-element, so
// that it has no unit and small elements count as much as large ones.
#ifndef MF_HDG_RESIDUAL_H
#define MF_HDG_RESIDUAL_H

#include "components/hdg/space.h"

// A kernel, and collective. MF_RETRY, and where, if the state is not physical.
mf_status mf_residual_evaluate(const mf_space *space, const double *state, mf_stage stage,
                               double *residual, mf_error *error);

// A kernel. Adds to parts[element] what each of this rank's macro-elements gives to the steady
// equations, without weights, times `test`, which is laid out as a state. The state is physical.
void mf_residual_test(const mf_space *space, const double *state, const double *test,
                      double *parts);

// The factor on an equation that is integrated over this area.
static inline double mf_residual_weight(const mf_space *space, int variable, double area) {
  return 1 / (space->flux_units[variable] * area);
}

// Applies those factors to the equations of owned faces.
void mf_residual_weigh_traces(const mf_space *space, const double *equations, double *weighted);

// Collective. The root of the mean, over macro-elements, of the sum of squares.
double mf_residual_norm(const mf_space *space, const double *residual);

#endif
