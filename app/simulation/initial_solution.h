// The deck's initial.solution: the last fields of a run on any mesh of the same domain.
#ifndef MF_APP_INITIAL_SOLUTION_H
#define MF_APP_INITIAL_SOLUTION_H

#include "app/simulation/simulation.h"
#include "io/output/snapshot.h"

// Starts as {0}.
typedef struct {
  mf_case *flow; // null unless it is open
  mf_snapshot snapshot;
} mf_initial_solution;

// Collective; every rank reads the whole of the fields. Until it is closed, they are the case's
// initial state, and they give it its scales. A deck that names no solution is left as it is.
// The caller closes it, whatever the status.
mf_status mf_initial_solution_open(mf_initial_solution *solution, const mf_comm *comm,
                                   mf_case *flow, mf_error *error);
void mf_initial_solution_close(mf_initial_solution *solution);

// Collective. Fills a state of the simulation's space from the solution at any path.
mf_status mf_initial_solution_project(const mf_simulation *simulation, const char *path,
                                      double *state, mf_error *error);

#endif
