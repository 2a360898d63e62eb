// A calorically perfect gas, in any consistent units.
//
// Throughout physics/, f_change(..., x, dx) is the derivative of f(..., x) in the direction dx.
#ifndef MF_PHYSICS_GAS_H
#define MF_PHYSICS_GAS_H

#include <stdbool.h>

#include "components/physics/conserved.h"

typedef struct {
  double gamma, gas_constant, prandtl;
  double viscosity; // 0 for Euler flow; with Sutherland's law, at its temperature
  struct {
    double temperature, constant; // a temperature of 0 means constant viscosity
  } sutherland;
} mf_gas;

// All that follows from the conserved variables at a point.
typedef struct {
  mf_pack density, specific_volume;
  mf_vector velocity;
  mf_pack energy;   // internal, per mass
  mf_pack enthalpy; // total, per mass
  mf_pack pressure, temperature, sound_speed, viscosity;
} mf_state;

MF_INLINE bool mf_gas_is_viscous(const mf_gas *gas) {
  return gas->viscosity > 0;
}

MF_INLINE mf_pack mf_viscosity(const mf_gas *gas, mf_pack temperature) {
  const double reference = gas->sutherland.temperature, constant = gas->sutherland.constant;
  if (reference == 0)
    return mf_splat(gas->viscosity);
  const mf_pack ratio = temperature / reference;
  return gas->viscosity * (reference + constant) * ratio * mf_sqrt(ratio) /
         (temperature + constant);
}

MF_INLINE mf_pack mf_viscosity_change(const mf_gas *gas, mf_state s, mf_pack d_temperature) {
  if (gas->sutherland.temperature == 0)
    return mf_splat(0);
  return s.viscosity * (1.5 / s.temperature - 1 / (s.temperature + gas->sutherland.constant)) *
         d_temperature;
}

MF_INLINE mf_state mf_state_of(const mf_gas *gas, mf_conserved u) {
  mf_state s = {.density = u.at[MF_DENSITY], .specific_volume = 1 / u.at[MF_DENSITY]};
  s.velocity = mf_vector_scale(s.specific_volume, mf_momentum(u));
  const mf_pack kinetic = 0.5 * mf_dot(s.velocity, s.velocity);
  s.energy = u.at[MF_ENERGY] * s.specific_volume - kinetic;
  s.enthalpy = gas->gamma * s.energy + kinetic;
  s.pressure = (gas->gamma - 1) * s.density * s.energy;
  s.temperature = (gas->gamma - 1) / gas->gas_constant * s.energy;
  s.sound_speed = mf_sqrt(gas->gamma * (gas->gamma - 1) * s.energy);
  s.viscosity = mf_viscosity(gas, s.temperature);
  return s;
}

MF_INLINE mf_state mf_state_change(const mf_gas *gas, mf_state s, mf_conserved du) {
  mf_state d = {.density = du.at[MF_DENSITY]};
  d.specific_volume = -s.specific_volume * s.specific_volume * d.density;
  d.velocity =
      mf_vector_scale(s.specific_volume, mf_vector_add(mf_momentum(du), -d.density, s.velocity));
  const mf_pack internal = du.at[MF_ENERGY] - mf_dot(s.velocity, mf_momentum(du)) +
                           0.5 * mf_dot(s.velocity, s.velocity) * d.density;
  d.energy = (internal - s.energy * d.density) * s.specific_volume;
  d.enthalpy = gas->gamma * d.energy + mf_dot(s.velocity, d.velocity);
  d.pressure = (gas->gamma - 1) * internal;
  d.temperature = (gas->gamma - 1) / gas->gas_constant * d.energy;
  d.sound_speed = 0.5 * gas->gamma * (gas->gamma - 1) * d.energy / s.sound_speed;
  d.viscosity = mf_viscosity_change(gas, s, d.temperature);
  return d;
}

// Pressure is linear in the energy, so with the energy measured from a level this is measured from
// the pressure of that level.
MF_INLINE mf_pack mf_gauge_pressure(const mf_gas *gas, mf_state s, mf_pack energy) {
  return (gas->gamma - 1) * (energy - 0.5 * s.density * mf_dot(s.velocity, s.velocity));
}

// False for NaN too.
MF_INLINE mf_mask mf_state_is_physical(mf_state s) {
  return (s.density > 0) & (s.energy > 0) & (s.pressure < (double)INFINITY);
}

typedef struct {
  mf_pack density;
  mf_vector velocity;
  mf_pack pressure;
} mf_primitive;

MF_INLINE mf_conserved mf_conserve(const mf_gas *gas, mf_primitive w) {
  const mf_vector momentum = mf_vector_scale(w.density, w.velocity);
  return mf_conserved_of(w.density, momentum,
                         w.pressure / (gas->gamma - 1) + 0.5 * mf_dot(momentum, w.velocity));
}

MF_INLINE mf_conserved mf_conserve_change(const mf_gas *gas, mf_primitive w, mf_primitive dw) {
  return mf_conserved_of(
      dw.density, mf_vector_add(mf_vector_scale(dw.density, w.velocity), w.density, dw.velocity),
      dw.pressure / (gas->gamma - 1) + 0.5 * dw.density * mf_dot(w.velocity, w.velocity) +
          w.density * mf_dot(w.velocity, dw.velocity));
}

#endif
