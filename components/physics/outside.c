#include "components/physics/outside.h"

static mf_outside_state conserve(const mf_gas *gas, mf_primitive w, mf_primitive dw) {
  return (mf_outside_state){mf_conserve(gas, w), mf_conserve_change(gas, w, dw)};
}

// The pressure comes from inside unless no wave can carry it upstream.
static mf_outside_state velocity_inlet(const mf_face_law *law, mf_state s, mf_state ds) {
  const mf_boundary_values *given = law->values;
  const mf_pack stiffness = law->gas->gas_constant * given->temperature;
  const mf_mask subsonic =
      -mf_dot(given->velocity, law->normal) < mf_sqrt(law->gas->gamma * stiffness);
  const mf_pack pressure = mf_select(subsonic, s.pressure, given->pressure);
  const mf_pack d_pressure = mf_keep(subsonic, ds.pressure);
  return conserve(law->gas, (mf_primitive){pressure / stiffness, given->velocity, pressure},
                  (mf_primitive){.density = d_pressure / stiffness, .pressure = d_pressure});
}

// Isentropic flow from a reservoir, at the speed found inside. Taking the pressure from inside
// instead would need the root of a difference that vanishes with the Mach number.
static mf_outside_state total_inlet(const mf_face_law *law, mf_state s, mf_state ds) {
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
  const mf_pack pressure = given->total_pressure * mf_power(static_enthalpy / enthalpy, exponent);
  const mf_pack density = exponent * pressure / static_enthalpy;
  const mf_pack d_pressure = -density * speed * d_speed;
  return conserve(law->gas,
                  (mf_primitive){density, mf_vector_scale(speed, given->velocity), pressure},
                  (mf_primitive){density * d_pressure / (gamma * pressure),
                                 mf_vector_scale(d_speed, given->velocity), d_pressure});
}

// Only the pressure is imposed on flow that leaves. Flow that comes back is drawn along the normal
// from a reservoir at that pressure, so that it cannot feed on its own kinetic energy.
static mf_outside_state outlet(const mf_face_law *law, mf_state s, mf_state ds) {
  const mf_boundary_values *given = law->values;
  const mf_pack through = mf_dot(s.velocity, law->normal);
  const mf_pack back = mf_keep(through < 0, through);
  const mf_pack d_back = mf_keep(through < 0, mf_dot(ds.velocity, law->normal));
  const mf_pack stiffness = law->gas->gas_constant * given->temperature;
  const mf_pack onset = 1e-4 * stiffness, blend = 1 / (back * back + onset);
  const mf_pack share = back * back * blend, d_share = 2 * back * d_back * onset * blend * blend;
  const mf_pack reservoir = given->pressure / stiffness;
  const mf_vector along = mf_tangential(s.velocity, law->normal);
  const mf_vector d_along = mf_tangential(ds.velocity, law->normal);
  return conserve(
      law->gas,
      (mf_primitive){s.density + share * (reservoir - s.density),
                     mf_vector_add(s.velocity, -share, along),
                     given->pressure - 0.5 * reservoir * back * back},
      (mf_primitive){(1 - share) * ds.density + d_share * (reservoir - s.density),
                     mf_vector_add(mf_vector_add(ds.velocity, -share, d_along), -d_share, along),
                     -reservoir * back * d_back});
}

mf_outside_state mf_outside(const mf_face_law *law, mf_conserved inside, mf_conserved d_inside) {
  const mf_state s = mf_state_of(law->gas, inside), ds = mf_state_change(law->gas, s, d_inside);
  switch (law->boundary) {
  case MF_VELOCITY_INLET:
    return velocity_inlet(law, s, ds);
  case MF_TOTAL_INLET:
    return total_inlet(law, s, ds);
  case MF_OUTLET:
    return outlet(law, s, ds);
  default:
    return (mf_outside_state){.state = mf_prescribed_state(law)};
  }
}
