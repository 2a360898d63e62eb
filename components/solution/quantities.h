// What users look at, derived from a state at the nodes of a macro-element or at any point.
#ifndef MF_SOLUTION_QUANTITIES_H
#define MF_SOLUTION_QUANTITIES_H

#include "components/hdg/space.h"

enum {
  MF_SHOW_DENSITY = 0,
  MF_SHOW_VELOCITY = 1,
  MF_SHOW_PRESSURE = 4,
  MF_SHOW_TEMPERATURE,
  MF_PRIMITIVE_QUANTITIES,
  MF_SHOW_MACH = MF_PRIMITIVE_QUANTITIES,
  MF_SHOW_VORTICITY,
  MF_SHOW_Q_CRITERION = MF_SHOW_VORTICITY + 3,
  MF_VOLUME_QUANTITIES,
  MF_SHOW_ARTIFICIAL_VISCOSITY = MF_VOLUME_QUANTITIES,
  // These are zero away from walls.
  MF_SHOW_WALL_SHEAR,                              // on the wall
  MF_SHOW_WALL_HEAT_FLUX = MF_SHOW_WALL_SHEAR + 3, // into the fluid
  // These are zero without a turbulence model.
  MF_SHOW_EDDY_VISCOSITY,
  MF_SHOW_NU_TILDE,
  MF_SHOW_WALL_DISTANCE,
  MF_QUANTITIES,
};

// Fills values[quantity][node].
void mf_quantities_at_nodes(const mf_space *space, const mf_macro *macro, const double *state,
                            double *values);

// The same, of only the primitive quantities.
void mf_quantities_primitive(const mf_macro *macro, const double *state, double *values);

void mf_quantities_at_point(const mf_macro *macro, const double *state, const double point[4],
                            double values[MF_PRIMITIVE_QUANTITIES]);

#endif
