// A simulation goes on from where another has stopped: one in a checkpoint, on another mesh of
// sub-elements, or with another deck. Collective.
#ifndef MF_APP_HANDOVER_H
#define MF_APP_HANDOVER_H

#include "app/simulation/records.h"

// What is not in the records.
typedef struct {
  int64_t step, adapted_step;
  int cycle;
  double time, residual, first_residual;
  double courant, last_motion;  // in a steady run; the second is 1 until it converges
  double next_step, step_error; // in an unsteady one
  double average_from, average_duration;
  bool shock_capturing;
  uint32_t equations; // their checksum
} mf_progress;

// Not collective.
mf_progress mf_progress_of(const mf_simulation *simulation);

// Fills the state of a new simulation and begins it. Unless it is to `resume`, only the time is
// taken from `progress`, and it counts its own steps.
mf_status mf_handover_from_records(mf_simulation *simulation, const mf_records *records,
                                   const mf_progress *progress, bool resume, mf_error *error);

// The same from a live simulation, which stays as it is. It resumes unless only one is steady.
mf_status mf_handover(mf_simulation *simulation, const mf_simulation *from, mf_error *error);

#endif
