#include "components/physics/shock.h"

#include "components/physics/smooth_step.h"

typedef struct {
  double compression;       // k
  double pressure, density; // the weights of their variances in the roughness
  double mass_diffusion;    // beta
  double gap;               // the relative jump at which the penalty has half its speed
} tuning;

// In time, contacts and weak shocks move through the mesh and need diffusion too. In steady flow it
// would smear boundary layers, and the less mass it moves, the less the total pressure behind a
// curved shock depends on the shock's thickness.
static tuning tuning_of(bool steady) {
  const tuning in_time = {
      .compression = 2, .pressure = 4, .density = 4, .mass_diffusion = 1, .gap = 0.04};
  const tuning standing = {.pressure = 27, .mass_diffusion = 0.3, .gap = 0.1};
  return steady ? standing : in_time;
}

// In signal speeds: where the diffusion starts, and over how much it rises gently.
static const double threshold = 0.01;
static const double onset = 0.1;

// The most speed of the penalty, in signal speeds.
static const double coupling = 10;

MF_INLINE mf_pack signal_speed(mf_state s) {
  return mf_sqrt(mf_dot(s.velocity, s.velocity) + s.sound_speed * s.sound_speed);
}

MF_INLINE mf_pack signal_speed_change(mf_state s, mf_state ds) {
  return (mf_dot(s.velocity, ds.velocity) + s.sound_speed * ds.sound_speed) / signal_speed(s);
}

// The signs that are linear in the state, and so their own derivative.
MF_INLINE mf_shock_signs linear_signs(mf_state s, mf_pack share, mf_vector slope) {
  mf_shock_signs signs = {.density = share * s.density,
                          .specific_volume = share * s.specific_volume,
                          .pressure = share * s.pressure,
                          .sound_speed = share * s.sound_speed,
                          .velocity = mf_vector_scale(share, s.velocity),
                          .density_gradient = mf_vector_scale(s.density, slope)};
  MF_EACH (k, MF_DIMENSION)
    signs.velocity_gradient[k] = mf_vector_scale(slope.at[k], s.velocity);
  return signs;
}

mf_shock_signs mf_shock_signs_of(mf_state s, mf_pack share, mf_vector slope) {
  mf_shock_signs signs = linear_signs(s, share, slope);
  signs.inverse_pressure = share / s.pressure;
  signs.signal_speed = share * signal_speed(s);
  signs.kinematic_viscosity = share * mf_kinematic_viscosity(s, s).value;
  return signs;
}

mf_shock_signs mf_shock_signs_change(mf_state s, mf_pack share, mf_vector slope, mf_state ds) {
  mf_shock_signs change = linear_signs(ds, share, slope);
  change.inverse_pressure = -share * ds.pressure / (s.pressure * s.pressure);
  change.signal_speed = share * signal_speed_change(s, ds);
  change.kinematic_viscosity = share * mf_kinematic_viscosity(s, ds).change;
  return change;
}

void mf_shock_signs_add(mf_shock_signs *sums, const mf_shock_signs *terms) {
  for (size_t i = 0; i < sizeof *sums / sizeof(mf_pack); i++)
    ((mf_pack *)sums)[i] += mf_total(((const mf_pack *)terms)[i]);
}

// The square of a gradient of density that is too faint to give a direction.
static mf_dual faint_square(const mf_shock_lanes *scales, const mf_shock_signs *signs,
                            const mf_shock_signs *change) {
  const mf_dual faint = mf_dual_scale(0.01 / scales->spacing, MF_DUAL(*signs, *change, density));
  return mf_dual_times(faint, faint);
}

// Along the gradient of density. Where that is faint, the mean spacing.
static mf_dual spacing_across(const mf_shock_lanes *scales, const mf_shock_signs *signs,
                              const mf_shock_signs *change) {
  const mf_vector g = signs->density_gradient, dg = change->density_gradient;
  const mf_dual floor = faint_square(scales, signs, change);
  mf_vector stretched = {0};
  MF_EACH (k, MF_DIMENSION)
    stretched.at[k] = mf_dot(scales->spacings[k], g);
  const mf_dual form = {mf_dot(stretched, g), 2 * mf_dot(stretched, dg)};
  return mf_dual_over(mf_dual_add(form, 1, mf_dual_scale(scales->spacing, floor)),
                      mf_dual_add(mf_dual_square(g, dg), 1, floor));
}

// The sum of the inverse spacings: about one over the least.
static mf_pack fineness(const mf_shock_lanes *scales) {
  const mf_pack *x = scales->spacings[0].at, *y = scales->spacings[1].at,
                *z = scales->spacings[2].at;
  const mf_pack plane = x[0] * y[1] - x[1] * x[1];
  if (MF_DIMENSION == 2)
    return (x[0] + y[1]) / plane;
  const mf_pack minors[2] = {y[1] * z[2] - y[2] * y[2], x[0] * z[2] - x[2] * x[2]};
  return (plane + minors[0] + minors[1]) /
         (z[2] * plane + 2 * x[1] * y[2] * x[2] - x[0] * y[2] * y[2] - y[1] * x[2] * x[2]);
}

// At the foot of a shock, a diffusivity that suits the length of a turbulent layer's thin cells
// would swamp the eddy viscosity across them. So the spacing counts as at most this many times the
// least. It does not depend on the gradient of density, which in such cells swings between the
// shock's normal and the layer's at the least change, and would make Newton's method cycle.
static mf_pack spacing_in_layers(const mf_shock_lanes *scales) {
  const double most_aspect = 5;
  const mf_pack ratio = scales->spacing * fineness(scales) / most_aspect;
  return scales->spacing / mf_sqrt(1 + ratio * ratio);
}

// With r = mean(p) mean(1 / p) - 1, which is the relative variance while it is small, and the same
// of the density, both weighted and over the square of the degree: r / sqrt(1 + r).
static mf_dual roughness(const mf_shock_lanes *scales, const mf_shock_signs *signs,
                         const mf_shock_signs *change) {
  const tuning weights = tuning_of(scales->steady);
  const mf_dual density =
      mf_dual_times(MF_DUAL(*signs, *change, density), MF_DUAL(*signs, *change, specific_volume));
  const mf_dual pressure =
      mf_dual_times(MF_DUAL(*signs, *change, pressure), MF_DUAL(*signs, *change, inverse_pressure));
  const mf_dual sum =
      mf_dual_add(mf_dual_affine(-weights.pressure - weights.density, weights.pressure, pressure),
                  weights.density, density);
  const mf_dual r = mf_dual_affine(0, 1.0 / (scales->degree * scales->degree), sum);
  return mf_dual_over(r, mf_dual_sqrt(mf_dual_affine(1, 1, r)));
}

// 1 below a ramp, and 0 above it.
static mf_dual short_of(mf_ramp ramp, mf_dual x) {
  const mf_smooth_step step = mf_smooth_step_at(ramp, x.value);
  return (mf_dual){1 - step.value, -step.slope * x.change};
}

// A steady shock stands where the Mach number along the gradient of density falls through 1 (Lovely
// and Haimes, AIAA 99-3285). That number is small at a subsonic nose and in a boundary layer, and
// negative in an expansion. This is 1 there, unless the flow is so fast that any ripple would turn
// the number. Turbulent flow goes by the Mach number alone, for the reason above.
static mf_dual far_from_shocks(const mf_shock_lanes *scales, const mf_shock_signs *signs,
                               const mf_shock_signs *change) {
  const mf_ramp shock_like = {0, 0.5};
  const mf_ramp transonic = {0.3, 1.2}, supersonic = {1, 2.5}; // in M^2
  const mf_dual sound = MF_DUAL(*signs, *change, sound_speed);
  const mf_dual square =
      mf_dual_over(mf_dual_square(signs->velocity, change->velocity), mf_dual_times(sound, sound));
  if (MF_TURBULENT)
    return short_of(transonic, square);
  const mf_vector g = signs->density_gradient, dg = change->density_gradient;
  const mf_dual along = {mf_dot(signs->velocity, g),
                         mf_dot(change->velocity, g) + mf_dot(signs->velocity, dg)};
  const mf_dual length =
      mf_dual_sqrt(mf_dual_add(mf_dual_square(g, dg), 1, faint_square(scales, signs, change)));
  const mf_dual mach = mf_dual_over(along, mf_dual_times(length, sound));
  return mf_dual_times(short_of(shock_like, mach), short_of(supersonic, square));
}

// Far from shocks the roughness r counts only if it is so large that positivity is at stake.
static mf_dual part_that_counts(const mf_shock_lanes *scales, const mf_shock_signs *signs,
                                const mf_shock_signs *change, mf_dual r) {
  const double dangerous = 1.5;
  const mf_dual danger = mf_dual_affine(1, 1 / (dangerous * dangerous), mf_dual_times(r, r));
  return mf_dual_affine(1, -1, mf_dual_over(far_from_shocks(scales, signs, change), danger));
}

// -div v where that is positive, times (div v)^2 / |grad v|^2. Like the switch of Ducros et al.
// (J. Comput. Phys. 152, 1999), that share is 1 in a shock and 0 in shear and eddies.
static mf_dual compression(const mf_shock_signs *signs, const mf_shock_signs *change) {
  mf_dual rate = {0}, square = {0};
  MF_EACH (k, MF_DIMENSION) {
    rate = mf_dual_add(rate, -1, MF_DUAL(*signs, *change, velocity_gradient[k].at[k]));
    square = mf_dual_add(square, 1,
                         mf_dual_square(signs->velocity_gradient[k], change->velocity_gradient[k]));
  }
  return mf_dual_keep(rate.value * square.value > 0,
                      mf_dual_times(rate, mf_dual_over(mf_dual_times(rate, rate), square)));
}

MF_INLINE mf_shock_lanes in_all_lanes(const mf_shock_scales *scales) {
  return (mf_shock_lanes){{mf_vector_splat(scales->spacings[0]),
                           mf_vector_splat(scales->spacings[1]),
                           mf_vector_splat(scales->spacings[2])},
                          mf_splat(scales->spacing),
                          scales->degree,
                          scales->steady};
}

mf_pack mf_shock_steepness(const mf_shock_scales *scales, const mf_shock_signs *signs) {
  const mf_shock_lanes lanes = in_all_lanes(scales);
  return spacing_across(&lanes, signs, signs).value * compression(signs, signs).value /
         signs->signal_speed;
}

mf_dual mf_shock_diffusivity(const mf_shock_scales *scales, const mf_shock_signs *signs,
                             const mf_shock_signs *change) {
  const mf_shock_lanes lanes = in_all_lanes(scales);
  return mf_shock_diffusivities(&lanes, signs, change);
}

mf_dual mf_shock_diffusivities(const mf_shock_lanes *scales, const mf_shock_signs *signs,
                               const mf_shock_signs *change) {
  const mf_dual h = MF_TURBULENT ? (mf_dual){.value = spacing_in_layers(scales)}
                                 : spacing_across(scales, signs, change);
  const mf_dual signal = MF_DUAL(*signs, *change, signal_speed);
  mf_dual rough = roughness(scales, signs, change);
  if (scales->steady)
    rough = mf_dual_times(rough, part_that_counts(scales, signs, change, rough));
  mf_dual a = mf_dual_times(signal, mf_dual_affine(-threshold, 1, rough));
  a = mf_dual_add(a, tuning_of(scales->steady).compression,
                  mf_dual_times(h, compression(signs, change)));
  a = mf_dual_add(a, -1, mf_dual_over(MF_DUAL(*signs, *change, kinematic_viscosity), h));
  const mf_dual speed = mf_dual_over(mf_dual_times(a, a), mf_dual_add(a, onset, signal));
  return mf_dual_keep(a.value > 0, mf_dual_times(h, speed));
}

// From the conserved variables to rho Y, and likewise for their gradients and changes.
MF_INLINE mf_conserved with_pressure(mf_conserved u, mf_pack pressure) {
  u.at[MF_ENERGY] += pressure;
  return u;
}

mf_tensor mf_shock_flux(const mf_gas *gas, bool steady, mf_state s, mf_tensor gradient) {
  const double kept_back = 1 - tuning_of(steady).mass_diffusion;
  mf_tensor flux;
  MF_EACH (k, MF_DIMENSION) {
    const mf_conserved slope = gradient.along[k];
    flux.along[k] = mf_difference(mf_scale(kept_back * slope.at[MF_DENSITY], mf_carried(s)),
                                  with_pressure(slope, mf_state_change(gas, s, slope).pressure));
  }
  return flux;
}

// grad p = (gamma - 1) (grad(rho E) - v . grad(rho v) + v^2 / 2 grad rho), whose change with v is
// -(gamma - 1) rho dv . grad v.
mf_tensor mf_shock_flux_change(const mf_gas *gas, bool steady, mf_state s, mf_tensor gradient,
                               mf_state ds) {
  const double kept_back = 1 - tuning_of(steady).mass_diffusion;
  mf_tensor change;
  MF_EACH (k, MF_DIMENSION) {
    const mf_conserved slope = gradient.along[k];
    const mf_vector shear = mf_state_change(gas, s, slope).velocity;
    change.along[k] =
        with_pressure(mf_scale(kept_back * slope.at[MF_DENSITY], mf_carried_change(ds)),
                      (gas->gamma - 1) * s.density * mf_dot(ds.velocity, shear));
  }
  return change;
}

// The squares of the jumps in density, pressure and Mach number, in units of the gap.
MF_INLINE mf_pack separation(bool steady, mf_state trace, mf_state s) {
  const double gap = tuning_of(steady).gap;
  const mf_pack density = s.density / trace.density - 1, pressure = s.pressure / trace.pressure - 1;
  const mf_vector slip = mf_vector_add(s.velocity, mf_splat(-1), trace.velocity);
  return (density * density + pressure * pressure +
          mf_dot(slip, slip) / (trace.sound_speed * trace.sound_speed)) /
         (gap * gap);
}

MF_INLINE mf_pack separation_change(bool steady, mf_state trace, mf_state s, mf_state d_trace,
                                    mf_state ds) {
  const double gap = tuning_of(steady).gap;
  const mf_pack density = s.density / trace.density, pressure = s.pressure / trace.pressure;
  const mf_vector slip = mf_vector_add(s.velocity, mf_splat(-1), trace.velocity);
  const mf_vector d_slip = mf_vector_add(mf_vector_add(ds.velocity, mf_splat(-1), d_trace.velocity),
                                         -d_trace.sound_speed / trace.sound_speed, slip);
  return 2 / (gap * gap) *
         ((density - 1) * (ds.density - density * d_trace.density) / trace.density +
          (pressure - 1) * (ds.pressure - pressure * d_trace.pressure) / trace.pressure +
          mf_dot(slip, d_slip) / (trace.sound_speed * trace.sound_speed));
}

mf_conserved mf_shock_penalty(const mf_gas *gas, bool steady, mf_conserved trace, mf_conserved u) {
  const mf_state at = mf_state_of(gas, trace), s = mf_state_of(gas, u);
  const mf_pack apart = separation(steady, at, s);
  return mf_scale(coupling * signal_speed(at) * apart / (1 + apart),
                  mf_difference(with_pressure(u, s.pressure), with_pressure(trace, at.pressure)));
}

mf_conserved mf_shock_penalty_change(const mf_gas *gas, bool steady, mf_conserved trace,
                                     mf_conserved u, mf_conserved d_trace, mf_conserved du) {
  const mf_state at = mf_state_of(gas, trace), d_at = mf_state_change(gas, at, d_trace);
  const mf_state s = mf_state_of(gas, u), ds = mf_state_change(gas, s, du);
  const mf_pack apart = separation(steady, at, s), rest = 1 / (1 + apart),
                signal = signal_speed(at);
  const mf_pack d_rate = rest * (signal_speed_change(at, d_at) * apart +
                                 signal * rest * separation_change(steady, at, s, d_at, ds));
  const mf_conserved jump =
      mf_difference(with_pressure(u, s.pressure), with_pressure(trace, at.pressure));
  const mf_conserved d_jump =
      mf_difference(with_pressure(du, ds.pressure), with_pressure(d_trace, d_at.pressure));
  return mf_add(mf_scale(coupling * d_rate, jump), coupling * signal * apart * rest, d_jump);
}
