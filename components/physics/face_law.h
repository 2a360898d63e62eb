// What holds at points on a side of a macro-element, and the values that are found there.
#ifndef MF_PHYSICS_FACE_LAW_H
#define MF_PHYSICS_FACE_LAW_H

#include "components/physics/data.h"
#include "components/physics/shock.h"
#include "components/physics/waves.h"

typedef struct {
  const mf_gas *gas;
  mf_stabilization stabilization;
  bool shock_capturing, steady;
  mf_boundary_kind boundary;
  double speed;         // a typical one: it gives a condition on the state the units of a flux
  double dissipation;   // a further speed in the stabilization, while a steady solve starts
  double nu_tilde_tie;  // a diffusivity that acts on the jump of nu~ over `layer`
  mf_pack length;       // of the viscous stabilization
  mf_pack layer;        // the thinnest that the solution can form along the side
  mf_pack cutoff;       // of mf_low_mach_factor
  mf_pack fix_floor;    // of the entropy fix
  mf_pack energy_level; // see mf_face_point
  mf_vector normal;     // outward, of unit length
  const mf_boundary_values *values;
} mf_face_law;

// The energy of the trace and of the state is measured from the law's level, as a gauge measures
// pressure. In slow flow its differences would otherwise drown in the round-off of the whole.
typedef struct {
  mf_conserved trace, state;
  mf_tensor gradient;
} mf_face_point;

// From the gauge to the whole, and back.
MF_INLINE mf_conserved mf_face_whole(const mf_face_law *law, mf_conserved u) {
  u.at[MF_ENERGY] += law->energy_level;
  return u;
}

MF_INLINE mf_conserved mf_face_gauge(const mf_face_law *law, mf_primitive w) {
  const mf_pack internal = w.pressure / (law->gas->gamma - 1) - law->energy_level;
  w.pressure = mf_splat(0);
  mf_conserved u = mf_conserve(law->gas, w);
  u.at[MF_ENERGY] += internal;
  return u;
}

MF_INLINE mf_state mf_face_state(const mf_face_law *law, mf_conserved u) {
  return mf_state_of(law->gas, mf_face_whole(law, u));
}

#endif
