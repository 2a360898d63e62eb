// Shock capturing: a flux that is added to F + G,
//
//   -eps (rho grad Y + beta Y grad rho),   Y = (1, v, H).
//
// With beta = 1 that diffuses rho, rho v and rho H alike. With the total enthalpy H in place of the
// energy, a steady flow keeps a uniform H (Jameson, Schmidt and Turkel, AIAA 81-1259). The
// diffusivity eps = h a^2 / (a + onset s) is constant in a sub-element. There h is the spacing of
// the nodes across the shock, s = sqrt(v^2 + c^2) the signal speed, and
//
//   a = k h compression + s roughness - threshold s - nu / h,   where that is positive.
//
// The first term is the viscosity of von Neumann and Richtmyer (J. Appl. Phys. 21, 1950). The
// second grows with the variance of pressure among the nodes, without bound as one nears zero. So
// eps is exactly zero in a resolved flow, and has a continuous derivative, as Newton's method
// needs. Steady flow takes only the second term, and only where a shock can stand.
//
// eps is a scalar, since a tensor that followed the shape of the elements would push gas along the
// shock. It is constant, since with one that varies inside a sub-element Newton's method often
// fails.
#ifndef MF_PHYSICS_SHOCK_H
#define MF_PHYSICS_SHOCK_H

#include "components/base/dual.h"
#include "components/physics/flux.h"
#include "components/physics/resolution.h"

// What the sensor sees of a sub-element: means over its nodes, and of gradients over its volume.
// Nothing but packs.
typedef struct {
  mf_pack density, specific_volume, pressure, inverse_pressure;
  mf_pack sound_speed, signal_speed, kinematic_viscosity;
  mf_vector velocity, density_gradient, velocity_gradient[3];
} mf_shock_signs;

// The terms of those means, with a lane for each node: its `share` of a mean, and the mean gradient
// of its function.
mf_shock_signs mf_shock_signs_of(mf_state s, mf_pack share, mf_vector slope);
mf_shock_signs mf_shock_signs_change(mf_state s, mf_pack share, mf_vector slope, mf_state ds);

// Adds all lanes of the terms to each lane of the sums.
void mf_shock_signs_add(mf_shock_signs *sums, const mf_shock_signs *terms);

// h compression, over the signal speed.
mf_pack mf_shock_steepness(const mf_shock_scales *scales, const mf_shock_signs *signs);

// eps
mf_dual mf_shock_diffusivity(const mf_shock_scales *scales, const mf_shock_signs *signs,
                             const mf_shock_signs *change);

// The same where each lane is another sub-element, with its own mf_shock_scales.
typedef struct {
  mf_vector spacings[3];
  mf_pack spacing;
  int degree;
  bool steady;
} mf_shock_lanes;

mf_dual mf_shock_diffusivities(const mf_shock_lanes *scales, const mf_shock_signs *signs,
                               const mf_shock_signs *change);

// The flux for eps = 1, which is linear in the gradient of the conserved variables.
mf_tensor mf_shock_flux(const mf_gas *gas, bool steady, mf_state s, mf_tensor gradient);
mf_tensor mf_shock_flux_change(const mf_gas *gas, bool steady, mf_state s, mf_tensor gradient,
                               mf_state ds);

// That flux passes from a state to its trace by a penalty on the jump between them. It falls as the
// cube of the jump, and so costs a smooth flow no order of accuracy.
mf_conserved mf_shock_penalty(const mf_gas *gas, bool steady, mf_conserved trace, mf_conserved u);
mf_conserved mf_shock_penalty_change(const mf_gas *gas, bool steady, mf_conserved trace,
                                     mf_conserved u, mf_conserved d_trace, mf_conserved du);

#endif
