#include "components/physics/shock.h"

// With these a shock spreads over about six nodes. The first two weigh the signs of one. The
// diffusion starts at a threshold and rises gently at first: both are in speeds of sound.
static const double von_neumann = 2, upwinding = 4, threshold = 0.01, onset = 0.1;

// The penalty's speed in signal speeds, and the relative jump at which it has half of that.
static const double coupling = 10, gap = 0.04;

MF_INLINE mf_vector cross(mf_vector a, mf_vector b) {
  mf_vector product;
  MF_EACH (k, 3)
    product.at[k] = a.at[(k + 1) % 3] * b.at[(k + 2) % 3] - a.at[(k + 2) % 3] * b.at[(k + 1) % 3];
  return product;
}

MF_INLINE mf_pack signal_speed(mf_state s) {
  return mf_sqrt(mf_dot(s.velocity, s.velocity) + s.sound_speed * s.sound_speed);
}

MF_INLINE mf_pack signal_speed_change(mf_state s, mf_state ds) {
  return (mf_dot(s.velocity, ds.velocity) + s.sound_speed * ds.sound_speed) / signal_speed(s);
}

mf_shock_signs mf_shock_signs_of(mf_state s, mf_pack share, mf_vector slope) {
  return (mf_shock_signs){.density = share * s.density,
                          .specific_volume = share * s.specific_volume,
                          .pressure = share * s.pressure,
                          .compliance = share / s.pressure,
                          .sound_speed = share * s.sound_speed,
                          .signal_speed = share * signal_speed(s),
                          .diffusivity = share * s.viscosity * s.specific_volume,
                          .divergence = mf_dot(slope, s.velocity),
                          .curl = cross(slope, s.velocity)};
}

mf_shock_signs mf_shock_signs_change(mf_state s, mf_pack share, mf_vector slope, mf_state ds) {
  return (mf_shock_signs){
      .density = share * ds.density,
      .specific_volume = share * ds.specific_volume,
      .pressure = share * ds.pressure,
      .compliance = -share * ds.pressure / (s.pressure * s.pressure),
      .sound_speed = share * ds.sound_speed,
      .signal_speed = share * signal_speed_change(s, ds),
      .diffusivity = share * (ds.viscosity * s.specific_volume + s.viscosity * ds.specific_volume),
      .divergence = mf_dot(slope, ds.velocity),
      .curl = cross(slope, ds.velocity)};
}

void mf_shock_signs_add(mf_shock_signs *sums, const mf_shock_signs *terms) {
  for (size_t i = 0; i < sizeof *sums / sizeof(mf_pack); i++)
    ((mf_pack *)sums)[i] += mf_total(((const mf_pack *)terms)[i]);
}

// The rate of compression, times Ducros's switch, which turns it off in eddies and shear layers.
static mf_pack compression(const mf_shock_signs *signs) {
  const mf_pack rate = -signs->divergence, square = rate * rate;
  return mf_keep(rate * square > 0, rate * square / (square + mf_dot(signs->curl, signs->curl)));
}

static mf_pack compression_change(const mf_shock_signs *signs, const mf_shock_signs *change) {
  const mf_pack rate = -signs->divergence, square = rate * rate;
  const mf_pack inverse = 1 / (square + mf_dot(signs->curl, signs->curl)), share = square * inverse;
  return mf_keep(rate * square > 0,
                 share * ((2 * share - 3) * change->divergence -
                          2 * rate * inverse * mf_dot(signs->curl, change->curl)));
}

// While they are small, the relative variances of density and pressure. It grows without bound as
// either nears zero at a node, and so keeps them positive.
static mf_pack roughness(mf_shock_scales scales, const mf_shock_signs *signs) {
  return (signs->density * signs->specific_volume + signs->pressure * signs->compliance - 2) /
         (double)(scales.degree * scales.degree);
}

static mf_pack roughness_change(mf_shock_scales scales, const mf_shock_signs *signs,
                                const mf_shock_signs *change) {
  return (change->density * signs->specific_volume + signs->density * change->specific_volume +
          change->pressure * signs->compliance + signs->pressure * change->compliance) /
         (double)(scales.degree * scales.degree);
}

// The speed that the flow asks for, less what the gas provides and what a smooth flow may ask.
static mf_pack demand(mf_shock_scales scales, const mf_shock_signs *signs) {
  const mf_pack rough = roughness(scales, signs);
  return von_neumann * scales.spacing * compression(signs) +
         upwinding * signs->signal_speed * rough / mf_sqrt(1 + upwinding * rough) -
         threshold * signs->sound_speed - signs->diffusivity / scales.spacing;
}

static mf_pack demand_change(mf_shock_scales scales, const mf_shock_signs *signs,
                             const mf_shock_signs *change) {
  const mf_pack rough = roughness(scales, signs), rest = 1 / (1 + upwinding * rough);
  return von_neumann * scales.spacing * compression_change(signs, change) +
         upwinding * mf_sqrt(rest) *
             (change->signal_speed * rough +
              signs->signal_speed * 0.5 * (1 + rest) * roughness_change(scales, signs, change)) -
         threshold * change->sound_speed - change->diffusivity / scales.spacing;
}

mf_pack mf_shock_speed(mf_shock_scales scales, const mf_shock_signs *signs) {
  const mf_pack asked = demand(scales, signs);
  return mf_keep(asked > 0, asked * asked / (asked + onset * signs->sound_speed));
}

mf_pack mf_shock_speed_change(mf_shock_scales scales, const mf_shock_signs *signs,
                              const mf_shock_signs *change) {
  const mf_pack asked = demand(scales, signs), share = asked / (asked + onset * signs->sound_speed);
  return mf_keep(asked > 0, share * ((2 - share) * demand_change(scales, signs, change) -
                                     share * onset * change->sound_speed));
}

// The squares of the jumps in density, pressure and Mach number, in units of the gap.
MF_INLINE mf_pack separation(mf_state trace, mf_state s) {
  const mf_pack density = s.density / trace.density - 1, pressure = s.pressure / trace.pressure - 1;
  const mf_vector slip = mf_vector_add(s.velocity, mf_splat(-1), trace.velocity);
  return (density * density + pressure * pressure +
          mf_dot(slip, slip) / (trace.sound_speed * trace.sound_speed)) /
         (gap * gap);
}

MF_INLINE mf_pack separation_change(mf_state trace, mf_state s, mf_state d_trace, mf_state ds) {
  const mf_pack density = s.density / trace.density, pressure = s.pressure / trace.pressure;
  const mf_vector slip = mf_vector_add(s.velocity, mf_splat(-1), trace.velocity);
  const mf_vector d_slip = mf_vector_add(mf_vector_add(ds.velocity, mf_splat(-1), d_trace.velocity),
                                         -d_trace.sound_speed / trace.sound_speed, slip);
  return 2 / (gap * gap) *
         ((density - 1) * (ds.density - density * d_trace.density) / trace.density +
          (pressure - 1) * (ds.pressure - pressure * d_trace.pressure) / trace.pressure +
          mf_dot(slip, d_slip) / (trace.sound_speed * trace.sound_speed));
}

mf_conserved mf_shock_penalty(const mf_gas *gas, mf_conserved trace, mf_conserved u) {
  const mf_state at = mf_state_of(gas, trace), s = mf_state_of(gas, u);
  const mf_pack apart = separation(at, s);
  return mf_scale(coupling * signal_speed(at) * apart / (1 + apart),
                  mf_difference(mf_shock_diffused(u, s), mf_shock_diffused(trace, at)));
}

mf_conserved mf_shock_penalty_change(const mf_gas *gas, mf_conserved trace, mf_conserved u,
                                     mf_conserved d_trace, mf_conserved du) {
  const mf_state at = mf_state_of(gas, trace), d_at = mf_state_change(gas, at, d_trace);
  const mf_state s = mf_state_of(gas, u), ds = mf_state_change(gas, s, du);
  const mf_pack apart = separation(at, s), rest = 1 / (1 + apart), signal = signal_speed(at);
  const mf_pack d_rate = rest * (signal_speed_change(at, d_at) * apart +
                                 signal * rest * separation_change(at, s, d_at, ds));
  const mf_conserved jump = mf_difference(mf_shock_diffused(u, s), mf_shock_diffused(trace, at));
  const mf_conserved d_jump =
      mf_difference(mf_shock_diffused(du, ds), mf_shock_diffused(d_trace, d_at));
  return mf_add(mf_scale(coupling * d_rate, jump), coupling * signal * apart * rest, d_jump);
}
