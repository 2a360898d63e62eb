#include "components/physics/face.h"

#include "components/physics/boundary.h"

// An open boundary is upwinded wave by wave, whatever the faces inside use.
MF_INLINE mf_stabilization stabilization_of(const mf_face_law *law) {
  return mf_boundary_is_open(law->boundary) ? MF_ROE : law->stabilization;
}

MF_INLINE mf_conserved apply_speeds(const mf_face_law *law, mf_state s, mf_speeds speeds,
                                    mf_conserved jump) {
  return stabilization_of(law) == MF_ROE ? mf_waves_apply(law->gas, s, law->normal, speeds, jump)
                                         : mf_scale(speeds.carried, jump);
}

// H = (F(trace) + G(trace, q)).n + S (u - trace)
mf_face_terms mf_face_evaluate(const mf_face_law *law, const mf_face_point *point) {
  const mf_state s = mf_state_of(law->gas, point->trace);
  const mf_conserved jump = mf_difference(point->state, point->trace);
  const mf_speeds speeds = mf_stabilizing_speeds(stabilization_of(law), s, law->normal);
  mf_conserved flux = mf_project(mf_flux(law->gas, s, point->gradient), law->normal);
  flux = mf_sum(flux, apply_speeds(law, s, speeds, jump));
  flux = mf_sum(flux, mf_viscous_penalty(law, s, jump));
  return (mf_face_terms){
      flux, law->boundary == MF_INNER ? flux : mf_boundary_condition(law, point, &flux)};
}

mf_face_terms mf_face_change(const mf_face_law *law, const mf_face_point *point,
                             const mf_face_point *change) {
  const mf_gas *gas = law->gas;
  const mf_stabilization kind = stabilization_of(law);
  const mf_state s = mf_state_of(gas, point->trace), ds = mf_state_change(gas, s, change->trace);
  const mf_conserved jump = mf_difference(point->state, point->trace);
  const mf_conserved d_jump = mf_difference(change->state, change->trace);
  const mf_speeds speeds = mf_stabilizing_speeds(kind, s, law->normal);
  const mf_speeds d_speeds = mf_stabilizing_speeds_change(kind, s, law->normal, ds);

  mf_conserved flux = mf_project(mf_flux_change(gas, s, point->gradient, ds), law->normal);
  flux = mf_sum(flux, mf_project(mf_viscous_flux(gas, s, change->gradient), law->normal));
  flux = mf_sum(flux, apply_speeds(law, s, speeds, d_jump));
  flux = mf_sum(flux, apply_speeds(law, s, d_speeds, jump));
  if (kind == MF_ROE)
    flux = mf_sum(flux, mf_waves_change(gas, s, law->normal, speeds, jump, ds));
  flux = mf_sum(flux, mf_viscous_penalty_change(law, s, jump, ds, d_jump));
  return (mf_face_terms){flux, law->boundary == MF_INNER
                                   ? flux
                                   : mf_boundary_condition_change(law, point, change, &flux)};
}
