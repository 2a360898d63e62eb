// The fields, as an Exodus II file. Whenever the process dies, the earlier steps stay readable.
#ifndef MF_OUTPUT_SOLUTION_H
#define MF_OUTPUT_SOLUTION_H

#include "io/output/types.h"

typedef struct mf_solution mf_solution;

typedef struct {
  const char *path;
  // What this points to must outlive the mf_solution.
  mf_distribution distribution;
  int variable_count;
  const char *const *variables; // nodal; NAME_x, NAME_y, NAME_z in a row make a vector, in 2-D too
  const double *indicators;     // [element], as they are at each write; null for no such variable
  const char *version;          // of the program, for the QA record
  const char *info;             // any number of lines for the info records, or null
  int64_t steps;                // mf_solution_steps at the checkpoint; 0 for a new run
} mf_solution_options;

// Collective. Goes on after options->steps steps of the file and drops the later ones, or creates
// the file. One that does not fit (other variables, m or p; too few steps) is set aside first.
mf_status mf_solution_open(const mf_solution_options *options, mf_solution **solution,
                           mf_note *note, mf_error *error);

// Collective. Adds a time step. The source gives values[variable][node], with the nodes of order
// m p as mf_lattice_nodes lists them. After a failure the file holds the earlier steps.
mf_status mf_solution_write(mf_solution *solution, double time, mf_element_source source,
                            mf_error *error);

// The steps that the run has written, before restarts too. The same on every rank.
int64_t mf_solution_steps(const mf_solution *solution);

// Whether the file itself has no step, as after a restart that had to begin a new one.
bool mf_solution_is_empty(const mf_solution *solution);

// Collective. Returns once the steps are on disk: call it before a checkpoint that counts them.
mf_status mf_solution_sync(mf_solution *solution, mf_error *error);

void mf_solution_destroy(mf_solution *solution);

#endif
