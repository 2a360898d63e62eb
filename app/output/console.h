// What the user sees while a run goes on: plain lines in a log, and on a terminal a progress bar
// that is redrawn below them.
#ifndef MF_APP_CONSOLE_H
#define MF_APP_CONSOLE_H

#include <stdio.h>

#include "app/output/monitors.h"

typedef struct {
  FILE *stream; // null on ranks that are silent
  bool is_terminal, bar_is_shown;
  // Where progress is measured from.
  double clock, time;
  long iterations;
} mf_console;

mf_console mf_console_create(FILE *stream);
mf_log mf_console_log(mf_console *console);

// Takes the bar away, if there is one.
void mf_console_clear(mf_console *console);

// Collective.
void mf_console_describe(mf_console *console, const mf_case *flow, const mf_memory_plan *plan,
                         int ranks);

// Before the first step, and then after each.
void mf_console_begin(mf_console *console, const mf_simulation *simulation);
void mf_console_progress(mf_console *console, const mf_simulation *simulation,
                         const mf_monitors *monitors);

// The first is collective, and breaks no progress bar. The second tells of the last cycle to end.
void mf_console_adapted(mf_console *console, const mf_simulation *simulation);
void mf_console_cycle(mf_console *console, const mf_monitors *monitors);

void mf_console_conclude(mf_console *console, const mf_summary *summary, const char *directory,
                         bool is_series);

#endif
