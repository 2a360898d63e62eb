// From the conserved variables to the state of the gas, and back.
//
// Throughout physics/, f_change(..., x, dx) is the derivative of f(..., x) in the direction dx.
#ifndef MF_PHYSICS_STATE_H
#define MF_PHYSICS_STATE_H

#include "components/physics/conserved.h"
#include "components/physics/gas.h"
#include "components/physics/spalart_allmaras.h"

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
  if (MF_TURBULENT) {
    const mf_sa_transport transport =
        mf_sa_transport_of((mf_dual){.value = u.at[MF_NU_TILDE]}, (mf_dual){.value = s.viscosity});
    s.nu_tilde = u.at[MF_NU_TILDE] * s.specific_volume;
    s.eddy_viscosity = transport.eddy_viscosity.value;
    s.nu_tilde_diffusion = transport.diffusion.value;
  }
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
  if (MF_TURBULENT) {
    const mf_sa_transport transport = mf_sa_transport_of(
        (mf_dual){s.density * s.nu_tilde, du.at[MF_NU_TILDE]}, MF_DUAL(s, d, viscosity));
    d.nu_tilde = (du.at[MF_NU_TILDE] - s.nu_tilde * d.density) * s.specific_volume;
    d.eddy_viscosity = transport.eddy_viscosity.change;
    d.nu_tilde_diffusion = transport.diffusion.change;
  }
  return d;
}

// With the eddy viscosity.
MF_INLINE mf_dual mf_kinematic_viscosity(mf_state s, mf_state ds) {
  mf_dual viscosity = MF_DUAL(s, ds, viscosity);
  if (MF_TURBULENT)
    viscosity = mf_dual_add(viscosity, 1, MF_DUAL(s, ds, eddy_viscosity));
  return mf_dual_times(viscosity, MF_DUAL(s, ds, specific_volume));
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

MF_INLINE mf_conserved mf_conserve(const mf_gas *gas, mf_primitive w) {
  const mf_values values = mf_values_of(gas, w);
  return mf_conserved_from(&values);
}

MF_INLINE mf_conserved mf_conserve_change(const mf_gas *gas, mf_primitive w, mf_primitive dw) {
  const mf_conserved change = mf_conserved_of(
      dw.density, mf_vector_add(mf_vector_scale(dw.density, w.velocity), w.density, dw.velocity),
      dw.pressure / (gas->gamma - 1) + 0.5 * dw.density * mf_dot(w.velocity, w.velocity) +
          w.density * mf_dot(w.velocity, dw.velocity));
  return mf_with_nu_tilde(change, dw.density * w.nu_tilde + w.density * dw.nu_tilde);
}

#endif
