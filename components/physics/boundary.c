#include "components/physics/boundary.h"

#include "components/physics/mass_inlet.h"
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
// the state outside: A+ (u - trace) - A- (outside - trace) = 0. Diffusion needs a condition too,
// or it is unstable wherever it outruns the waves across the thinnest layer. At an outlet, nothing
// diffuses along the normal. Elsewhere the state outside arrives faster by that speed of diffusion.

enum { from_inside, from_outside };

static mf_speeds arriving(int side, mf_speeds magnitudes, mf_speeds speeds, mf_pack diffusion) {
  const double sign = side == from_inside ? 1 : -1;
  const mf_pack gain = side == from_inside ? mf_splat(0) : diffusion;
  return (mf_speeds){gain + 0.5 * (magnitudes.slow + sign * speeds.slow),
                     gain + 0.5 * (magnitudes.carried + sign * speeds.carried),
                     gain + 0.5 * (magnitudes.fast + sign * speeds.fast)};
}

static mf_pack diffusion_speed(const mf_face_law *law, mf_pack kinematic_viscosity) {
  return law->boundary == MF_OUTLET ? mf_splat(0) : kinematic_viscosity / law->layer;
}

// A is that of the state inside, which makes this linear in the trace. With the trace's own A it
// could turn singular where the flow grazes the boundary.
static mf_conserved incident_waves(const mf_face_law *law, const mf_face_point *point) {
  const mf_state s = mf_state_of(law->gas, point->state);
  const mf_speeds speeds = mf_wave_speeds(s, law->normal);
  const mf_speeds magnitudes = mf_upwind_speeds(MF_NARROW_FIX, s, law->normal);
  const mf_pack diffusion = diffusion_speed(law, s.viscosity * s.specific_volume);
  const mf_conserved sides[2] = {point->state,
                                 mf_outside(law, point->state, (mf_conserved){{{0}}}).state};
  mf_conserved sum = {0};
  for (int side = from_inside; side <= from_outside; side++)
    sum = mf_sum(sum, mf_waves_apply(law->gas, s, law->normal,
                                     arriving(side, magnitudes, speeds, diffusion),
                                     mf_difference(sides[side], point->trace)));
  return sum;
}

static mf_conserved incident_waves_change(const mf_face_law *law, const mf_face_point *point,
                                          const mf_face_point *change) {
  const mf_gas *gas = law->gas;
  const mf_vector normal = law->normal;
  const mf_state s = mf_state_of(gas, point->state), ds = mf_state_change(gas, s, change->state);
  const mf_speeds speeds = mf_wave_speeds(s, normal), d_speeds = mf_wave_speeds(ds, normal);
  const mf_speeds magnitudes = mf_upwind_speeds(MF_NARROW_FIX, s, normal);
  const mf_speeds d_magnitudes = mf_upwind_speeds_change(MF_NARROW_FIX, s, normal, ds);
  const mf_pack diffusion = diffusion_speed(law, s.viscosity * s.specific_volume);
  const mf_pack d_diffusion =
      diffusion_speed(law, ds.viscosity * s.specific_volume + s.viscosity * ds.specific_volume);
  const mf_outside_state outside = mf_outside(law, point->state, change->state);
  const mf_conserved sides[2] = {point->state, outside.state};
  const mf_conserved d_sides[2] = {change->state, outside.change};
  mf_conserved sum = {0};
  for (int side = from_inside; side <= from_outside; side++) {
    const mf_conserved jump = mf_difference(sides[side], point->trace);
    const mf_conserved d_jump = mf_difference(d_sides[side], change->trace);
    const mf_speeds rates = arriving(side, magnitudes, speeds, diffusion);
    const mf_speeds d_rates = arriving(side, d_magnitudes, d_speeds, d_diffusion);
    sum = mf_sum(sum, mf_waves_apply(gas, s, normal, rates, d_jump));
    sum = mf_sum(sum, mf_waves_apply(gas, s, normal, d_rates, jump));
    sum = mf_sum(sum, mf_waves_change(gas, s, normal, rates, jump, ds));
  }
  return sum;
}

static mf_tensor normal_part(mf_tensor gradient, mf_vector normal) {
  const mf_conserved slope = mf_project(gradient, normal);
  for (int k = 0; k < 3; k++)
    gradient.along[k] = mf_scale(normal.at[k], slope);
  return gradient;
}

// The share of the numerical viscous flux that comes from variation along the normal.
static mf_conserved normal_diffusion(const mf_face_law *law, const mf_face_point *point) {
  const mf_state s = mf_state_of(law->gas, point->trace);
  const mf_tensor flux = mf_viscous_flux(law->gas, s, normal_part(point->gradient, law->normal));
  return mf_sum(mf_project(flux, law->normal),
                mf_viscous_penalty(law, s, mf_difference(point->state, point->trace)));
}

static mf_conserved normal_diffusion_change(const mf_face_law *law, const mf_face_point *point,
                                            const mf_face_point *change) {
  const mf_gas *gas = law->gas;
  const mf_state s = mf_state_of(gas, point->trace), ds = mf_state_change(gas, s, change->trace);
  const mf_tensor d_flux =
      mf_tensor_sum(mf_viscous_flux(gas, s, normal_part(change->gradient, law->normal)),
                    mf_viscous_flux_change(gas, s, normal_part(point->gradient, law->normal), ds));
  return mf_sum(mf_project(d_flux, law->normal),
                mf_viscous_penalty_change(law, s, mf_difference(point->state, point->trace), ds,
                                          mf_difference(change->state, change->trace)));
}

mf_conserved mf_boundary_condition(const mf_face_law *law, const mf_face_point *point,
                                   const mf_conserved *flux) {
  if (law->boundary == MF_OUTLET)
    return mf_sum(incident_waves(law, point), normal_diffusion(law, point));
  if (mf_boundary_is_open(law->boundary))
    return incident_waves(law, point);
  if (law->boundary == MF_SLIP)
    return slip(law, point->trace, *flux);
  if (law->boundary == MF_MASS_INLET)
    return mf_mass_inlet(law, point->trace, *flux);
  if (law->boundary == MF_PRESCRIBED)
    return mf_scale(mf_splat(law->speed), mf_difference(mf_prescribed_state(law), point->trace));
  mf_conserved condition = no_slip(law, point->trace, *flux);
  if (law->boundary == MF_HEATED_WALL)
    condition.at[MF_ENERGY] += law->values->heat_flux;
  return condition;
}

mf_conserved mf_boundary_condition_change(const mf_face_law *law, const mf_face_point *point,
                                          const mf_face_point *change, const mf_conserved *d_flux) {
  if (law->boundary == MF_OUTLET)
    return mf_sum(incident_waves_change(law, point, change),
                  normal_diffusion_change(law, point, change));
  if (mf_boundary_is_open(law->boundary))
    return incident_waves_change(law, point, change);
  if (law->boundary == MF_SLIP)
    return slip(law, change->trace, *d_flux);
  if (law->boundary == MF_MASS_INLET)
    return mf_mass_inlet_change(law, point->trace.at[MF_DENSITY], change->trace, *d_flux);
  if (law->boundary == MF_PRESCRIBED)
    return mf_scale(mf_splat(-law->speed), change->trace);
  return no_slip(law, change->trace, *d_flux);
}
