// Keeps the files of the output directory in step with a simulation. All calls are collective.
#ifndef MF_APP_RECORDER_H
#define MF_APP_RECORDER_H

#include "app/console.h"
#include "app/restart.h"
#include "io/output/directory.h"
#include "io/output/history.h"
#include "io/output/solution.h"

typedef struct {
  mf_pool pool;
  const mf_simulation *simulation;
  const mf_directory *directory;
  mf_console *console;
  mf_monitors monitors;
  mf_history *history;
  mf_solution *solution;
  double start;       // of the process, by mf_clock_seconds
  double saved;       // when the last checkpoint was written
  double seconds;     // spent here
  int64_t last_shown; // the last step whose fields were written, or -1
} mf_recorder;

// The caller has set the simulation, the directory, the console and the start. A restarted run
// goes on after what `resumed` counts on; a new one has null for it.
mf_status mf_recorder_open(mf_recorder *recorder, const mf_checkpoint *resumed, mf_error *error);
void mf_recorder_close(mf_recorder *recorder);

// After each step.
mf_status mf_recorder_record(mf_recorder *recorder, mf_error *error);

// Writes the last state and the summary. `message` may be null.
mf_status mf_recorder_conclude(mf_recorder *recorder, mf_run_status ending, const char *message,
                               mf_error *error);

// Writes only the summary.
mf_status mf_recorder_summarize(mf_recorder *recorder, mf_run_status ending, const char *message,
                                mf_error *error);

#endif
