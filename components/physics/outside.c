#include "components/physics/outside.h"

#include "components/physics/smooth_step.h"

// The pressure is w's plus `excess`, which keeps its digits however small it is.
static mf_varied_state conserve(const mf_face_law *law, mf_primitive w, mf_pack excess,
                                mf_primitive dw) {
  mf_conserved u = mf_face_gauge(law, w);
  u.at[MF_ENERGY] += excess / (law->gas->gamma - 1);
  return (mf_varied_state){u, mf_conserve_change(law->gas, w, dw)};
}

// The pressure comes from inside unless no wave can carry it upstream.
static mf_varied_state velocity_inlet(const mf_face_law *law, mf_conserved inside, mf_state s,
                                      mf_state ds) {
  const mf_boundary_values *given = law->values;
  const mf_pack rt = law->gas->gas_constant * given->temperature;
  const mf_mask subsonic = -mf_dot(given->velocity, law->normal) < mf_sqrt(law->gas->gamma * rt);
  const mf_pack pressure = mf_select(subsonic, s.pressure, given->pressure);
  const mf_pack d_pressure = mf_keep(subsonic, ds.pressure);
  const mf_primitive w = {pressure / rt, given->velocity, pressure, given->nu_tilde};
  mf_varied_state outside = conserve(
      law, w, mf_splat(0), (mf_primitive){.density = d_pressure / rt, .pressure = d_pressure});
  const mf_pack kinetic = 0.5 * w.density * mf_dot(w.velocity, w.velocity);
  const mf_pack internal =
      mf_gauge_pressure(law->gas, s, inside.at[MF_ENERGY]) / (law->gas->gamma - 1);
  outside.value.at[MF_ENERGY] =
      mf_select(subsonic, internal + kinetic, outside.value.at[MF_ENERGY]);
  return outside;
}

// (1 + x)^exponent - 1, to full precision where x is small.
static mf_pack power_less_one(mf_pack x, double exponent) {
  for (int lane = 0; lane < MF_LANES; lane++)
    x[lane] = expm1(exponent * log1p(x[lane]));
  return x;
}

// Isentropic flow from a reservoir, at the speed v found inside: h = h0 - v^2 / 2 and
// p = p0 (h / h0)^(gamma / (gamma - 1)). Taking the pressure from inside
// instead would need the root of a difference that vanishes with the Mach number.
static mf_varied_state total_inlet(const mf_face_law *law, mf_state s, mf_state ds) {
  const mf_boundary_values *given = law->values;
  const double gamma = law->gas->gamma, exponent = gamma / (gamma - 1);
  const mf_pack enthalpy = exponent * law->gas->gas_constant * given->temperature;
  const mf_pack sonic = mf_sqrt(2 * (gamma - 1) / (gamma + 1) * enthalpy);
  const mf_pack drop = 1 - mf_power(given->pressure / given->total_pressure, 1 / exponent);
  const mf_pack expanded = mf_sqrt(2 * enthalpy * mf_keep(drop > 0, drop));
  const mf_pack found = mf_dot(s.velocity, given->velocity);
  const mf_mask supersonic = expanded > sonic, choked = found > sonic;
  const mf_pack speed =
      mf_select(supersonic, expanded, mf_select(choked, sonic, mf_keep(found > 0, found)));
  const mf_pack d_speed =
      mf_keep(~supersonic & ~choked & (found > 0), mf_dot(ds.velocity, given->velocity));

  const mf_pack static_enthalpy = enthalpy - 0.5 * speed * speed;
  const mf_pack excess =
      given->total_pressure * power_less_one(-0.5 * speed * speed / enthalpy, exponent);
  const mf_pack pressure = given->total_pressure + excess;
  const mf_pack density = exponent * pressure / static_enthalpy;
  const mf_pack d_pressure = -density * speed * d_speed;
  return conserve(law,
                  (mf_primitive){density, mf_vector_scale(speed, given->velocity),
                                 given->total_pressure, given->nu_tilde},
                  excess,
                  (mf_primitive){density * d_pressure / (gamma * pressure),
                                 mf_vector_scale(d_speed, given->velocity),
                                 .pressure = d_pressure});
}

// Only the pressure is imposed on flow that leaves. Flow that comes back is drawn along the normal
// from a reservoir at that pressure, so that it cannot feed on its own kinetic energy.
static mf_varied_state outlet(const mf_face_law *law, mf_state s, mf_state ds) {
  const mf_boundary_values *given = law->values;
  const mf_pack through = mf_dot(s.velocity, law->normal);
  const mf_pack back = mf_keep(through < 0, through);
  const mf_pack d_back = mf_keep(through < 0, mf_dot(ds.velocity, law->normal));
  const mf_pack rt = law->gas->gas_constant * given->temperature;
  const mf_pack onset = law->fix_floor * law->fix_floor;
  const mf_pack blend = 1 / (back * back + onset);
  const mf_pack share = back * back * blend, d_share = 2 * back * d_back * onset * blend * blend;
  const mf_pack reservoir = given->pressure / rt;
  const mf_vector along = mf_tangential(s.velocity, law->normal);
  const mf_vector d_along = mf_tangential(ds.velocity, law->normal);
  return conserve(
      law,
      (mf_primitive){s.density + share * (reservoir - s.density),
                     mf_vector_add(s.velocity, -share, along), given->pressure,
                     s.nu_tilde + share * (given->nu_tilde - s.nu_tilde)},
      -0.5 * reservoir * back * back,
      (mf_primitive){(1 - share) * ds.density + d_share * (reservoir - s.density),
                     mf_vector_add(mf_vector_add(ds.velocity, -share, d_along), -d_share, along),
                     -reservoir * back * d_back,
                     (1 - share) * ds.nu_tilde + d_share * (given->nu_tilde - s.nu_tilde)});
}

mf_varied_state mf_outside(const mf_face_law *law, mf_conserved inside, mf_conserved d_inside) {
  const mf_state s = mf_face_state(law, inside), ds = mf_state_change(law->gas, s, d_inside);
  switch (law->boundary) {
  case MF_VELOCITY_INLET:
    return velocity_inlet(law, inside, s, ds);
  case MF_TOTAL_INLET:
    return total_inlet(law, s, ds);
  case MF_OUTLET:
    return outlet(law, s, ds);
  default:
    return (mf_varied_state){.value = mf_prescribed_state(law)};
  }
}

// By the Rankine-Hugoniot relations, the mass flux through a shock from p to the pressure P is
//   j = sqrt(rho ((gamma + 1) P + (gamma - 1) p) / 2).
// It moves at v.n - j / rho, slows the flow by (P - p) / j, and takes (P - p) / j^2 from 1 / rho.
mf_entering_shock mf_outside_shock(const mf_face_law *law, mf_conserved inside,
                                   mf_conserved d_inside) {
  // In Mach numbers: of the stream, and of the shock's advance against it.
  static const mf_ramp supersonic = {0.7, 1}, advancing = {0, 0.2};
  const double gamma = law->gas->gamma;
  const mf_state s = mf_face_state(law, inside), ds = mf_state_change(law->gas, s, d_inside);
  const mf_pack behind = law->values->pressure, rise = behind - s.pressure;
  const mf_pack mean = 0.5 * ((gamma + 1) * behind + (gamma - 1) * s.pressure);
  const mf_pack j = mf_sqrt(s.density * mean);
  const mf_pack dj = 0.5 * (ds.density * mean + s.density * 0.5 * (gamma - 1) * ds.pressure) / j;
  const mf_pack slowing = rise / j, d_slowing = (-ds.pressure - slowing * dj) / j;
  const mf_pack density = 1 / (s.specific_volume - slowing / j);
  const mf_pack d_volume = ds.specific_volume - (d_slowing - slowing * dj / j) / j;
  const mf_primitive w = {density, mf_vector_add(s.velocity, -slowing, law->normal), behind,
                          s.nu_tilde};
  const mf_primitive dw = {.density = -density * density * d_volume,
                           .velocity = mf_vector_add(ds.velocity, -d_slowing, law->normal),
                           .nu_tilde = ds.nu_tilde};

  const mf_pack mach = mf_dot(s.velocity, law->normal) / s.sound_speed;
  const mf_pack d_mach = (mf_dot(ds.velocity, law->normal) - mach * ds.sound_speed) / s.sound_speed;
  const mf_pack strength = j * s.specific_volume / s.sound_speed;
  const mf_pack d_strength =
      strength * (dj / j + ds.specific_volume * s.density - ds.sound_speed / s.sound_speed);
  const mf_smooth_step fast = mf_smooth_step_at(supersonic, mach);
  const mf_smooth_step enters = mf_smooth_step_at(advancing, strength - mach);
  return (mf_entering_shock){conserve(law, w, mf_splat(0), dw), fast.value * enters.value,
                             fast.slope * d_mach * enters.value +
                                 fast.value * enters.slope * (d_strength - d_mach)};
}
