// A steady run's first guess, from the solutions of flows that are like it.
#ifndef MF_APP_WARM_START_H
#define MF_APP_WARM_START_H

#include "app/simulation/simulation.h"

// The output directories of converged runs. The guess is last + reach (last - before).
typedef struct {
  const char *last, *before; // `before` may be null
  double reach;
} mf_warm_start;

// Collective. Replaces the state of a simulation that has just begun from its deck, whose scales
// and tolerance stay. It sets `is_warm`, or else tells the log why the guess is of no use.
mf_status mf_warm_start_apply(mf_simulation *simulation, const mf_warm_start *start,
                              mf_error *error);

#endif
