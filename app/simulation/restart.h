// A simulation to and from a checkpoint. docs/output.md says what that holds. Collective.
#ifndef MF_APP_RESTART_H
#define MF_APP_RESTART_H

#include "app/simulation/simulation.h"
#include "io/output/checkpoint.h"

// The fields that a run has written up to some moment.
typedef struct {
  int series;          // the number of the file that takes the next, from 1
  int64_t count;       // in that file
  int64_t last_step;   // -1 if there are none
  bool show_viscosity; // that file has the artificial viscosity
} mf_fields_written;

mf_status mf_restart_save(const mf_simulation *simulation, const char *path,
                          mf_fields_written fields, mf_error *error);

// Opens the checkpoint at `path`, or in that directory, and gives the case its scales. A case that
// adapts takes its subdivisions too.
mf_status mf_restart_open(mf_case *flow, const char *path, mf_checkpoint **checkpoint,
                          mf_error *error);

// Fills the state, by projection if m or p differ, and begins the simulation at the checkpoint's
// time. To `resume` is to take over the step count, the step size and the means as well.
mf_status mf_restart_load(mf_simulation *simulation, mf_checkpoint *checkpoint, bool resume,
                          mf_error *error);

// Fills a state of the simulation's space from the checkpoint at `path`, or in that directory.
mf_status mf_restart_read_state(const mf_simulation *simulation, const char *path, double *state,
                                mf_error *error);

// What an output directory holds of a run with this mesh and mf_deck_results_checksum.
typedef enum { MF_SAVED_NOTHING, MF_SAVED_UNFINISHED, MF_SAVED_DONE } mf_saved_run;
mf_saved_run mf_restart_find(const mf_comm *comm, const char *directory, uint64_t fingerprint,
                             uint32_t checksum);

// These three are not collective.
mf_fields_written mf_restart_fields(const mf_checkpoint *checkpoint);
double mf_restart_time(const mf_checkpoint *checkpoint);
bool mf_restart_is_steady(const mf_checkpoint *checkpoint);

#endif
