// The discrete equations, in double precision: they define the answer.
//
// A residual is laid out as a state, without values on ghost faces. Each equation is divided by the
// typical flux of its variable through its face, or through the surface of its macro-element, so
// that it has no unit and small elements count as much as large ones.
#ifndef MF_HDG_RESIDUAL_H
#define MF_HDG_RESIDUAL_H

#include "components/hdg/space.h"

// Takes a macro-element's part of a state, and derives the rest.
void mf_macro_state_load(const mf_space *space, const mf_macro *macro, const double *state,
                         mf_stage stage, mf_macro_state *loaded);

// Collective. MF_RETRY, and where, if the state is not physical.
mf_status mf_residual_evaluate(const mf_space *space, const double *state, mf_stage stage,
                               double *residual, mf_error *error);

// The factor on an equation that is integrated over this area.
static inline double mf_residual_weight(const mf_space *space, int variable, double area) {
  return 1 / (space->flux_units[variable] * area);
}

// Apply those factors: to the equations of a macro-element's nodes, and to those of owned faces.
void mf_residual_weigh_nodes(const mf_space *space, const mf_macro *macro,
                             const mf_conserved *equations, double *weighted);
void mf_residual_weigh_traces(const mf_space *space, const double *equations, double *weighted);

// Collective. The root of the mean, over macro-elements, of the sum of squares.
double mf_residual_norm(const mf_space *space, const double *residual);

#endif
