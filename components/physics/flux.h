// The fluxes of the Navier-Stokes equations: du/dt + div(F(u) + G(u, q)) = f, with q = grad u.
#ifndef MF_PHYSICS_FLUX_H
#define MF_PHYSICS_FLUX_H

#include "components/physics/gas.h"

// What a unit of mass carries with it.
MF_INLINE mf_conserved mf_carried(mf_state s) {
  return mf_conserved_of(mf_splat(1), s.velocity, s.enthalpy);
}

MF_INLINE mf_conserved mf_carried_change(mf_state ds) {
  return mf_conserved_of(mf_splat(0), ds.velocity, ds.enthalpy);
}

MF_INLINE mf_tensor mf_inviscid_flux(mf_state s) {
  mf_tensor flux;
  MF_EACH (k, 3) {
    flux.along[k] = mf_scale(s.density * s.velocity.at[k], mf_carried(s));
    flux.along[k].at[MF_MOMENTUM + k] += s.pressure;
  }
  return flux;
}

MF_INLINE mf_tensor mf_inviscid_flux_change(mf_state s, mf_state ds) {
  mf_tensor change;
  MF_EACH (k, 3) {
    const mf_pack d_mass_flux = ds.density * s.velocity.at[k] + s.density * ds.velocity.at[k];
    change.along[k] = mf_add(mf_scale(d_mass_flux, mf_carried(s)), s.density * s.velocity.at[k],
                             mf_carried_change(ds));
    change.along[k].at[MF_MOMENTUM + k] += ds.pressure;
  }
  return change;
}

// Derivatives by x_k of velocity and of internal energy.
typedef struct {
  mf_vector velocity[3];
  mf_pack energy[3];
} mf_slopes;

MF_INLINE mf_slopes mf_slopes_of(const mf_gas *gas, mf_state s, mf_tensor q) {
  mf_slopes slopes;
  MF_EACH (k, 3) {
    const mf_state slope = mf_state_change(gas, s, q.along[k]);
    slopes.velocity[k] = slope.velocity;
    slopes.energy[k] = slope.energy;
  }
  return slopes;
}

// At fixed q.
MF_INLINE mf_slopes mf_slopes_change(mf_state s, mf_tensor q, mf_slopes slopes, mf_state ds) {
  const mf_pack swelling = -ds.density * s.specific_volume;
  mf_slopes change;
  MF_EACH (k, 3) {
    const mf_pack thinning = -q.along[k].at[MF_DENSITY] * s.specific_volume;
    change.velocity[k] =
        mf_vector_add(mf_vector_scale(swelling, slopes.velocity[k]), thinning, ds.velocity);
    change.energy[k] = swelling * slopes.energy[k] + thinning * ds.energy -
                       mf_dot(ds.velocity, slopes.velocity[k]);
  }
  return change;
}

MF_INLINE mf_vector mf_vorticity(mf_slopes slopes) {
  const mf_vector *by = slopes.velocity;
  return (mf_vector){
      {by[1].at[2] - by[2].at[1], by[2].at[0] - by[0].at[2], by[0].at[1] - by[1].at[0]}};
}

// Newton's stress with Stokes' hypothesis, its work, and Fourier's law.
MF_INLINE mf_tensor mf_diffusion(const mf_gas *gas, mf_pack viscosity, mf_vector velocity,
                                 mf_slopes slopes) {
  const mf_vector *by = slopes.velocity;
  const mf_pack divergence = by[0].at[0] + by[1].at[1] + by[2].at[2];
  mf_tensor flux;
  MF_EACH (k, 3) {
    mf_vector strain;
    MF_EACH (i, 3)
      strain.at[i] = by[k].at[i] + by[i].at[k];
    strain.at[k] -= 2.0 / 3 * divergence;
    const mf_pack heating = mf_dot(strain, velocity) + gas->gamma / gas->prandtl * slopes.energy[k];
    flux.along[k] =
        mf_conserved_of(mf_splat(0), mf_vector_scale(-viscosity, strain), -viscosity * heating);
  }
  return flux;
}

// Linear in q, and so its own derivative by q.
MF_INLINE mf_tensor mf_viscous_flux(const mf_gas *gas, mf_state s, mf_tensor q) {
  return mf_diffusion(gas, s.viscosity, s.velocity, mf_slopes_of(gas, s, q));
}

// At fixed q.
MF_INLINE mf_tensor mf_viscous_flux_change(const mf_gas *gas, mf_state s, mf_tensor q,
                                           mf_state ds) {
  const mf_slopes slopes = mf_slopes_of(gas, s, q);
  const mf_tensor unit = mf_diffusion(gas, mf_splat(1), s.velocity, slopes);
  mf_tensor change = mf_diffusion(gas, s.viscosity, s.velocity, mf_slopes_change(s, q, slopes, ds));
  MF_EACH (k, 3) {
    change.along[k] = mf_add(change.along[k], ds.viscosity, unit.along[k]);
    change.along[k].at[MF_ENERGY] += s.viscosity * mf_dot(mf_momentum(unit.along[k]), ds.velocity);
  }
  return change;
}

// F + G
MF_INLINE mf_tensor mf_flux(const mf_gas *gas, mf_state s, mf_tensor q) {
  const mf_tensor inviscid = mf_inviscid_flux(s);
  return mf_gas_is_viscous(gas) ? mf_tensor_sum(inviscid, mf_viscous_flux(gas, s, q)) : inviscid;
}

// The same less a uniform pressure, which exerts no force: that of the level which `energy` is
// measured from.
MF_INLINE mf_tensor mf_gauge_flux(const mf_gas *gas, mf_state s, mf_pack energy, mf_tensor q) {
  s.pressure = mf_gauge_pressure(gas, s, energy);
  return mf_flux(gas, s, q);
}

// At fixed q.
MF_INLINE mf_tensor mf_flux_change(const mf_gas *gas, mf_state s, mf_tensor q, mf_state ds) {
  const mf_tensor inviscid = mf_inviscid_flux_change(s, ds);
  return mf_gas_is_viscous(gas) ? mf_tensor_sum(inviscid, mf_viscous_flux_change(gas, s, q, ds))
                                : inviscid;
}

#endif
