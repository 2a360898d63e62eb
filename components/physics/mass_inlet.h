// An inlet with the mass flux g, the direction d and the total enthalpy h. As at a wall, the
// numerical mass flux is the equation for the density, so that g passes at any resolution:
//
//   H_mass = -g,   rho v = m = g d / (-d.n),   gamma rho E = rho h + (gamma - 1) |m|^2 / (2 rho)
#ifndef MF_PHYSICS_MASS_INLET_H
#define MF_PHYSICS_MASS_INLET_H

#include "components/physics/face_law.h"

MF_INLINE mf_vector mf_mass_inlet_momentum(const mf_face_law *law) {
  mf_vector direction = law->values->velocity;
  const mf_mask is_normal = mf_dot(direction, direction) == 0;
  direction = mf_vector_add(direction, mf_keep(is_normal, mf_splat(-1)), law->normal);
  return mf_vector_scale(-law->values->density / mf_dot(direction, law->normal), direction);
}

// Of the flow that enters at this density: rho E is rho times their sum, and its derivative by the
// density is their difference.
typedef struct {
  mf_pack thermal, kinetic;
} mf_inlet_energies;

MF_INLINE mf_inlet_energies mf_mass_inlet_energies(const mf_face_law *law, mf_pack density) {
  const double gamma = law->gas->gamma;
  const mf_vector momentum = mf_mass_inlet_momentum(law);
  return (mf_inlet_energies){law->gas->gas_constant / (gamma - 1) * law->values->temperature,
                             (gamma - 1) / (2 * gamma) * mf_dot(momentum, momentum) /
                                 (density * density)};
}

MF_INLINE mf_conserved mf_mass_inlet(const mf_face_law *law, mf_conserved trace,
                                     mf_conserved flux) {
  const mf_pack density = trace.at[MF_DENSITY];
  const mf_inlet_energies e = mf_mass_inlet_energies(law, density);
  const mf_conserved given = mf_with_nu_tilde(
      mf_conserved_of(density, mf_mass_inlet_momentum(law), density * (e.thermal + e.kinetic)),
      density * law->values->nu_tilde);
  mf_conserved condition = mf_scale(mf_splat(law->speed), mf_difference(given, trace));
  condition.at[MF_DENSITY] = flux.at[MF_DENSITY] + law->values->density;
  return condition;
}

MF_INLINE mf_conserved mf_mass_inlet_change(const mf_face_law *law, mf_pack density,
                                            mf_conserved d_trace, mf_conserved d_flux) {
  const mf_inlet_energies e = mf_mass_inlet_energies(law, density);
  mf_conserved change = mf_scale(mf_splat(-law->speed), d_trace);
  change.at[MF_ENERGY] += law->speed * (e.thermal - e.kinetic) * d_trace.at[MF_DENSITY];
  if (MF_TURBULENT)
    change.at[MF_NU_TILDE] += law->speed * law->values->nu_tilde * d_trace.at[MF_DENSITY];
  change.at[MF_DENSITY] = d_flux.at[MF_DENSITY];
  return change;
}

#endif
