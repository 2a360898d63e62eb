// Shock capturing inside a macro-element: -(flux, grad w) in each sub-element, with the flux of
// physics/shock.h.
//
// It takes the derivatives of the state's own polynomials, not the gradient q, and passes the sides
// only through mf_shock_penalty. So a trace stays between the states on its two sides, however
// steep they are, and Euler flow still needs no gradient.
#ifndef MF_HDG_CAPTURING_H
#define MF_HDG_CAPTURING_H

#include "components/hdg/macro_state.h"
#include "components/physics/shock.h"

// The state in one sub-element, as shock capturing sees it.
typedef struct {
  mf_conserved nodes[MF_PACKS(MF_MAX_FUNCTIONS)]; // its own
  mf_vector slopes[MF_PACKS(MF_MAX_FUNCTIONS)];   // the mean gradient of each node's function
  mf_shock_signs signs;
  double diffusivity; // 0 if nothing is added there
  bool physical;      // at its nodes
} mf_sensor;

void mf_sensor_read(mf_sensor *sensor, const mf_macro *macro, const mf_conserved *state, int sub);

// The state and its own gradient at the points of a sub-element.
typedef struct {
  mf_conserved u[MF_MAX_POINT_PACKS];
  mf_tensor gradient[MF_MAX_POINT_PACKS];
} mf_capturing_points;

void mf_capturing_interpolate(const mf_macro *macro, const mf_conserved *state, int sub,
                              mf_capturing_points *points);

// Adds nothing without shock capturing. False if the state is not physical at some node.
bool mf_capturing_residual(const mf_macro *macro, const mf_conserved *state, mf_conserved *nodes);

// The artificial viscosity at each node: the largest in the sub-elements around it.
void mf_capturing_viscosity(const mf_macro *macro, const mf_conserved *state, double *values);

#endif
