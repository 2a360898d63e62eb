// Keeps the files of the output directory in step with a simulation. All calls are collective.
#ifndef MF_APP_RECORDER_H
#define MF_APP_RECORDER_H

#include "app/output/console.h"
#include "app/simulation/restart.h"
#include "io/output/directory.h"
#include "io/output/history.h"
#include "io/output/solution.h"

typedef struct {
  // The caller sets these, and keeps the monitors measured.
  const mf_simulation *simulation;
  const mf_monitors *monitors;
  mf_directory *directory;
  mf_console *console;
  double start; // of the run, by mf_clock_seconds

  mf_history *history;   // null until it is opened
  mf_solution *solution; // null while a later file of the series has no fields
  mf_fields_written fields;
  int64_t last_row; // its step
  double saved;     // when the last checkpoint was written
  double next_progress;
  double seconds; // spent here
} mf_recorder;

// A restarted run goes on after what `resumed` counts on; a new one has null for it.
mf_status mf_recorder_open(mf_recorder *recorder, const mf_checkpoint *resumed, mf_error *error);
void mf_recorder_close(mf_recorder *recorder);

// Turns to the simulation that has taken over, whose fields go to the next file of the series. The
// old one must still exist. With a `new_deck`, the monitors may have other columns.
mf_status mf_recorder_follow(mf_recorder *recorder, const mf_simulation *simulation, bool new_deck,
                             mf_error *error);

// Writes what is due after a step.
mf_status mf_recorder_record(mf_recorder *recorder, mf_error *error);

// Writes the tables of surfaces, and the fields unless this step has them.
mf_status mf_recorder_show(mf_recorder *recorder, mf_error *error);

// Writes the last state and the summary. `message` may be null.
mf_status mf_recorder_conclude(mf_recorder *recorder, mf_ending ending, const char *message,
                               mf_error *error);

// Writes only the summary, which is progress.json as long as the run has no ending.
mf_status mf_recorder_summarize(mf_recorder *recorder, mf_ending ending, const char *message,
                                mf_error *error);

#endif
