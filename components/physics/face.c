#include "components/physics/face.h"

#include "components/physics/boundary.h"
#include "components/physics/shock.h"

// Whatever the faces inside use, an open boundary is upwinded wave by wave. On a wall the trace
// stands still, so that only the speed of sound can hold the flow beside it.
MF_INLINE mf_stabilization stabilization_of(const mf_face_law *law) {
  if (mf_boundary_is_open(law->boundary))
    return MF_ROE;
  return mf_boundary_is_no_slip(law->boundary) ? MF_LAX_FRIEDRICHS : law->stabilization;
}

MF_INLINE mf_conserved apply_speeds(const mf_face_law *law, mf_state s, mf_speeds speeds,
                                    mf_conserved jump) {
  return stabilization_of(law) == MF_ROE ? mf_waves_apply(law->gas, s, law->normal, speeds, jump)
                                         : mf_scale(speeds.carried, jump);
}

// H = (F(trace) + G(trace, q)).n + S (u - trace) is linear in q and in the jump. This is that part.
MF_INLINE mf_conserved linear_part(const mf_face_law *law, mf_state s, const mf_tensor *gradient,
                                   mf_conserved jump) {
  const mf_speeds speeds = mf_stabilizing_speeds(stabilization_of(law), s, law->normal);
  const mf_conserved viscous = mf_project(mf_viscous_flux(law->gas, s, *gradient), law->normal);
  return mf_sum(mf_sum(viscous, apply_speeds(law, s, speeds, jump)),
                mf_viscous_penalty(law, s, jump));
}

// A slip wall stands for the mirror image of the flow, so the diffusion acts on it too.
MF_INLINE bool captures(const mf_face_law *law) {
  return law->shock_capturing && (law->boundary == MF_INNER || law->boundary == MF_SLIP);
}

mf_face_terms mf_face_evaluate(const mf_face_law *law, const mf_face_point *point) {
  const mf_state s = mf_state_of(law->gas, point->trace);
  const mf_conserved jump = mf_difference(point->state, point->trace);
  mf_conserved flux = mf_sum(mf_project(mf_inviscid_flux(s), law->normal),
                             linear_part(law, s, &point->gradient, jump));
  if (captures(law))
    flux = mf_sum(flux, mf_shock_penalty(law->gas, point->trace, point->state));
  if (law->boundary == MF_INNER)
    return (mf_face_terms){flux, flux};
  const mf_conserved kept = flux; // a copy, so that on inner faces it can stay in registers
  return (mf_face_terms){flux, mf_boundary_condition(law, point, &kept)};
}

// How H changes with the trace, at a fixed jump and gradient.
MF_INLINE mf_conserved change_by_trace(const mf_face_law *law, const mf_face_point *point,
                                       mf_state s, mf_conserved change) {
  const mf_gas *gas = law->gas;
  const mf_stabilization kind = stabilization_of(law);
  const mf_state ds = mf_state_change(gas, s, change);
  const mf_conserved jump = mf_difference(point->state, point->trace);
  mf_conserved flux = mf_project(mf_inviscid_flux_change(s, ds), law->normal);
  flux = mf_sum(flux, mf_project(mf_viscous_flux_change(gas, s, point->gradient, ds), law->normal));
  flux = mf_sum(flux, mf_viscous_penalty_change(law, s, jump, ds, (mf_conserved){{{0}}}));
  flux = mf_sum(flux,
                apply_speeds(law, s, mf_stabilizing_speeds_change(kind, s, law->normal, ds), jump));
  if (kind == MF_ROE)
    flux = mf_sum(flux, mf_waves_change(gas, s, law->normal,
                                        mf_stabilizing_speeds(kind, s, law->normal), jump, ds));
  return flux;
}

MF_INLINE bool is_zero(mf_conserved u) {
  mf_pack sum = {0};
  MF_EACH (v, MF_VARIABLES)
    sum += mf_max(u.at[v], -u.at[v]);
  return mf_total(sum) == 0;
}

mf_face_terms mf_face_change(const mf_face_law *law, const mf_face_point *point,
                             const mf_face_point *change) {
  const mf_gas *gas = law->gas;
  const mf_state s = mf_state_of(gas, point->trace);
  mf_conserved flux =
      linear_part(law, s, &change->gradient, mf_difference(change->state, change->trace));
  if (!is_zero(change->trace)) // it is zero in most columns of a Jacobian
    flux = mf_sum(flux, change_by_trace(law, point, s, change->trace));
  if (captures(law))
    flux = mf_sum(flux, mf_shock_penalty_change(gas, point->trace, point->state, change->trace,
                                                change->state));
  if (law->boundary == MF_INNER)
    return (mf_face_terms){flux, flux};
  const mf_conserved kept = flux;
  return (mf_face_terms){flux, mf_boundary_condition_change(law, point, change, &kept)};
}
