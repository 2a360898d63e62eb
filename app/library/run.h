// What a run holds, and what the files of this folder share. All calls are collective.
#ifndef MF_APP_LIBRARY_RUN_H
#define MF_APP_LIBRARY_RUN_H

#include "app/library/callbacks.h"
#include "app/library/result.h"
#include "app/output/recorder.h"

// All that a case is made from.
typedef struct {
  mf_deck_input deck;
  mf_callbacks callbacks;
} mf_recipe;

struct mf_run {
  mf_pool pool;
  mf_comm *comm;
  mf_recipe recipe;
  const char *directory; // null for the deck's
  bool record;
  mf_alarm alarm;
  mf_console console;
  double start;     // by mf_clock_seconds
  double available; // bytes for each rank, before any were taken

  mf_case *flow;
  mf_simulation *simulation;
  mf_monitors monitors; // of the present state; their arrays belong to the case
  mf_recorder recorder;
  bool is_untouched; // the state is still what the deck's `initial` gives
  int iterations;    // of a steady run, since it was made, set or adapted
};

// Starts MPI if need be, and makes a communicator of the library's own.
mf_status mf_run_open_comm(MPI_Comm parent, mf_comm **comm, mf_error *error);

// Appends copies of overrides, which may be null or end with it.
mf_status mf_run_extend_recipe(mf_run *run, mf_recipe *recipe, const char *const *overrides,
                               mf_error *error);

// The caller destroys what these two have made, whatever the status.
mf_status mf_run_make_case(mf_run *run, const mf_recipe *recipe, mf_case **flow,
                           mf_monitors *monitors, mf_error *error);
// It starts from the deck's `initial`, unless it is given a simulation to take over `from`.
mf_status mf_run_make_simulation(mf_run *run, mf_case *flow, const mf_simulation *from,
                                 mf_simulation **simulation, mf_error *error);

// Makes a simulation the run's own, and its case too, and destroys those that they replace. The
// monitors must be those of that case. It does so even if the output cannot follow.
mf_status mf_run_adopt(mf_run *run, mf_simulation *simulation, mf_error *error);

// Adds the sensitivities to the simulation's assessment, which must have its adjoint.
mf_status mf_run_find_sensitivities(mf_run *run, mf_error *error);

// Unless it is open already, opens the output directory and sets aside what an earlier run left.
mf_status mf_run_open_output(mf_run *run, mf_error *error);

#endif
