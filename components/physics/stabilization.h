// The matrix S by which the numerical flux acts on the jump from the trace to the state.
#ifndef MF_PHYSICS_STABILIZATION_H
#define MF_PHYSICS_STABILIZATION_H

#include "components/physics/face_law.h"

// Whatever the faces inside use, an open boundary is upwinded wave by wave. On a wall the trace
// stands still, so that only the speed of sound can hold the flow beside it.
MF_INLINE mf_stabilization mf_stabilization_of(const mf_face_law *law) {
  if (mf_boundary_is_open(law->boundary))
    return MF_ROE;
  return mf_boundary_is_no_slip(law->boundary) ? MF_LAX_FRIEDRICHS : law->stabilization;
}

// Only Roe's flux is scaled for low Mach numbers, with its boundaries. In time, a far field needs
// the gas's true impedance to let sound leave.
MF_INLINE bool mf_scales_for_low_mach(const mf_face_law *law) {
  return law->stabilization == MF_ROE && (law->steady || law->boundary != MF_FARFIELD);
}

// Speeds with their change.
typedef struct {
  mf_speeds value, change;
} mf_varied_speeds;

MF_INLINE mf_varied_speeds mf_unscaled_speeds(const mf_face_law *law, double fix_factor, mf_state s,
                                              mf_state ds) {
  const mf_stabilization kind = mf_stabilization_of(law);
  const mf_speeds a = mf_wave_speeds(s, law->normal), da = mf_wave_speeds(ds, law->normal);
  if (kind == MF_LAX_FRIEDRICHS)
    return (mf_varied_speeds){mf_same_speeds(mf_sign(a.carried) * a.carried + a.cross),
                              mf_same_speeds(mf_sign(a.carried) * da.carried + da.cross)};
  const mf_entropy_fix fix = {fix_factor, law->fix_floor};
  const mf_speeds upwind = mf_upwind_speeds(fix, s, law->normal);
  const mf_speeds d_upwind = mf_upwind_speeds_change(fix, s, law->normal, ds);
  if (kind == MF_ROE)
    return (mf_varied_speeds){upwind, d_upwind};
  const mf_speeds sum = mf_speeds_add(a, 1, upwind), d_sum = mf_speeds_add(da, 1, d_upwind);
  return (mf_varied_speeds){mf_same_speeds(0.5 * (sum.normal + sum.cross)),
                            mf_same_speeds(0.5 * (d_sum.normal + d_sum.cross))};
}

// The inviscid part of S, with its change for ds. Inlined, a change that is not used costs nothing.
MF_INLINE mf_varied_speeds mf_stabilizing_speeds(const mf_face_law *law, double fix_factor,
                                                 mf_state s, mf_state ds) {
  const mf_varied_speeds plain = mf_unscaled_speeds(law, fix_factor, s, ds);
  if (!mf_scales_for_low_mach(law))
    return plain;
  const mf_pack z = mf_low_mach_factor(s, law->cutoff);
  const mf_pack dz = mf_low_mach_factor_change(s, law->cutoff, ds);
  mf_varied_speeds scaled = {mf_low_mach_speeds(plain.value, z),
                             mf_low_mach_speeds_change(plain.value, z, plain.change, dz)};
  if (mf_boundary_is_no_slip(law->boundary)) {
    scaled.value.carried = scaled.value.normal;
    scaled.change.carried = scaled.change.normal;
  }
  return scaled;
}

// diag(0, mu, ..., mu, gamma mu / Pr, k) times a jump, with the eddy viscosity. Linear in the
// viscosities that it takes from `of`.
MF_INLINE mf_conserved mf_diffused(const mf_face_law *law, mf_state of, mf_conserved jump) {
  const mf_diffusivities by = mf_diffusivities_of(law->gas, of);
  return mf_with_nu_tilde(mf_conserved_of(mf_splat(0),
                                          mf_vector_scale(by.momentum, mf_momentum(jump)),
                                          by.energy * jump.at[MF_ENERGY]),
                          of.nu_tilde_diffusion * jump.at[MF_NU_TILDE]);
}

// The viscous part of S is that over rho L.
MF_INLINE mf_conserved mf_viscous_penalty(const mf_face_law *law, mf_state s, mf_conserved jump) {
  return mf_scale(s.specific_volume * (1 / law->length), mf_diffused(law, s, jump));
}

// At a fixed jump.
MF_INLINE mf_conserved mf_viscous_penalty_change(const mf_face_law *law, mf_state s,
                                                 mf_conserved jump, mf_state ds) {
  return mf_add(mf_scale(s.specific_volume * (1 / law->length), mf_diffused(law, ds, jump)),
                ds.specific_volume * (1 / law->length), mf_diffused(law, s, jump));
}

#endif
