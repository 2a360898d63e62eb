#include "components/physics/face.h"

#include "components/physics/boundary.h"
#include "components/physics/stabilization.h"

MF_INLINE bool is_scalar(const mf_face_law *law) {
  return mf_stabilization_of(law) != MF_ROE && !mf_scales_for_low_mach(law);
}

MF_INLINE mf_conserved apply_speeds(const mf_face_law *law, mf_state s, mf_speeds speeds,
                                    mf_conserved jump) {
  return is_scalar(law) ? mf_scale(speeds.carried, jump)
                        : mf_waves_apply(law->gas, s, law->normal, speeds, jump);
}

// The viscous penalty has the diffusivity at the point, which at the edge of a turbulent layer may
// be a thousandth of that elsewhere in the element. Then a jump of nu~ across a thin cell feeds
// itself through c_b2 |grad nu~|^2, and Newton's method cycles. So a fixed diffusivity acts on it
// too.
MF_INLINE mf_conserved tie_nu_tilde(const mf_face_law *law, mf_conserved flux, mf_conserved jump) {
  if (MF_TURBULENT && law->boundary == MF_INNER)
    flux.at[MF_NU_TILDE] += law->nu_tilde_tie / law->layer * jump.at[MF_NU_TILDE];
  return flux;
}

// H = (F(trace) + G(trace, q)).n + S (u - trace). This is S times a jump.
MF_INLINE mf_conserved stabilize(const mf_face_law *law, mf_state s, mf_speeds speeds,
                                 mf_conserved jump) {
  const mf_conserved inviscid =
      mf_add(apply_speeds(law, s, speeds, jump), mf_splat(law->dissipation), jump);
  if (!mf_gas_is_viscous(law->gas))
    return inviscid;
  return tie_nu_tilde(law, mf_sum(inviscid, mf_viscous_penalty(law, s, jump)), jump);
}

// A slip wall stands for the mirror image of the flow, and in time the penalty keeps its trace near
// the state. In steady flow it would drag on the gas where a shock meets the wall.
MF_INLINE bool captures(const mf_face_law *law) {
  return law->shock_capturing &&
         (law->boundary == MF_INNER || (law->boundary == MF_SLIP && !law->steady));
}

mf_face_terms mf_face_evaluate(const mf_face_law *law, const mf_face_point *point) {
  const mf_state s = mf_face_state(law, point->trace);
  const mf_conserved jump = mf_difference(point->state, point->trace);
  const mf_speeds speeds = mf_stabilizing_speeds(law, mf_wide_fix, s, s).value;
  mf_conserved transport = mf_add(stabilize(law, s, speeds, jump),
                                  s.density * mf_dot(s.velocity, law->normal), mf_carried(s));
  if (mf_gas_is_viscous(law->gas))
    transport =
        mf_sum(transport, mf_project(mf_viscous_flux(law->gas, s, point->gradient), law->normal));
  if (captures(law))
    transport =
        mf_sum(transport, mf_shock_penalty(law->gas, law->steady, mf_face_whole(law, point->trace),
                                           mf_face_whole(law, point->state)));
  const mf_conserved flux =
      mf_add(transport, mf_gauge_pressure(law->gas, s, point->trace.at[MF_ENERGY]),
             mf_conserved_of(mf_splat(0), law->normal, mf_splat(0)));
  if (law->boundary == MF_INNER)
    return (mf_face_terms){flux, transport};
  const mf_conserved kept = transport; // a copy, so that on inner faces it can stay in registers
  return (mf_face_terms){flux, mf_boundary_condition(law, point, &kept)};
}

// How H changes with the trace, at a fixed jump and gradient.
MF_INLINE mf_conserved change_by_trace(const mf_face_law *law, const mf_face_point *point,
                                       mf_state s, mf_conserved change) {
  const mf_gas *gas = law->gas;
  const mf_state ds = mf_state_change(gas, s, change);
  const mf_conserved jump = mf_difference(point->state, point->trace);
  mf_conserved flux = mf_project(mf_inviscid_flux_change(s, ds), law->normal);
  if (mf_gas_is_viscous(gas)) {
    flux =
        mf_sum(flux, mf_project(mf_viscous_flux_change(gas, s, point->gradient, ds), law->normal));
    flux = mf_sum(flux, mf_viscous_penalty_change(law, s, jump, ds));
  }
  const mf_varied_speeds speeds = mf_stabilizing_speeds(law, mf_wide_fix, s, ds);
  flux = mf_sum(flux, apply_speeds(law, s, speeds.change, jump));
  if (!is_scalar(law))
    flux = mf_sum(flux, mf_waves_change(gas, s, law->normal, speeds.value, jump, ds));
  return flux;
}

MF_INLINE int count_unknowns(const mf_face_law *law) {
  return MF_BY_GRADIENT + (mf_gas_is_viscous(law->gas) ? MF_DIMENSION : 0);
}

static void differentiate_condition(const mf_face_law *law, const mf_face_point *point,
                                    const mf_conserved *change, const mf_face_changes *flux,
                                    mf_face_changes *condition) {
  for (int unknown = 0; unknown < count_unknowns(law); unknown++) {
    mf_face_point changed = {0};
    *(unknown == MF_BY_TRACE   ? &changed.trace
      : unknown == MF_BY_STATE ? &changed.state
                               : &changed.gradient.along[unknown - MF_BY_GRADIENT]) = *change;
    condition->by[unknown] = mf_boundary_condition_change(law, point, &changed, &flux->by[unknown]);
  }
}

// What the unknowns share is found once.
void mf_face_differentiate(const mf_face_law *law, const mf_face_point *point, int count,
                           const mf_conserved *changes, mf_face_changes *fluxes,
                           mf_face_changes *conditions) {
  const mf_gas *gas = law->gas;
  const mf_state s = mf_face_state(law, point->trace);
  const mf_speeds speeds = mf_stabilizing_speeds(law, mf_wide_fix, s, s).value;
  const mf_conserved trace = mf_face_whole(law, point->trace), u = mf_face_whole(law, point->state);
  for (int i = 0; i < count; i++) {
    const mf_conserved change = changes[i], none = {0};
    mf_conserved by_state = stabilize(law, s, speeds, change);
    mf_conserved by_trace = mf_difference(change_by_trace(law, point, s, change), by_state);
    if (captures(law)) {
      by_trace =
          mf_sum(by_trace, mf_shock_penalty_change(gas, law->steady, trace, u, change, none));
      by_state =
          mf_sum(by_state, mf_shock_penalty_change(gas, law->steady, trace, u, none, change));
    }
    fluxes[i].by[MF_BY_TRACE] = by_trace;
    fluxes[i].by[MF_BY_STATE] = by_state;
    MF_EACH (k, MF_DIMENSION) {
      mf_tensor slope = {0};
      slope.along[k] = change;
      if (mf_gas_is_viscous(gas))
        fluxes[i].by[MF_BY_GRADIENT + k] =
            mf_project(mf_viscous_flux_by_gradient(gas, s, &point->gradient, slope), law->normal);
    }
    if (law->boundary != MF_INNER)
      differentiate_condition(law, point, &changes[i], &fluxes[i], &conditions[i]);
  }
}

mf_face_terms mf_face_change(const mf_face_law *law, const mf_face_point *point,
                             const mf_face_point *change) {
  mf_conserved changes[MF_BY_GRADIENT + MF_DIMENSION] = {change->trace, change->state};
  mf_face_changes fluxes[MF_BY_GRADIENT + MF_DIMENSION], conditions[MF_BY_GRADIENT + MF_DIMENSION];
  MF_EACH (k, MF_DIMENSION)
    changes[MF_BY_GRADIENT + k] = change->gradient.along[k];
  mf_face_differentiate(law, point, count_unknowns(law), changes, fluxes, conditions);
  mf_face_terms sums = {0};
  for (int i = 0; i < count_unknowns(law); i++) {
    sums.flux = mf_sum(sums.flux, fluxes[i].by[i]);
    sums.condition =
        mf_sum(sums.condition, (law->boundary == MF_INNER ? fluxes : conditions)[i].by[i]);
  }
  return sums;
}
