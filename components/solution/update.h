// How large an update of the state is, by the measures that Newton's method steers by.
#ifndef MF_SOLUTION_UPDATE_H
#define MF_SOLUTION_UPDATE_H

#include "components/hdg/space.h"

// Each is the largest over all nodes and traces.
typedef struct {
  double absolute; // of any variable, in units of space->scales
  double relative; // of density or pressure, relative to itself, or of the Mach number
  double velocity; // over the largest speed of the flow
  // Of velocity, temperature or pressure, over the largest speed or difference that the flow has.
  // What round-off explains is not counted, so this is 0 when nothing else is left.
  double motion;
} mf_update_size;

// Collective.
mf_update_size mf_update_measure(const mf_space *space, const double *state, const double *update);

#endif
