#include "components/physics/boundary.h"

#include "components/physics/mass_inlet.h"
#include "components/physics/outside.h"
#include "components/physics/stabilization.h"

// A wall keeps the numerical mass flux as its equation for the density, so no mass passes it at
// any resolution. The same holds for the heat flux, and for the shear at a slip wall.

static mf_vector wall_velocity(const mf_face_law *law) {
  return mf_tangential(law->values->velocity, law->normal);
}

// Linear in the trace and the flux, and so its own derivative.
static mf_conserved no_slip(const mf_face_law *law, mf_conserved trace, mf_conserved flux) {
  const mf_vector velocity = wall_velocity(law);
  const mf_pack density = trace.at[MF_DENSITY];
  const mf_primitive wall = {
      density, velocity, .pressure = density * law->gas->gas_constant * law->values->temperature};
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
  const mf_vector momentum = mf_vector_add(shear, -law->speed * through, law->normal);
  return mf_with_nu_tilde(mf_conserved_of(flux.at[MF_DENSITY], momentum, flux.at[MF_ENERGY]),
                          flux.at[MF_NU_TILDE]);
}

// The trace is a given state. In slow flow the pressure is weighed as the stabilization weighs it,
// or its share of this equation would vanish with the Mach number. Linear in the difference.
static mf_conserved prescribed(const mf_face_law *law, mf_conserved difference) {
  const mf_state s = mf_face_state(law, mf_prescribed_state(law));
  mf_speeds speeds = mf_same_speeds(mf_splat(law->speed));
  speeds.pressure = s.sound_speed * s.sound_speed / law->speed;
  return mf_waves_apply(law->gas, s, law->normal, speeds, difference);
}

// On an open boundary the trace takes the outgoing waves from inside and the incoming ones from
// the state outside (Peraire, Nguyen and Cockburn, AIAA 2010-363):
//
//   (|A| + A)(u - trace) + (|A| - A)(outside - trace) = 0
//
// Diffusion needs a condition too, or it is unstable wherever it outruns the waves across the
// thinnest layer. At an outlet, nothing diffuses along the normal. Elsewhere the state outside
// arrives faster by that speed of diffusion.

enum { from_inside, from_outside };

// Linear, and so its own derivative.
static mf_speeds arriving(int side, mf_speeds magnitudes, mf_speeds speeds, mf_pack diffusion) {
  const mf_speeds gain = mf_same_speeds(side == from_inside ? mf_splat(0) : diffusion);
  return mf_speeds_add(gain, 0.5, mf_speeds_add(magnitudes, side == from_inside ? 1 : -1, speeds));
}

static mf_pack diffusion_speed(const mf_face_law *law, mf_pack kinematic_viscosity) {
  return law->boundary == MF_OUTLET ? mf_splat(0) : kinematic_viscosity / law->layer;
}

// A is that of the state inside, which makes the condition linear in the trace. With the trace's
// own A it could turn singular where the flow grazes the boundary. But a supersonic stream that
// comes in has its own, or a shock could leave against it and never return.
static mf_varied_state state_of_waves(const mf_face_law *law, mf_varied_state inside,
                                      mf_varied_state outside) {
  const mf_state s = mf_face_state(law, outside.value);
  const mf_mask enters = mf_dot(s.velocity, law->normal) < -s.sound_speed;
  for (int v = 0; law->boundary != MF_OUTLET && v < MF_VARIABLES; v++) {
    inside.value.at[v] = mf_select(enters, outside.value.at[v], inside.value.at[v]);
    inside.change.at[v] = mf_select(enters, outside.change.at[v], inside.change.at[v]);
  }
  return inside;
}

static mf_varied_state incident_waves(const mf_face_law *law, const mf_face_point *point,
                                      const mf_face_point *change) {
  const mf_gas *gas = law->gas;
  const mf_vector normal = law->normal;
  const mf_varied_state sides[2] = {{point->state, change->state},
                                    mf_outside(law, point->state, change->state)};
  const mf_varied_state u = state_of_waves(law, sides[from_inside], sides[from_outside]);
  const mf_state s = mf_face_state(law, u.value), ds = mf_state_change(gas, s, u.change);
  const mf_speeds speeds = mf_wave_speeds(s, normal), d_speeds = mf_wave_speeds(ds, normal);
  const mf_varied_speeds magnitudes = mf_stabilizing_speeds(law, mf_narrow_fix, s, ds);
  const mf_pack diffusion = diffusion_speed(law, mf_kinematic_viscosity(s, ds).value);
  const mf_pack d_diffusion = diffusion_speed(law, mf_kinematic_viscosity(s, ds).change);
  mf_varied_state sum = {0};
  for (int side = from_inside; side <= from_outside; side++) {
    const mf_conserved jump = mf_difference(sides[side].value, point->trace);
    const mf_conserved d_jump = mf_difference(sides[side].change, change->trace);
    const mf_speeds rates = arriving(side, magnitudes.value, speeds, diffusion);
    const mf_speeds d_rates = arriving(side, magnitudes.change, d_speeds, d_diffusion);
    sum.value = mf_sum(sum.value, mf_waves_apply(gas, s, normal, rates, jump));
    sum.change = mf_sum(sum.change, mf_waves_apply(gas, s, normal, rates, d_jump));
    sum.change = mf_sum(sum.change, mf_waves_apply(gas, s, normal, d_rates, jump));
    sum.change = mf_sum(sum.change, mf_waves_change(gas, s, normal, rates, jump, ds));
  }
  return sum;
}

static mf_tensor normal_part(mf_tensor gradient, mf_vector normal) {
  const mf_conserved slope = mf_project(gradient, normal);
  for (int k = 0; k < MF_DIMENSION; k++)
    gradient.along[k] = mf_scale(normal.at[k], slope);
  return gradient;
}

// The share of the numerical viscous flux that comes from variation along the normal.
static mf_varied_state normal_diffusion(const mf_face_law *law, const mf_face_point *point,
                                        const mf_face_point *change) {
  const mf_gas *gas = law->gas;
  const mf_state s = mf_face_state(law, point->trace), ds = mf_state_change(gas, s, change->trace);
  const mf_tensor slope = normal_part(point->gradient, law->normal);
  const mf_tensor d_flux = mf_tensor_sum(
      mf_viscous_flux_by_gradient(gas, s, &slope, normal_part(change->gradient, law->normal)),
      mf_viscous_flux_change(gas, s, slope, ds));
  const mf_conserved jump = mf_difference(point->state, point->trace);
  const mf_conserved d_jump = mf_difference(change->state, change->trace);
  return (mf_varied_state){
      mf_sum(mf_project(mf_viscous_flux(gas, s, slope), law->normal),
             mf_viscous_penalty(law, s, jump)),
      mf_sum(mf_project(d_flux, law->normal), mf_sum(mf_viscous_penalty_change(law, s, jump, ds),
                                                     mf_viscous_penalty(law, s, d_jump)))};
}

// No wave of the flow inside runs against a supersonic stream, but a shock may. As far as one
// enters, the trace is the state behind it.
static mf_varied_state outlet(const mf_face_law *law, const mf_face_point *point,
                              const mf_face_point *change) {
  const mf_varied_state waves = incident_waves(law, point, change);
  const mf_varied_state diffusion = normal_diffusion(law, point, change);
  const mf_entering_shock shock = mf_outside_shock(law, point->state, change->state);
  const mf_pack speed = mf_splat(law->speed);
  const mf_conserved shocked = mf_scale(speed, mf_difference(shock.behind.value, point->trace));
  const mf_conserved d_shocked = mf_scale(speed, mf_difference(shock.behind.change, change->trace));
  const mf_conserved gap = mf_difference(shocked, waves.value);
  const mf_conserved d_gap = mf_difference(d_shocked, waves.change);
  return (mf_varied_state){
      mf_add(mf_sum(waves.value, diffusion.value), shock.share, gap),
      mf_add(mf_add(mf_sum(waves.change, diffusion.change), shock.share, d_gap), shock.d_share,
             gap)};
}

static mf_varied_state open_boundary(const mf_face_law *law, const mf_face_point *point,
                                     const mf_face_point *change) {
  return (law->boundary == MF_OUTLET ? outlet : incident_waves)(law, point, change);
}

mf_conserved mf_boundary_condition(const mf_face_law *law, const mf_face_point *point,
                                   const mf_conserved *flux) {
  static const mf_face_point no_change;
  if (mf_boundary_is_open(law->boundary))
    return open_boundary(law, point, &no_change).value;
  if (law->boundary == MF_SLIP)
    return slip(law, point->trace, *flux);
  if (law->boundary == MF_MASS_INLET)
    return mf_mass_inlet(law, mf_face_whole(law, point->trace), *flux);
  if (law->boundary == MF_PRESCRIBED)
    return prescribed(law, mf_difference(mf_prescribed_state(law), point->trace));
  mf_conserved condition = no_slip(law, mf_face_whole(law, point->trace), *flux);
  if (law->boundary == MF_HEATED_WALL)
    condition.at[MF_ENERGY] += law->values->heat_flux;
  return condition;
}

mf_conserved mf_boundary_condition_change(const mf_face_law *law, const mf_face_point *point,
                                          const mf_face_point *change, const mf_conserved *d_flux) {
  if (mf_boundary_is_open(law->boundary))
    return open_boundary(law, point, change).change;
  if (law->boundary == MF_SLIP)
    return slip(law, change->trace, *d_flux);
  if (law->boundary == MF_MASS_INLET)
    return mf_mass_inlet_change(law, point->trace.at[MF_DENSITY], change->trace, *d_flux);
  if (law->boundary == MF_PRESCRIBED)
    return prescribed(law, mf_scale(mf_splat(-1), change->trace));
  return no_slip(law, change->trace, *d_flux);
}
