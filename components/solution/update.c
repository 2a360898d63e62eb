#include "components/solution/update.h"

#include <float.h>

#include "components/hdg/macro_state.h"

// A node between quadrature points may have lost positivity, so density and pressure count as at
// least this part of their typical values.
static const double vacuum = 1e-3;

// Only a fall can end positivity, so a rise counts as a fall of this part of it.
static const double rise = 0.25;

// nu~ grows a thousandfold from a cold start, and may change sign. A linear model follows it over a
// few times its own value, where that counts as at least the second part of a typical one.
static const double nu_tilde_reach = 4, faint_nu_tilde = 0.1;

// Its source takes the vorticity, a derivative, and so passes on this much more round-off than
// the velocity has.
static const double nu_tilde_noise = 100;

// The round-off that the solves leave in a variable, relative to it.
static const double noise = 64 * DBL_EPSILON;

// Each is a maximum, so the least values stand negated.
enum {
  absolute,
  relative,
  velocity_change,
  temperature_change,
  pressure_change,
  speed,
  temperature,
  negated_temperature,
  pressure,
  negated_pressure,
  turbulence,
  nu_tilde_change,
  nu_tilde,
  measure_count
};

MF_INLINE mf_pack magnitude(mf_pack a) {
  return mf_max(a, -a);
}

static mf_pack relative_change(const mf_space *space, mf_state s, mf_state ds) {
  const mf_pack rho = mf_max(s.density, mf_splat(vacuum * space->scales[MF_DENSITY]));
  const mf_pack p = mf_max(s.pressure, mf_splat(vacuum * space->scales[MF_ENERGY]));
  const mf_pack mach = mf_sqrt(mf_dot(ds.velocity, ds.velocity) * rho / p) / 2;
  return mf_max(mach, mf_max(mf_max(-ds.density, rise * ds.density) / rho,
                             mf_max(-ds.pressure, rise * ds.pressure) / p));
}

static void include(const mf_space *space, int count, const double *state, const double *update,
                    mf_pack most[measure_count]) {
  const mf_gas *gas = &space->problem->gas;
  mf_conserved u[MF_MAX_NODE_PACKS], du[MF_MAX_NODE_PACKS];
  mf_field_load(u, count, state);
  mf_field_load(du, count, update);
  for (int i = 0; i < MF_PACKS(count); i++) {
    const mf_state s = mf_state_of(gas, u[i]), ds = mf_state_change(gas, s, du[i]);
    mf_pack here[measure_count] = {[relative] = relative_change(space, s, ds),
                                   [velocity_change] = mf_sqrt(mf_dot(ds.velocity, ds.velocity)),
                                   [temperature_change] = magnitude(ds.temperature),
                                   [pressure_change] = magnitude(ds.pressure),
                                   [speed] = mf_sqrt(mf_dot(s.velocity, s.velocity)),
                                   [temperature] = s.temperature,
                                   [negated_temperature] = -s.temperature,
                                   [pressure] = s.pressure,
                                   [negated_pressure] = -s.pressure};
    if (MF_TURBULENT) {
      const double faint = faint_nu_tilde * space->scaling.eddy_viscosity;
      here[nu_tilde] = magnitude(s.nu_tilde);
      here[nu_tilde_change] = magnitude(ds.nu_tilde);
      here[turbulence] = here[nu_tilde_change] / (nu_tilde_reach * (here[nu_tilde] + faint));
    }
    for (int v = 0; v < MF_VARIABLES; v++)
      here[absolute] = mf_max(here[absolute], magnitude(du[i].at[v]) / space->scales[v]);
    for (int k = 0; k < measure_count; k++)
      most[k] = mf_max(here[k], most[k]);
  }
}

static double beyond(double change, double round_off, double scale) {
  return change > round_off ? (change - round_off) / fmax(scale, change) : 0;
}

// The last digit of the energy is a pressure, which the flux turns into a velocity: so that has
// fewer digits as the Mach number falls, and so has whatever it carries.
static double measure_motion(const mf_space *space, const double most[measure_count]) {
  const mf_gas *gas = &space->problem->gas;
  const double sound = space->problem->scales.sound_speed, cutoff = space->scaling.cutoff;
  const double square = most[speed] * most[speed];
  const double stray = noise * sound + DBL_EPSILON * sound * sound / fmax(cutoff, most[speed]);
  const double heating = square * (gas->gamma - 1) / (gas->gamma * gas->gas_constant);
  const double warmth = most[temperature] + most[negated_temperature] + heating;
  const double head = most[pressure] + most[negated_pressure] + space->scales[MF_DENSITY] * square;
  const double mixing = most[nu_tilde] + space->scaling.viscosity;
  return fmax(fmax(beyond(most[velocity_change], stray, most[speed]),
                   beyond(most[nu_tilde_change], nu_tilde_noise * mixing * stray / cutoff, mixing)),
              fmax(beyond(most[temperature_change],
                          1e-11 * most[temperature] + warmth * stray / cutoff, warmth),
                   beyond(most[pressure_change], noise * most[pressure], head)));
}

mf_update_size mf_update_measure(const mf_space *space, const double *state, const double *update) {
  mf_pack packs[measure_count] = {0};
  packs[negated_temperature] = packs[negated_pressure] = mf_splat(-INFINITY);
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    include(space, macro->reference->node_count, state + macro->offset, update + macro->offset,
            packs);
  for (int f = 0; f < space->owned_face_count; f++) {
    const size_t offset = space->node_size + space->face_offsets[f];
    include(space, space->faces[f].node_count, state + offset, update + offset, packs);
  }
  double most[measure_count];
  for (int k = 0; k < measure_count; k++)
    most[k] = mf_largest(packs[k]);
  space->comm->reduce(space->comm, MF_MAX, most, measure_count);
  const double fastest = fmax(most[speed], space->scaling.speed);
  return (mf_update_size){most[absolute], most[relative], most[velocity_change] / fastest,
                          most[turbulence], measure_motion(space, most)};
}
