// A calorically perfect gas, in any consistent units.
#ifndef MF_PHYSICS_GAS_H
#define MF_PHYSICS_GAS_H

#include "components/physics/model.h"

typedef struct {
  double gamma, gas_constant, prandtl;
  double viscosity; // 0 for Euler flow; with Sutherland's law, at its temperature
  struct {
    double temperature, constant; // a temperature of 0 means constant viscosity
  } sutherland;
  struct {
    double prandtl; // 0 in laminar flow
    bool qcr;
  } turbulence;
} mf_gas;

// All that follows from the conserved variables at a point.
typedef struct {
  mf_pack density, specific_volume;
  mf_vector velocity;
  mf_pack energy;   // internal, per mass
  mf_pack enthalpy; // total, per mass
  mf_pack pressure, temperature, sound_speed, viscosity;
  mf_pack nu_tilde, eddy_viscosity, nu_tilde_diffusion; // see spalart_allmaras.h; else 0
} mf_state;

MF_INLINE bool mf_gas_is_viscous(const mf_gas *gas) {
  return gas->viscosity > 0;
}

MF_INLINE bool mf_gas_is_turbulent(const mf_gas *gas) {
  return gas->turbulence.prandtl > 0;
}

MF_INLINE mf_pack mf_viscosity(const mf_gas *gas, mf_pack temperature) {
  const double reference = gas->sutherland.temperature, constant = gas->sutherland.constant;
  if (reference == 0)
    return mf_splat(gas->viscosity);
  const mf_pack ratio = temperature / reference;
  return gas->viscosity * (reference + constant) * ratio * mf_sqrt(ratio) /
         (temperature + constant);
}

typedef struct {
  mf_pack density;
  mf_vector velocity;
  mf_pack pressure, nu_tilde;
} mf_primitive;

MF_INLINE mf_values mf_values_of(const mf_gas *gas, mf_primitive w) {
  const mf_vector m = mf_vector_scale(w.density, w.velocity);
  return (mf_values){{w.density, m.at[0], m.at[1], m.at[2],
                      w.pressure / (gas->gamma - 1) + 0.5 * mf_dot(m, w.velocity),
                      w.density * w.nu_tilde}};
}

#endif
