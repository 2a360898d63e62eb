// How finely the nodes lie, as the two stabilizations inside a macro-element need to know it.
#ifndef MF_PHYSICS_RESOLUTION_H
#define MF_PHYSICS_RESOLUTION_H

#include <stdbool.h>

// The resolution of a macro-element. No time step enters, so that neither a steady answer nor the
// order in time depends on one.
typedef struct {
  double metric[3][3]; // 4/h^2 along each direction, for nodes a distance h apart
  double acoustic;     // its mean over directions
  double diffusive;    // times the kinematic viscosity, the rate of diffusion between nodes
} mf_supg_scales;

// The resolution of a sub-element.
typedef struct {
  double spacings[3][3]; // n . spacings n is the distance between nodes along a unit vector n
  double spacing;        // its mean over directions
  int degree;
  bool steady;
} mf_shock_scales;

#endif
