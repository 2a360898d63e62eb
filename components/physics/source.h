// The source f(u, q) of du/dt + div(F + G) = f: what the user gives, and the turbulence model's.
#ifndef MF_PHYSICS_SOURCE_H
#define MF_PHYSICS_SOURCE_H

#include "components/physics/data.h"
#include "components/physics/flux.h"

// A force F per volume, and its work. Linear in the two.
MF_INLINE mf_conserved mf_force_source(mf_vector force, mf_pack work) {
  return mf_conserved_of(mf_splat(0), force, work);
}

MF_INLINE mf_conserved mf_given_source(const mf_source_values *given, mf_state s) {
  const mf_vector force = mf_vector_add(given->force, s.density, given->acceleration);
  return mf_sum(mf_conserved_from(&given->rates),
                mf_force_source(force, mf_dot(force, s.velocity)));
}

// At fixed values.
MF_INLINE mf_conserved mf_given_source_change(const mf_source_values *given, mf_state s,
                                              mf_state ds) {
  const mf_vector force = mf_vector_add(given->force, s.density, given->acceleration);
  const mf_vector d_force = mf_vector_scale(ds.density, given->acceleration);
  return mf_force_source(d_force, mf_dot(d_force, s.velocity) + mf_dot(force, ds.velocity));
}

// The source of rho nu~ at a point, with all that its change needs. See spalart_allmaras.h.
typedef struct {
  mf_state s;
  mf_vector density_slope, nu_tilde_slope;
  mf_vector spin; // the direction of the vorticity
  mf_sa_balance balance;
  mf_pack value;
} mf_turbulent_source;

MF_INLINE mf_vector mf_density_slope(mf_tensor q) {
  mf_vector slope = {0};
  MF_EACH (k, MF_DIMENSION)
    slope.at[k] = q.along[k].at[MF_DENSITY];
  return slope;
}

MF_INLINE mf_turbulent_source mf_turbulent_source_of(const mf_gas *gas, mf_state s, mf_tensor q,
                                                     mf_pack distance) {
  // Of nu / d^2: a vorticity that does nothing, but gives its magnitude a derivative.
  const double faint = 1e-6;
  const mf_slopes slopes = mf_slopes_of(gas, s, q);
  const mf_pack nu = s.viscosity * s.specific_volume, floor = faint * nu / (distance * distance);
  mf_turbulent_source source = {s, mf_density_slope(q), slopes.nu_tilde,
                                .spin = mf_vorticity(slopes)};
  const mf_pack vorticity = mf_sqrt(mf_spin_product(source.spin, source.spin) + floor * floor);
  MF_EACH (k, 3)
    source.spin.at[k] /= vorticity;
  source.balance = mf_sa_balance_of(s.nu_tilde, nu, vorticity, distance);
  source.balance.by_nu += source.balance.by_vorticity * floor * floor / (nu * vorticity);
  source.value =
      s.density * (source.balance.value +
                   mf_sa.b2 / mf_sa.sigma * mf_dot(slopes.nu_tilde, slopes.nu_tilde)) -
      s.nu_tilde_diffusion * s.specific_volume * mf_dot(source.density_slope, slopes.nu_tilde);
  return source;
}

// For a change of the slopes alone.
MF_INLINE mf_pack mf_turbulent_source_by_slopes(const mf_turbulent_source *at, mf_slopes change,
                                                mf_vector d_density_slope) {
  const mf_state s = at->s;
  return s.density * (at->balance.by_vorticity * mf_spin_product(at->spin, mf_vorticity(change)) +
                      2 * mf_sa.b2 / mf_sa.sigma * mf_dot(at->nu_tilde_slope, change.nu_tilde)) -
         s.nu_tilde_diffusion * s.specific_volume *
             (mf_dot(at->density_slope, change.nu_tilde) +
              mf_dot(d_density_slope, at->nu_tilde_slope));
}

MF_INLINE mf_pack mf_turbulent_source_by_gradient(const mf_gas *gas, const mf_turbulent_source *at,
                                                  mf_tensor dq) {
  return mf_turbulent_source_by_slopes(at, mf_slopes_of(gas, at->s, dq), mf_density_slope(dq));
}

// At fixed q.
MF_INLINE mf_pack mf_turbulent_source_change(const mf_gas *gas, const mf_turbulent_source *at,
                                             mf_tensor q, mf_state ds) {
  const mf_state s = at->s;
  const mf_sa_balance balance = at->balance;
  const mf_slopes change = mf_slopes_change(s, q, mf_slopes_of(gas, s, q), ds);
  const mf_pack d_nu = ds.viscosity * s.specific_volume + s.viscosity * ds.specific_volume;
  const mf_pack d_diffusivity =
      ds.nu_tilde_diffusion * s.specific_volume + s.nu_tilde_diffusion * ds.specific_volume;
  return mf_turbulent_source_by_slopes(at, change, (mf_vector){0}) +
         ds.density * (balance.value +
                       mf_sa.b2 / mf_sa.sigma * mf_dot(at->nu_tilde_slope, at->nu_tilde_slope)) +
         s.density * (balance.by_nu_tilde * ds.nu_tilde + balance.by_nu * d_nu) -
         d_diffusivity * mf_dot(at->density_slope, at->nu_tilde_slope);
}

#endif
