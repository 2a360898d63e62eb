// A steady run's first guess, from the solutions of flows that are like it.
#ifndef MF_APP_WARM_START_H
#define MF_APP_WARM_START_H

#include "app/simulation/simulation.h"

enum { MF_WARM_START_POINTS = 4 }; // so that the guess is at most cubic

// Runs that have converged, the latest first, and the number that they differ in.
typedef struct {
  int count;
  const char *directories[MF_WARM_START_POINTS];
  double numbers[MF_WARM_START_POINTS]; // NaN for a value that is no number
} mf_warm_start;

void mf_warm_start_add(mf_warm_start *start, const char *directory, double number);

// Collective. Replaces the state of a simulation that has just begun from its deck by the guess for
// its number. Its scales and tolerance stay. It sets `is_warm`, or else tells the log why the guess
// is of no use.
mf_status mf_warm_start_apply(mf_simulation *simulation, const mf_warm_start *start, double number,
                              mf_error *error);

#endif
