// Shock capturing inside a macro-element: (diffusivity grad U, grad w) in each sub-element.
//
// It takes the derivatives of the state's own polynomials, not the gradient q, and passes the sides
// only through mf_shock_penalty. So a trace stays between the states on its two sides, however
// steep they are, and Euler flow still needs no gradient.
#ifndef MF_HDG_CAPTURING_H
#define MF_HDG_CAPTURING_H

#include "components/hdg/jacobian.h"

// These two add nothing without shock capturing. False if the state is not physical at some node.
bool mf_capturing_residual(const mf_macro *macro, const mf_conserved *state, mf_conserved *nodes);
void mf_capturing_assemble(mf_jacobian *jacobian, const mf_macro *macro, const mf_conserved *state);

// The artificial viscosity at each node: the largest in the sub-elements around it.
void mf_capturing_viscosity(const mf_macro *macro, const mf_conserved *state, double *values);

#endif
