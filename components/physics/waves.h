// Matrices with the eigenvectors of A, the Jacobian of the inviscid flux along a unit normal: A
// itself and the stabilizations. Each is given by the speeds that it assigns to the three families
// of waves, and is applied without being formed.
#ifndef MF_PHYSICS_WAVES_H
#define MF_PHYSICS_WAVES_H

#include "components/physics/flux.h"

typedef enum { MF_LAX_FRIEDRICHS, MF_ROE, MF_HLL } mf_stabilization;

// In A: v.n - c, v.n and v.n + c.
typedef struct {
  mf_pack slow, carried, fast;
} mf_speeds;

// Linear in the state's velocity and speed of sound, and so its own derivative.
MF_INLINE mf_speeds mf_wave_speeds(mf_state s, mf_vector normal) {
  const mf_pack through = mf_dot(s.velocity, normal);
  return (mf_speeds){through - s.sound_speed, through, through + s.sound_speed};
}

MF_INLINE mf_speeds mf_same_speeds(mf_pack speed) {
  return (mf_speeds){speed, speed, speed};
}

// Harten's fix rounds |speed| off within a width of zero, to half that width. Without it nothing
// would determine the trace of a wave that runs along a face. The width is a multiple of this
// speed, which falls with the Mach number but does not vanish where the flow stands still.
MF_INLINE mf_pack mf_rounding(mf_state s) {
  return mf_sqrt(mf_dot(s.velocity, s.velocity) + 1e-4 * s.sound_speed * s.sound_speed);
}

MF_INLINE mf_pack mf_rounding_change(mf_state s, mf_state ds) {
  return (mf_dot(s.velocity, ds.velocity) + 1e-4 * s.sound_speed * ds.sound_speed) / mf_rounding(s);
}

// The narrow fix tells the waves that enter a boundary from those that leave. With less than the
// wide one in the numerical flux, Newton's method loses its way from a cold start.
typedef enum { MF_NARROW_FIX, MF_WIDE_FIX } mf_fix;

MF_INLINE double mf_fix_factor(mf_fix fix) {
  return fix == MF_WIDE_FIX ? 2 : 0.2;
}

MF_INLINE mf_pack mf_magnitude(mf_pack speed, mf_pack width) {
  const mf_pack ratio = speed * (1 / width);
  return mf_select(ratio * ratio < 1, 0.5 * (speed * ratio + width), mf_sign(speed) * speed);
}

MF_INLINE mf_pack mf_magnitude_change(mf_pack speed, mf_pack width, mf_pack d_speed,
                                      mf_pack d_width) {
  const mf_pack ratio = speed * (1 / width);
  return mf_select(ratio * ratio < 1, ratio * d_speed + 0.5 * (1 - ratio * ratio) * d_width,
                   mf_sign(speed) * d_speed);
}

// |A|
MF_INLINE mf_speeds mf_upwind_speeds(mf_fix fix, mf_state s, mf_vector normal) {
  const mf_speeds a = mf_wave_speeds(s, normal);
  const mf_pack width = mf_fix_factor(fix) * mf_rounding(s);
  return (mf_speeds){mf_magnitude(a.slow, width), mf_magnitude(a.carried, width),
                     mf_magnitude(a.fast, width)};
}

MF_INLINE mf_speeds mf_upwind_speeds_change(mf_fix fix, mf_state s, mf_vector normal, mf_state ds) {
  const mf_speeds a = mf_wave_speeds(s, normal), da = mf_wave_speeds(ds, normal);
  const mf_pack width = mf_fix_factor(fix) * mf_rounding(s),
                d_width = mf_fix_factor(fix) * mf_rounding_change(s, ds);
  return (mf_speeds){mf_magnitude_change(a.slow, width, da.slow, d_width),
                     mf_magnitude_change(a.carried, width, da.carried, d_width),
                     mf_magnitude_change(a.fast, width, da.fast, d_width)};
}

MF_INLINE mf_speeds mf_stabilizing_speeds(mf_stabilization kind, mf_state s, mf_vector normal) {
  const mf_speeds a = mf_wave_speeds(s, normal);
  if (kind == MF_LAX_FRIEDRICHS)
    return mf_same_speeds(mf_sign(a.carried) * a.carried + s.sound_speed);
  const mf_speeds upwind = mf_upwind_speeds(MF_WIDE_FIX, s, normal);
  if (kind == MF_HLL)
    return mf_same_speeds(0.5 * (a.fast + upwind.fast));
  return upwind;
}

MF_INLINE mf_speeds mf_stabilizing_speeds_change(mf_stabilization kind, mf_state s,
                                                 mf_vector normal, mf_state ds) {
  const mf_speeds a = mf_wave_speeds(s, normal), da = mf_wave_speeds(ds, normal);
  if (kind == MF_LAX_FRIEDRICHS)
    return mf_same_speeds(mf_sign(a.carried) * da.carried + ds.sound_speed);
  const mf_speeds upwind = mf_upwind_speeds_change(MF_WIDE_FIX, s, normal, ds);
  if (kind == MF_HLL)
    return mf_same_speeds(0.5 * (da.fast + upwind.fast));
  return upwind;
}

// The eigenvector of the sound wave that runs along the normal (sign 1) or against it (sign -1).
MF_INLINE mf_conserved mf_sound_wave(mf_state s, mf_vector normal, double sign) {
  const mf_conserved push = mf_conserved_of(mf_splat(0), normal, mf_dot(s.velocity, normal));
  return mf_add(mf_carried(s), sign * s.sound_speed, push);
}

MF_INLINE mf_conserved mf_sound_wave_change(mf_state s, mf_vector normal, double sign,
                                            mf_state ds) {
  const mf_conserved push = mf_conserved_of(mf_splat(0), normal, mf_dot(s.velocity, normal));
  mf_conserved change = mf_add(mf_carried_change(ds), sign * ds.sound_speed, push);
  change.at[MF_ENERGY] += sign * s.sound_speed * mf_dot(ds.velocity, normal);
  return change;
}

// How much of that wave x holds.
MF_INLINE mf_pack mf_sound_strength(const mf_gas *gas, mf_state s, mf_vector normal, double sign,
                                    mf_conserved x) {
  const mf_state jump = mf_state_change(gas, s, x);
  const mf_pack slowness = 1 / s.sound_speed;
  return 0.5 * slowness *
         (jump.pressure * slowness + sign * s.density * mf_dot(jump.velocity, normal));
}

// At fixed x.
MF_INLINE mf_pack mf_sound_strength_change(const mf_gas *gas, mf_state s, mf_vector normal,
                                           double sign, mf_conserved x, mf_state ds) {
  const mf_state jump = mf_state_change(gas, s, x);
  const mf_pack slowness = 1 / s.sound_speed, stiffening = ds.sound_speed * slowness;
  const mf_pack d_pressure = (1 - gas->gamma) * s.density * mf_dot(ds.velocity, jump.velocity);
  const mf_pack d_push = -jump.density * mf_dot(ds.velocity, normal);
  return 0.5 * slowness *
         ((d_pressure - 2 * stiffening * jump.pressure) * slowness +
          sign * (d_push - stiffening * s.density * mf_dot(jump.velocity, normal)));
}

// The matrix times x. Linear in x and in the speeds.
MF_INLINE mf_conserved mf_waves_apply(const mf_gas *gas, mf_state s, mf_vector normal,
                                      mf_speeds speeds, mf_conserved x) {
  mf_conserved product = mf_scale(speeds.carried, x);
#pragma GCC unroll 2
  for (int sign = -1; sign <= 1; sign += 2) {
    const mf_pack excess = (sign < 0 ? speeds.slow : speeds.fast) - speeds.carried;
    product = mf_add(product, excess * mf_sound_strength(gas, s, normal, sign, x),
                     mf_sound_wave(s, normal, sign));
  }
  return product;
}

// At fixed speeds and x: only the eigenvectors change.
MF_INLINE mf_conserved mf_waves_change(const mf_gas *gas, mf_state s, mf_vector normal,
                                       mf_speeds speeds, mf_conserved x, mf_state ds) {
  mf_conserved change = {0};
#pragma GCC unroll 2
  for (int sign = -1; sign <= 1; sign += 2) {
    const mf_pack excess = (sign < 0 ? speeds.slow : speeds.fast) - speeds.carried;
    change = mf_add(change, excess * mf_sound_strength_change(gas, s, normal, sign, x, ds),
                    mf_sound_wave(s, normal, sign));
    change = mf_add(change, excess * mf_sound_strength(gas, s, normal, sign, x),
                    mf_sound_wave_change(s, normal, sign, ds));
  }
  return change;
}

#endif
