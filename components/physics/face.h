// What happens at points on a side of a macro-element: the numerical flux out of it, and its share
// of the equation that determines the trace.
#ifndef MF_PHYSICS_FACE_H
#define MF_PHYSICS_FACE_H

#include "components/physics/waves.h"

// Beside each, the members of mf_boundary_values that it reads.
typedef enum {
  MF_INNER,           // no boundary
  MF_PRESCRIBED,      // density, velocity, pressure
  MF_ISOTHERMAL_WALL, // velocity, temperature
  MF_HEATED_WALL,     // velocity, heat_flux
  MF_SLIP,
  MF_MASS_INLET,     // density (the mass flux), temperature (total), velocity (the direction, or 0)
  MF_FARFIELD,       // density, velocity, pressure
  MF_VELOCITY_INLET, // velocity, temperature; pressure where supersonic
  MF_TOTAL_INLET,    // total_pressure, temperature (total), velocity (the unit direction), and
                     // pressure where that makes the flow supersonic
  MF_OUTLET,         // pressure; temperature where the flow comes back in
} mf_boundary_kind;

typedef struct {
  mf_pack density;
  mf_vector velocity;
  mf_pack pressure, temperature, total_pressure;
  mf_pack heat_flux; // into the fluid
} mf_boundary_values;

typedef struct {
  const mf_gas *gas;
  mf_stabilization stabilization;
  bool shock_capturing;
  mf_boundary_kind boundary;
  double length;    // of the viscous stabilization
  double layer;     // the thinnest that the solution can form along the side
  double speed;     // any typical one: it gives a condition on the state the units of a flux
  mf_vector normal; // outward, of unit length
  const mf_boundary_values *values;
} mf_face_law;

typedef struct {
  mf_conserved trace, state;
  mf_tensor gradient;
} mf_face_point;

// On an inner face the two are the same: the fluxes out of both sides sum to zero.
typedef struct {
  mf_conserved flux, condition;
} mf_face_terms;

static inline bool mf_boundary_is_open(mf_boundary_kind kind) {
  return kind >= MF_FARFIELD;
}

static inline bool mf_boundary_is_no_slip(mf_boundary_kind kind) {
  return kind == MF_ISOTHERMAL_WALL || kind == MF_HEATED_WALL;
}

mf_face_terms mf_face_evaluate(const mf_face_law *law, const mf_face_point *point);
mf_face_terms mf_face_change(const mf_face_law *law, const mf_face_point *point,
                             const mf_face_point *change);

#endif
