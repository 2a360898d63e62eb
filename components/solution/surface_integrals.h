// What passes through a surface. It comes from the numerical flux, so mass, momentum and energy
// balance as closely as the equations are solved. All calls are collective.
#ifndef MF_SOLUTION_SURFACE_INTEGRALS_H
#define MF_SOLUTION_SURFACE_INTEGRALS_H

#include "components/hdg/space.h"
#include "components/mesh/surface.h"

// What the fluid exerts. Momentum that it carries through is no part of that.
typedef struct {
  double pressure[3], friction[3], moment[3];
} mf_load;

// What a load is measured from.
typedef struct {
  const double *centre;
  double pressure;
} mf_load_origin;

mf_load mf_state_load_on(const mf_space *space, const double *state, const mf_surface *surface,
                         mf_load_origin origin);

typedef struct {
  double mass;       // out of the sides' elements
  double heat, work; // into them
  double pressure;   // the mean over the area
  // Means over the mass flow, or over the area if there is next to none.
  double total_pressure, total_temperature;
} mf_throughflow;

mf_throughflow mf_state_flow_through(const mf_space *space, const double *state,
                                     const mf_surface *surface);

#endif
