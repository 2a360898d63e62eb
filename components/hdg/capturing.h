// Shock capturing inside a macro-element: (diffusivity grad U, grad w) in each sub-element.
//
// It takes the derivatives of the state's own polynomials, not the gradient q, and passes the sides
// only through mf_shock_penalty. So a trace stays between the states on its two sides, however
// steep they are, and Euler flow still needs no gradient.
#ifndef MF_HDG_CAPTURING_H
#define MF_HDG_CAPTURING_H

#include "components/hdg/macro.h"
#include "components/physics/shock.h"

// The diffusivity along a direction is in proportion to `shape`.
typedef struct {
  mf_shock_scales scales;
  double shape[3][3];
} mf_resolution;

// One sub-element, as fields over its own nodes.
typedef struct {
  const mf_macro *macro;
  mf_resolution resolution;
  int sub, count;
  const int *nodes;
  mf_conserved u[MF_PACKS(MF_MAX_FUNCTIONS)];
  mf_pack shares[MF_PACKS(MF_MAX_FUNCTIONS)];
  mf_vector slopes[MF_PACKS(MF_MAX_FUNCTIONS)];
  mf_shock_signs signs;
  double speed;
  bool physical;
} mf_sensor;

// The diffusion at unit speed: its matrix, and that times the diffused variables.
typedef struct {
  double stiffness[MF_MAX_FUNCTIONS][MF_MAX_FUNCTIONS];
  double loss[MF_MAX_FUNCTIONS][MF_VARIABLES];
} mf_unit_diffusion;

mf_sensor mf_sensor_of(const mf_macro *macro);

// Moves the sensor to a sub-element. False if there is no diffusion in it.
bool mf_sensor_read(mf_sensor *self, const mf_conserved *state, int sub);

void mf_sensor_diffuse(const mf_sensor *self, mf_unit_diffusion *found);

// Adds nothing without shock capturing. False if the state is not physical at some node.
bool mf_capturing_residual(const mf_macro *macro, const mf_conserved *state, mf_conserved *nodes);

// The artificial viscosity at each node: the largest in the sub-elements around it.
void mf_capturing_viscosity(const mf_macro *macro, const mf_conserved *state, double *values);

#endif
