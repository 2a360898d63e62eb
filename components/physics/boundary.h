// The equation for the trace on a boundary, in the units of a flux. Used by face.c.
#ifndef MF_PHYSICS_BOUNDARY_H
#define MF_PHYSICS_BOUNDARY_H

#include "components/physics/face.h"

// `flux` is the numerical flux at the point, and `d_flux` its change.
mf_conserved mf_boundary_condition(const mf_face_law *law, const mf_face_point *point,
                                   const mf_conserved *flux);
mf_conserved mf_boundary_condition_change(const mf_face_law *law, const mf_face_point *point,
                                          const mf_face_point *change, const mf_conserved *d_flux);

MF_INLINE mf_conserved mf_diffused(const mf_face_law *law, mf_conserved jump) {
  jump.at[MF_DENSITY] = mf_splat(0);
  jump.at[MF_ENERGY] *= law->gas->gamma / law->gas->prandtl;
  return mf_scale(mf_splat(1 / law->length), jump);
}

// The viscous part of the stabilization: mu / (rho L) diag(0, 1, 1, 1, gamma / Pr) times a jump.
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
