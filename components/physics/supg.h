// Streamline-upwind Petrov-Galerkin stabilization, written as a flux that is added to F + G:
// -A_k tau r, where A_k is the Jacobian of F_k and r is the residual of the differential equation.
#ifndef MF_PHYSICS_SUPG_H
#define MF_PHYSICS_SUPG_H

#include "components/physics/flux.h"
#include "components/physics/resolution.h"

MF_INLINE mf_pack mf_supg_product(const mf_supg_scales *scales, mf_vector a, mf_vector b) {
  mf_pack product = {0};
  MF_EACH (k, MF_DIMENSION)
    product += a.at[k] * mf_dot(mf_vector_splat(scales->metric[k]), b);
  return product;
}

// The shortest of the times that the flow, sound and diffusion take from node to node, blended.
MF_INLINE mf_pack mf_supg_time(const mf_supg_scales *scales, mf_state s) {
  const mf_pack diffusion = scales->diffusive * mf_kinematic_viscosity(s, s).value;
  return 1 / mf_sqrt(mf_supg_product(scales, s.velocity, s.velocity) +
                     scales->acoustic * s.sound_speed * s.sound_speed + diffusion * diffusion);
}

MF_INLINE mf_pack mf_supg_time_change(const mf_supg_scales *scales, mf_state s, mf_state ds) {
  const mf_pack tau = mf_supg_time(scales, s);
  const mf_pack diffusion = scales->diffusive * mf_kinematic_viscosity(s, s).value;
  const mf_pack d_diffusion = scales->diffusive * mf_kinematic_viscosity(s, ds).change;
  return -tau * tau * tau *
         (mf_supg_product(scales, s.velocity, ds.velocity) +
          scales->acoustic * s.sound_speed * ds.sound_speed + diffusion * d_diffusion);
}

// Linear in the residual.
MF_INLINE mf_tensor mf_supg_flux(const mf_gas *gas, const mf_supg_scales *scales, mf_state s,
                                 mf_conserved residual) {
  const mf_conserved fine = mf_scale(-mf_supg_time(scales, s), residual);
  return mf_inviscid_flux_change(s, mf_state_change(gas, s, fine));
}

// The second derivative of F, in the two directions that a and b are the changes for.
MF_INLINE mf_tensor mf_inviscid_flux_curvature(const mf_gas *gas, mf_state s, mf_state a,
                                               mf_state b) {
  const mf_pack pressure = (1 - gas->gamma) * s.density * mf_dot(a.velocity, b.velocity);
  mf_tensor curvature;
  MF_EACH (k, MF_DIMENSION) {
    curvature.along[k] = mf_add(mf_scale(s.density * a.velocity.at[k], mf_carried_change(b)),
                                s.density * b.velocity.at[k], mf_carried_change(a));
    curvature.along[k].at[MF_MOMENTUM + k] += pressure;
    curvature.along[k].at[MF_ENERGY] += pressure * s.velocity.at[k];
  }
  return curvature;
}

// At a fixed residual.
MF_INLINE mf_tensor mf_supg_flux_change(const mf_gas *gas, const mf_supg_scales *scales, mf_state s,
                                        mf_conserved residual, mf_state ds) {
  const mf_conserved fine = mf_scale(-mf_supg_time(scales, s), residual);
  const mf_conserved d_fine = mf_scale(-mf_supg_time_change(scales, s, ds), residual);
  return mf_tensor_sum(mf_inviscid_flux_curvature(gas, s, mf_state_change(gas, s, fine), ds),
                       mf_inviscid_flux_change(s, mf_state_change(gas, s, d_fine)));
}

#endif
