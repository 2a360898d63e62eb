// The fluxes of the Navier-Stokes equations: du/dt + div(F(u) + G(u, q)) = f, with q = grad u.
#ifndef MF_PHYSICS_FLUX_H
#define MF_PHYSICS_FLUX_H

#include "components/physics/state.h"

// What a unit of mass carries with it.
MF_INLINE mf_conserved mf_carried(mf_state s) {
  return mf_with_nu_tilde(mf_conserved_of(mf_splat(1), s.velocity, s.enthalpy), s.nu_tilde);
}

MF_INLINE mf_conserved mf_carried_change(mf_state ds) {
  return mf_with_nu_tilde(mf_conserved_of(mf_splat(0), ds.velocity, ds.enthalpy), ds.nu_tilde);
}

MF_INLINE mf_tensor mf_inviscid_flux(mf_state s) {
  mf_tensor flux;
  MF_EACH (k, MF_DIMENSION) {
    flux.along[k] = mf_scale(s.density * s.velocity.at[k], mf_carried(s));
    flux.along[k].at[MF_MOMENTUM + k] += s.pressure;
  }
  return flux;
}

MF_INLINE mf_tensor mf_inviscid_flux_change(mf_state s, mf_state ds) {
  mf_tensor change;
  MF_EACH (k, MF_DIMENSION) {
    const mf_pack d_mass_flux = ds.density * s.velocity.at[k] + s.density * ds.velocity.at[k];
    change.along[k] = mf_add(mf_scale(d_mass_flux, mf_carried(s)), s.density * s.velocity.at[k],
                             mf_carried_change(ds));
    change.along[k].at[MF_MOMENTUM + k] += ds.pressure;
  }
  return change;
}

// Derivatives by x_k of velocity, internal energy and nu~.
typedef struct {
  mf_vector velocity[3];
  mf_vector energy, nu_tilde;
} mf_slopes;

MF_INLINE mf_slopes mf_slopes_of(const mf_gas *gas, mf_state s, mf_tensor q) {
  mf_slopes slopes = {0};
  MF_EACH (k, MF_DIMENSION) {
    const mf_state slope = mf_state_change(gas, s, q.along[k]);
    slopes.velocity[k] = slope.velocity;
    slopes.energy.at[k] = slope.energy;
    slopes.nu_tilde.at[k] = slope.nu_tilde;
  }
  return slopes;
}

// At fixed q. For any Y per mass, grad Y = (grad(rho Y) - Y grad rho) / rho.
MF_INLINE mf_slopes mf_slopes_change(mf_state s, mf_tensor q, mf_slopes slopes, mf_state ds) {
  const mf_pack by_slope = -ds.density * s.specific_volume;
  mf_slopes change = {0};
  MF_EACH (k, MF_DIMENSION) {
    const mf_pack by_change = -q.along[k].at[MF_DENSITY] * s.specific_volume;
    change.velocity[k] =
        mf_vector_add(mf_vector_scale(by_slope, slopes.velocity[k]), by_change, ds.velocity);
    change.energy.at[k] = by_slope * slopes.energy.at[k] + by_change * ds.energy -
                          mf_dot(ds.velocity, slopes.velocity[k]);
    change.nu_tilde.at[k] = by_slope * slopes.nu_tilde.at[k] + by_change * ds.nu_tilde;
  }
  return change;
}

MF_INLINE mf_vector mf_vorticity(mf_slopes slopes) {
  const mf_vector *by = slopes.velocity;
  return (mf_vector){
      {by[1].at[2] - by[2].at[1], by[2].at[0] - by[0].at[2], by[0].at[1] - by[1].at[0]}};
}

// The vorticity of a 2-D flow lies along z, which mf_dot leaves out there.
MF_INLINE mf_pack mf_spin_product(mf_vector a, mf_vector b) {
  return MF_DIMENSION == 2 ? a.at[2] * b.at[2] : mf_dot(a, b);
}

// Twice the rate of strain, less its trace: the row for direction k.
MF_INLINE mf_vector mf_strain(const mf_vector by[3], int k) {
  mf_vector strain = {0};
  mf_pack divergence = by[0].at[0];
  MF_EACH (i, MF_DIMENSION - 1)
    divergence += by[1 + i].at[1 + i];
  MF_EACH (i, MF_DIMENSION)
    strain.at[i] = by[k].at[i] + by[i].at[k];
  strain.at[k] -= 2.0 / 3 * divergence;
  return strain;
}

// The factors on the slopes of velocity and of internal energy.
typedef struct {
  mf_pack momentum, energy;
} mf_diffusivities;

MF_INLINE mf_diffusivities mf_diffusivities_of(const mf_gas *gas, mf_state s) {
  mf_diffusivities by = {s.viscosity, gas->gamma / gas->prandtl * s.viscosity};
  if (MF_TURBULENT) {
    by.momentum += s.eddy_viscosity;
    by.energy += gas->gamma / gas->turbulence.prandtl * s.eddy_viscosity;
  }
  return by;
}

// Newton's stress with Stokes' hypothesis, its work, Fourier's law, and the diffusion of nu~.
// Linear in the slopes, and in the viscosities that it takes from `of`.
MF_INLINE mf_tensor mf_diffusion(const mf_gas *gas, mf_state of, mf_vector velocity,
                                 mf_slopes slopes) {
  const mf_diffusivities by = mf_diffusivities_of(gas, of);
  mf_tensor flux;
  MF_EACH (k, MF_DIMENSION) {
    const mf_vector stress = mf_vector_scale(-by.momentum, mf_strain(slopes.velocity, k));
    const mf_pack energy = mf_dot(stress, velocity) - by.energy * slopes.energy.at[k];
    flux.along[k] = mf_with_nu_tilde(mf_conserved_of(mf_splat(0), stress, energy),
                                     -of.nu_tilde_diffusion * slopes.nu_tilde.at[k]);
  }
  return flux;
}

// What the quadratic constitutive relation adds to G, and its change; both are in
// quadratic_stress.c.
mf_tensor mf_quadratic_stress(const mf_gas *gas, const mf_state *s, const mf_tensor *q);
mf_tensor mf_quadratic_stress_change(const mf_gas *gas, const mf_state *s, const mf_tensor *q,
                                     const mf_state *ds, const mf_tensor *dq);

MF_INLINE bool mf_has_quadratic_stress(const mf_gas *gas) {
  return MF_TURBULENT && gas->turbulence.qcr;
}

MF_INLINE mf_tensor mf_viscous_flux(const mf_gas *gas, mf_state s, mf_tensor q) {
  const mf_tensor flux = mf_diffusion(gas, s, s.velocity, mf_slopes_of(gas, s, q));
  if (!mf_has_quadratic_stress(gas))
    return flux;
  return mf_tensor_sum(flux, mf_quadratic_stress(gas, (mf_state[]){s}, (mf_tensor[]){q}));
}

// At a fixed state. Only the quadratic stress reads q.
MF_INLINE mf_tensor mf_viscous_flux_by_gradient(const mf_gas *gas, mf_state s, const mf_tensor *q,
                                                mf_tensor dq) {
  const mf_tensor change = mf_diffusion(gas, s, s.velocity, mf_slopes_of(gas, s, dq));
  if (!mf_has_quadratic_stress(gas))
    return change;
  return mf_tensor_sum(change, mf_quadratic_stress_change(gas, (mf_state[]){s}, q, &(mf_state){0},
                                                          (mf_tensor[]){dq}));
}

// At fixed q.
MF_INLINE mf_tensor mf_viscous_flux_change(const mf_gas *gas, mf_state s, mf_tensor q,
                                           mf_state ds) {
  const mf_slopes slopes = mf_slopes_of(gas, s, q);
  const mf_tensor flux = mf_diffusion(gas, s, s.velocity, slopes);
  mf_tensor change =
      mf_tensor_sum(mf_diffusion(gas, s, s.velocity, mf_slopes_change(s, q, slopes, ds)),
                    mf_diffusion(gas, ds, s.velocity, slopes));
  MF_EACH (k, MF_DIMENSION)
    change.along[k].at[MF_ENERGY] += mf_dot(mf_momentum(flux.along[k]), ds.velocity);
  if (!mf_has_quadratic_stress(gas))
    return change;
  return mf_tensor_sum(change, mf_quadratic_stress_change(gas, (mf_state[]){s}, (mf_tensor[]){q},
                                                          (mf_state[]){ds}, &(mf_tensor){0}));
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
