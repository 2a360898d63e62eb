// The commands `run` and `check`. Both are collective.
#ifndef MF_APP_RUN_H
#define MF_APP_RUN_H

#include "app/console.h"

typedef struct {
  mf_deck_input deck;
  const char *directory; // null for the deck's
  bool restart;
  mf_console *console;
  mf_interrupt interrupt;
  double start; // of the process, by mf_clock_seconds
} mf_run_options;

mf_status mf_run(const mf_comm *comm, const mf_run_options *options, mf_error *error);

// Stops short of allocating the solver, and writes nothing.
mf_status mf_check(const mf_comm *comm, const mf_run_options *options, mf_error *error);

#endif
