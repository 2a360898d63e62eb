// The numbers that a run is followed by: integrals, forces, flows and probes.
#ifndef MF_APP_MONITORS_H
#define MF_APP_MONITORS_H

#include "app/simulation/simulation.h"
#include "io/output/summary.h"

typedef struct {
  mf_integrals integrals;
  int force_count, flow_count, probe_count;
  mf_summary_force *forces;
  mf_summary_flow *flows;
  mf_summary_probe *probes;
  double force_changes[2]; // the most of any, relative to its size: last, and the time before
  const char **surfaces;   // the names of the deck's
  // The same as a row of the history, after its step.
  int column_count;
  const char **columns;
  double *row;
  double *samples;                       // [probe][quantity]
  mf_summary_cycle *cycles, *last_cycle; // those of a steady run that have ended
} mf_monitors;

// With the columns named. The caller looks at pool->failed.
mf_monitors mf_monitors_create(mf_pool *pool, const mf_case *flow);

// Collective.
void mf_monitors_measure(mf_monitors *monitors, const mf_simulation *simulation);

// Collective. Fills values[place][primitive quantity] on every rank.
void mf_monitors_sample(const mf_simulation *simulation, int count, const mf_probe_place *places,
                        double *values);

// Collective. Adds a cycle with what was last measured, and finds how the forces have changed.
mf_status mf_monitors_end_cycle(mf_monitors *monitors, const mf_simulation *simulation,
                                mf_error *error);

#endif
