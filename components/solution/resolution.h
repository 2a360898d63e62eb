// How well one macro-element resolves a state.
//
// Both measures are root mean squares over the macro-element, so that small ones count as much as
// large ones. They are relative: velocity and density to the problem's scales, and pressure to that
// of a sound wave with that velocity.
#ifndef MF_SOLUTION_RESOLUTION_H
#define MF_SOLUTION_RESOLUTION_H

#include "components/hdg/space.h"

typedef struct {
  // The gradient q less the derivative of the state's own polynomials, times the spacing of the
  // nodes. It sees the kinks between sub-elements and the jumps to the traces alike.
  double error;
  double loss;       // what half the subdivisions could not hold of the state; 0 if they are odd
  double outflow[4]; // over each side: how often in unit time the flow, or a shock, would cross it
} mf_indicator;

// `half` is the patch with half the subdivisions, or null if they are odd.
mf_indicator mf_indicator_of(const mf_space *space, const mf_macro *macro, const double *state,
                             const mf_patch *half);

#endif
