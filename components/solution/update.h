// How large an update of the state is, by the measures that Newton's method steers by.
#ifndef MF_SOLUTION_UPDATE_H
#define MF_SOLUTION_UPDATE_H

#include "components/hdg/space.h"

// Each is the largest over all nodes and traces.
typedef struct {
  double absolute;   // of any variable, in units of space->scales
  double relative;   // of density or pressure, relative to itself, or of the Mach number
  double velocity;   // over the largest speed of the flow
  double turbulence; // of nu~, over what a linear model of its source can follow
  // Of velocity, temperature, pressure or nu~, over the largest speed or difference that the flow
  // has. What round-off explains is not counted, so this is 0 when nothing else is left.
  double motion;
} mf_update_size;

// The measure by which a steady solve sets its steps.
static inline double mf_update_largest(mf_update_size size) {
  return fmax(fmax(size.relative, size.velocity), size.turbulence);
}

// Collective.
mf_update_size mf_update_measure(const mf_space *space, const double *state, const double *update);

#endif
