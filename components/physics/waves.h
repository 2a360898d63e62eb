// The matrices of waves along a unit normal n: A, the Jacobian of F.n, and the stabilizations S.
//
// In the variables dp / (rho c), dv.n, the tangential velocity and the entropy, all have the form
//
//   [ pressure  cross                    ]
//   [ cross     normal                   ]
//   [                   carried          ]
//   [                            carried ]
//
//   In A:    pressure = normal = carried = v.n,  cross = c.
//   In |A|:  pressure = normal = (|v.n + c| + |v.n - c|) / 2,  carried = |v.n|,
//            cross = (|v.n + c| - |v.n - c|) / 2.
//
// So four speeds define one, and it is applied without being formed. |A| is the upwinding of Roe
// (J. Comput. Phys. 43, 1981).
#ifndef MF_PHYSICS_WAVES_H
#define MF_PHYSICS_WAVES_H

#include "components/physics/flux.h"

typedef struct {
  mf_pack carried, pressure, normal, cross;
} mf_speeds;

// Linear in the state's velocity and speed of sound, and so its own derivative.
MF_INLINE mf_speeds mf_wave_speeds(mf_state s, mf_vector normal) {
  const mf_pack through = mf_dot(s.velocity, normal);
  return (mf_speeds){through, through, through, s.sound_speed};
}

// That speed times the identity.
MF_INLINE mf_speeds mf_same_speeds(mf_pack speed) {
  return (mf_speeds){speed, speed, speed, mf_splat(0)};
}

// a + factor b
MF_INLINE mf_speeds mf_speeds_add(mf_speeds a, double factor, mf_speeds b) {
  return (mf_speeds){a.carried + factor * b.carried, a.pressure + factor * b.pressure,
                     a.normal + factor * b.normal, a.cross + factor * b.cross};
}

// The speed of the flow, kept from vanishing where the flow stands still.
MF_INLINE mf_pack mf_floored_speed(mf_state s, mf_pack floor) {
  return mf_sqrt(mf_dot(s.velocity, s.velocity) + floor * floor);
}

MF_INLINE mf_pack mf_floored_speed_change(mf_state s, mf_pack floor, mf_state ds) {
  return mf_dot(s.velocity, ds.velocity) / mf_floored_speed(s, floor);
}

// Harten's entropy fix (J. Comput. Phys. 49, 1983) rounds |speed| off within a width of zero, to
// half that width. Without it nothing would determine the trace of a wave that runs along a face.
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

// The width of the fix is `factor` times the floored speed, so it falls with the Mach number.
typedef struct {
  double factor;
  mf_pack floor;
} mf_entropy_fix;

// The narrow fix tells the waves that enter a boundary from those that leave. With less than the
// wide one in the numerical flux, Newton's method loses its way from a cold start.
static const double mf_narrow_fix = 0.2, mf_wide_fix = 2;

// Linear, and so its own derivative.
MF_INLINE mf_speeds mf_speeds_of_families(mf_pack slow, mf_pack carried, mf_pack fast) {
  return (mf_speeds){carried, 0.5 * (fast + slow), 0.5 * (fast + slow), 0.5 * (fast - slow)};
}

// |A|
MF_INLINE mf_speeds mf_upwind_speeds(mf_entropy_fix fix, mf_state s, mf_vector normal) {
  const mf_pack v = mf_dot(s.velocity, normal), c = s.sound_speed;
  const mf_pack width = fix.factor * mf_floored_speed(s, fix.floor);
  return mf_speeds_of_families(mf_magnitude(v - c, width), mf_magnitude(v, width),
                               mf_magnitude(v + c, width));
}

MF_INLINE mf_speeds mf_upwind_speeds_change(mf_entropy_fix fix, mf_state s, mf_vector normal,
                                            mf_state ds) {
  const mf_pack v = mf_dot(s.velocity, normal), c = s.sound_speed;
  const mf_pack dv = mf_dot(ds.velocity, normal), dc = ds.sound_speed;
  const mf_pack width = fix.factor * mf_floored_speed(s, fix.floor);
  const mf_pack d_width = fix.factor * mf_floored_speed_change(s, fix.floor, ds);
  return mf_speeds_of_families(mf_magnitude_change(v - c, width, dv - dc, d_width),
                               mf_magnitude_change(v, width, dv, d_width),
                               mf_magnitude_change(v + c, width, dv + dc, d_width));
}

// In slow flow |A| turns a jump of normal velocity into a pressure rho c dv, which swamps the
// flow's own rho v^2, and it hardly acts on jumps of pressure (Guillard and Viozat, Comput. Fluids
// 28, 1999). So `normal` is multiplied by this factor z, and `pressure` divided by it. With
// z = M (2 - M) below M = 1, both then act at the speed of the flow, and the discrete equations
// have a limit as the Mach number falls. M is the Mach number of the speed floored at `cutoff`,
// times this gain: so from Mach 0.2 on, where it needs no help, the flux is Roe's own.
static const double mf_low_mach_gain = 5;

MF_INLINE mf_pack mf_low_mach_factor(mf_state s, mf_pack cutoff) {
  const mf_pack mach = mf_low_mach_gain * mf_floored_speed(s, cutoff) / s.sound_speed;
  return mf_select(mach < 1, mach * (2 - mach), mf_splat(1));
}

MF_INLINE mf_pack mf_low_mach_factor_change(mf_state s, mf_pack cutoff, mf_state ds) {
  const mf_pack mach = mf_low_mach_gain * mf_floored_speed(s, cutoff) / s.sound_speed;
  return mf_keep(mach < 1, 2 * (1 - mach) / s.sound_speed *
                               (mf_low_mach_gain * mf_floored_speed_change(s, cutoff, ds) -
                                mach * ds.sound_speed));
}

MF_INLINE mf_speeds mf_low_mach_speeds(mf_speeds speeds, mf_pack z) {
  return (mf_speeds){speeds.carried, speeds.pressure / z, speeds.normal * z, speeds.cross};
}

MF_INLINE mf_speeds mf_low_mach_speeds_change(mf_speeds speeds, mf_pack z, mf_speeds change,
                                              mf_pack dz) {
  return (mf_speeds){change.carried, (change.pressure - speeds.pressure * dz / z) / z,
                     change.normal * z + speeds.normal * dz, change.cross};
}

// The conserved variables of a push along the normal, per unit of momentum.
MF_INLINE mf_conserved mf_push(mf_state s, mf_vector normal) {
  return mf_conserved_of(mf_splat(0), normal, mf_dot(s.velocity, normal));
}

// The sound in a change x of the conserved variables: dp / c^2 and rho dv.n / c, both densities.
typedef struct {
  mf_pack compression, push;
} mf_sound;

MF_INLINE mf_sound mf_sound_in(const mf_gas *gas, mf_state s, mf_vector normal, mf_conserved x) {
  const mf_state jump = mf_state_change(gas, s, x);
  const mf_pack slowness = 1 / s.sound_speed;
  return (mf_sound){jump.pressure * slowness * slowness,
                    s.density * mf_dot(jump.velocity, normal) * slowness};
}

// At fixed x.
MF_INLINE mf_sound mf_sound_in_change(const mf_gas *gas, mf_state s, mf_vector normal,
                                      mf_conserved x, mf_state ds) {
  const mf_state jump = mf_state_change(gas, s, x);
  const mf_sound sound = mf_sound_in(gas, s, normal, x);
  const mf_pack slowness = 1 / s.sound_speed;
  const mf_pack d_pressure = (1 - gas->gamma) * s.density * mf_dot(ds.velocity, jump.velocity);
  const mf_pack d_push = -jump.density * mf_dot(ds.velocity, normal);
  return (mf_sound){(d_pressure * slowness - 2 * ds.sound_speed * sound.compression) * slowness,
                    (d_push - ds.sound_speed * sound.push) * slowness};
}

// What the upper block of the matrix does to sound, beyond carrying it like the rest.
MF_INLINE mf_sound mf_sound_excess(mf_speeds speeds, mf_sound sound) {
  return (mf_sound){
      (speeds.pressure - speeds.carried) * sound.compression + speeds.cross * sound.push,
      (speeds.normal - speeds.carried) * sound.push + speeds.cross * sound.compression};
}

// The conserved variables of that sound, added to `sum`.
MF_INLINE mf_conserved mf_sound_add(mf_conserved sum, mf_state s, mf_vector normal,
                                    mf_sound sound) {
  return mf_add(mf_add(sum, sound.compression, mf_carried(s)), sound.push * s.sound_speed,
                mf_push(s, normal));
}

// The matrix times x. Linear in x and in the speeds.
MF_INLINE mf_conserved mf_waves_apply(const mf_gas *gas, mf_state s, mf_vector normal,
                                      mf_speeds speeds, mf_conserved x) {
  return mf_sound_add(mf_scale(speeds.carried, x), s, normal,
                      mf_sound_excess(speeds, mf_sound_in(gas, s, normal, x)));
}

// At fixed speeds and x: only the variables change in which the matrix has its form.
MF_INLINE mf_conserved mf_waves_change(const mf_gas *gas, mf_state s, mf_vector normal,
                                       mf_speeds speeds, mf_conserved x, mf_state ds) {
  const mf_sound excess = mf_sound_excess(speeds, mf_sound_in(gas, s, normal, x));
  mf_conserved change = mf_scale(excess.compression, mf_carried_change(ds));
  change = mf_add(change, excess.push * ds.sound_speed, mf_push(s, normal));
  change.at[MF_ENERGY] += excess.push * s.sound_speed * mf_dot(ds.velocity, normal);
  return mf_sound_add(change, s, normal,
                      mf_sound_excess(speeds, mf_sound_in_change(gas, s, normal, x, ds)));
}

#endif
