// Shock capturing: the speed of an artificial diffusion in a sub-element, from the states at its
// nodes. It is exactly zero unless they change too much from one node to the next, and it has a
// continuous derivative, as Newton's method needs.
#ifndef MF_PHYSICS_SHOCK_H
#define MF_PHYSICS_SHOCK_H

#include "components/physics/gas.h"

// What the sensor sees: sums over the nodes. Nothing but packs.
typedef struct {
  mf_pack density, specific_volume, pressure, compliance; // means; the last is of 1 / pressure
  mf_pack sound_speed, signal_speed, diffusivity;         // means
  mf_pack divergence;                                     // of the mean gradient of velocity
  mf_vector curl;
} mf_shock_signs;

// The terms of those sums for a pack of nodes. Each has a `share` in the means, and `slope` is the
// mean gradient of its basis function.
mf_shock_signs mf_shock_signs_of(mf_state s, mf_pack share, mf_vector slope);
mf_shock_signs mf_shock_signs_change(mf_state s, mf_pack share, mf_vector slope, mf_state ds);

// Adds all lanes of the terms to each lane of the sums.
void mf_shock_signs_add(mf_shock_signs *sums, const mf_shock_signs *terms);

typedef struct {
  double spacing; // of the nodes: the diffusivity is the speed times this
  int degree;
} mf_shock_scales;

mf_pack mf_shock_speed(mf_shock_scales scales, const mf_shock_signs *signs);
mf_pack mf_shock_speed_change(mf_shock_scales scales, const mf_shock_signs *signs,
                              const mf_shock_signs *change);

// What diffuses. With enthalpy in place of energy, a steady flow keeps a uniform total enthalpy.
// Linear in u and s, and so its own derivative.
MF_INLINE mf_conserved mf_shock_diffused(mf_conserved u, mf_state s) {
  u.at[MF_ENERGY] += s.pressure;
  return u;
}

// The diffusion passes from a state to its trace by a penalty on the jump between them. That falls
// as the cube of the jump, and so costs a smooth flow no order of accuracy.
mf_conserved mf_shock_penalty(const mf_gas *gas, mf_conserved trace, mf_conserved u);
mf_conserved mf_shock_penalty_change(const mf_gas *gas, mf_conserved trace, mf_conserved u,
                                     mf_conserved d_trace, mf_conserved du);

#endif
