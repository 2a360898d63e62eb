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

MF_INLINE mf_conserved mf_diffused(const mf_face_law *law, mf_conserved jump) {
  jump.at[MF_DENSITY] = mf_splat(0);
  jump.at[MF_ENERGY] *= law->gas->gamma / law->gas->prandtl;
  return mf_scale(mf_splat(1 / law->length), jump);
}

// The viscous part of S: mu / (rho L) diag(0, 1, 1, 1, gamma / Pr) times a jump.
MF_INLINE mf_conserved mf_viscous_penalty(const mf_face_law *law, mf_state s, mf_conserved jump) {
  return mf_scale(s.viscosity * s.specific_volume, mf_diffused(law, jump));
}

MF_INLINE mf_conserved mf_viscous_penalty_change(const mf_face_law *law, mf_state s,
                                                 mf_conserved jump, mf_state ds,
                                                 mf_conserved d_jump) {
  return mf_add(mf_viscous_penalty(law, s, d_jump),
                ds.viscosity * s.specific_volume + s.viscosity * ds.specific_volume,
                mf_diffused(law, jump));
}

#endif
