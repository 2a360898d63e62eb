// What a user chooses and gives: the numerical flux, boundary conditions and sources.
#ifndef MF_PHYSICS_DATA_H
#define MF_PHYSICS_DATA_H

#include "components/physics/gas.h"

typedef enum { MF_LAX_FRIEDRICHS, MF_ROE, MF_HLL } mf_stabilization;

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

static inline bool mf_boundary_is_open(mf_boundary_kind kind) {
  return kind >= MF_FARFIELD;
}

static inline bool mf_boundary_is_no_slip(mf_boundary_kind kind) {
  return kind == MF_ISOTHERMAL_WALL || kind == MF_HEATED_WALL;
}

typedef struct {
  mf_pack density;
  mf_vector velocity;
  mf_pack pressure, temperature, total_pressure;
  mf_pack heat_flux; // into the fluid
  mf_pack nu_tilde;  // of what comes in
} mf_boundary_values;

typedef struct {
  mf_values rates;               // per volume and time
  mf_vector force, acceleration; // per volume and per mass; each does work
} mf_source_values;

#endif
