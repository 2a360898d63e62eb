#include "components/physics/boundary.h"

#include "components/physics/outside.h"

// A wall keeps the numerical mass flux as its equation for the density, so no mass passes it at
// any resolution. The same holds for the heat flux, and for the shear at a slip wall.

static mf_vector wall_velocity(const mf_face_law *law) {
  return mf_tangential(law->values->velocity, law->normal);
}

// Linear in the trace and the flux, and so its own derivative.
static mf_conserved no_slip(const mf_face_law *law, mf_conserved trace, mf_conserved flux) {
  const mf_vector velocity = wall_velocity(law);
  const mf_pack density = trace.at[MF_DENSITY];
  const mf_primitive wall = {density, velocity,
                             density * law->gas->gas_constant * law->values->temperature};
  mf_conserved condition =
      mf_scale(mf_splat(law->speed), mf_difference(mf_conserve(law->gas, wall), trace));
  condition.at[MF_DENSITY] = flux.at[MF_DENSITY];
  if (law->boundary == MF_HEATED_WALL)
    condition.at[MF_ENERGY] = flux.at[MF_ENERGY] - mf_dot(velocity, mf_momentum(flux));
  return condition;
}

// Linear too.
static mf_conserved slip(const mf_face_law *law, mf_conserved trace, mf_conserved flux) {
  const mf_pack through = mf_dot(mf_momentum(trace), law->normal);
  const mf_vector shear = mf_tangential(mf_momentum(flux), law->normal);
  return mf_conserved_of(flux.at[MF_DENSITY],
                         mf_vector_add(shear, -law->speed * through, law->normal),
                         flux.at[MF_ENERGY]);
}

// On an open boundary the trace takes the outgoing waves from inside and the incoming ones from
// the state outside: A+ (u - trace) - A- (outside - trace) = 0. Diffusion pulls it towards both,
// except at an outlet, where nothing diffuses along the normal instead.

static mf_speeds one_way(mf_speeds magnitudes, double sign, mf_speeds speeds) {
  return (mf_speeds){0.5 * (magnitudes.slow + sign * speeds.slow),
                     0.5 * (magnitudes.carried + sign * speeds.carried),
                     0.5 * (magnitudes.fast + sign * speeds.fast)};
}

static mf_tensor normal_part(mf_tensor gradient, mf_vector normal) {
  const mf_conserved slope = mf_project(gradient, normal);
  for (int k = 0; k < 3; k++)
    gradient.along[k] = mf_scale(normal.at[k], slope);
  return gradient;
}

static mf_conserved open_boundary(const mf_face_law *law, const mf_face_point *point) {
  const mf_gas *gas = law->gas;
  const mf_vector normal = law->normal;
  const mf_state s = mf_state_of(gas, point->trace);
  const mf_speeds speeds = mf_wave_speeds(s, normal);
  const mf_speeds magnitudes = mf_stabilizing_speeds(MF_ROE, s, normal);
  const mf_conserved sides[2] = {point->state,
                                 mf_outside(law, point->state, (mf_conserved){{{0}}}).state};
  mf_conserved condition = {0};
  if (law->boundary == MF_OUTLET)
    condition = mf_project(mf_viscous_flux(gas, s, normal_part(point->gradient, normal)), normal);
  for (int side = 0; side < 2; side++) {
    const mf_conserved jump = mf_difference(sides[side], point->trace);
    const mf_speeds arriving = one_way(magnitudes, side == 0 ? 1 : -1, speeds);
    condition = mf_sum(condition, mf_waves_apply(gas, s, normal, arriving, jump));
    if (side == 0 || law->boundary != MF_OUTLET)
      condition = mf_sum(condition, mf_viscous_penalty(law, s, jump));
  }
  return condition;
}

static mf_conserved open_boundary_change(const mf_face_law *law, const mf_face_point *point,
                                         const mf_face_point *change) {
  const mf_gas *gas = law->gas;
  const mf_vector normal = law->normal;
  const mf_state s = mf_state_of(gas, point->trace), ds = mf_state_change(gas, s, change->trace);
  const mf_speeds speeds = mf_wave_speeds(s, normal), d_speeds = mf_wave_speeds(ds, normal);
  const mf_speeds magnitudes = mf_stabilizing_speeds(MF_ROE, s, normal);
  const mf_speeds d_magnitudes = mf_stabilizing_speeds_change(MF_ROE, s, normal, ds);
  const mf_outside_state outside = mf_outside(law, point->state, change->state);
  const mf_conserved sides[2] = {point->state, outside.state};
  const mf_conserved d_sides[2] = {change->state, outside.change};
  mf_conserved condition = {0};
  if (law->boundary == MF_OUTLET)
    condition = mf_project(
        mf_tensor_sum(mf_viscous_flux(gas, s, normal_part(change->gradient, normal)),
                      mf_viscous_flux_change(gas, s, normal_part(point->gradient, normal), ds)),
        normal);
  for (int side = 0; side < 2; side++) {
    const mf_conserved jump = mf_difference(sides[side], point->trace);
    const mf_conserved d_jump = mf_difference(d_sides[side], change->trace);
    const mf_speeds arriving = one_way(magnitudes, side == 0 ? 1 : -1, speeds);
    const mf_speeds d_arriving = one_way(d_magnitudes, side == 0 ? 1 : -1, d_speeds);
    condition = mf_sum(condition, mf_waves_apply(gas, s, normal, arriving, d_jump));
    condition = mf_sum(condition, mf_waves_apply(gas, s, normal, d_arriving, jump));
    condition = mf_sum(condition, mf_waves_change(gas, s, normal, arriving, jump, ds));
    if (side == 0 || law->boundary != MF_OUTLET)
      condition = mf_sum(condition, mf_viscous_penalty_change(law, s, jump, ds, d_jump));
  }
  return condition;
}

mf_conserved mf_boundary_condition(const mf_face_law *law, const mf_face_point *point,
                                   const mf_conserved *flux) {
  if (mf_boundary_is_open(law->boundary))
    return open_boundary(law, point);
  if (law->boundary == MF_SLIP)
    return slip(law, point->trace, *flux);
  if (law->boundary == MF_PRESCRIBED)
    return mf_scale(mf_splat(law->speed), mf_difference(mf_prescribed_state(law), point->trace));
  mf_conserved condition = no_slip(law, point->trace, *flux);
  if (law->boundary == MF_HEATED_WALL)
    condition.at[MF_ENERGY] += law->values->heat_flux;
  return condition;
}

mf_conserved mf_boundary_condition_change(const mf_face_law *law, const mf_face_point *point,
                                          const mf_face_point *change, const mf_conserved *d_flux) {
  if (mf_boundary_is_open(law->boundary))
    return open_boundary_change(law, point, change);
  if (law->boundary == MF_SLIP)
    return slip(law, change->trace, *d_flux);
  if (law->boundary == MF_PRESCRIBED)
    return mf_scale(mf_splat(-law->speed), change->trace);
  return no_slip(law, change->trace, *d_flux);
}
