// A case on its ranks, with its state and the solvers that advance it. All calls are collective.
#ifndef MF_APP_SIMULATION_H
#define MF_APP_SIMULATION_H

#include "app/case/memory_plan.h"
#include "components/adaptation/adjoint.h"
#include "components/adaptation/indicator.h"
#include "components/solution/average.h"
#include "components/stepping/dirk.h"
#include "components/stepping/steady.h"
#include "io/output/goal_summary.h"

// Of the goal, once the flow has converged: see assessment.h.
typedef struct {
  bool is_known;
  mf_summary_goal goal;
  mf_adjoint adjoint;
  double *shares;    // [element]: of the error
  int *subdivisions; // [element]: of the next cycle, if there is one
  int degree;        // likewise
} mf_assessment;

typedef struct {
  mf_pool pool;
  const mf_comm *comm;
  mf_case *flow;
  mf_memory_plan plan;
  mf_linear_setting setting;
  mf_effort effort;
  mf_part *part; // that of its space; null on one rank, where the case's serves
  mf_unknowns unknowns;
  double load_imbalance;

  mf_space *space;
  double *state;
  mf_shock_switch shocks;
  mf_newton *newton;
  mf_steady steady;
  mf_dirk *dirk; // null in a steady run
  mf_average average;

  int64_t step;
  double first_residual; // of a steady run: what its tolerance is relative to
  bool is_warm;          // it began from the solution of a like flow

  // If the case adapts.
  int cycle;                // how often it has
  int64_t adapted_step;     // after which it last did
  mf_indicator *indicators; // [element], as of the last mf_simulation_estimate
  double *errors;           // [element]: that member of each; with a goal, the size of its share

  mf_assessment assessment;
} mf_simulation;

typedef struct {
  mf_memory_plan plan;
  mf_log log;
  mf_interrupt interrupt;
  mf_layout layout; // on any part of the case's mesh; it need not outlive the call
} mf_simulation_options;

// Partitions the mesh and allocates the state, which the caller then fills. The case must have its
// scales, and outlive the simulation.
mf_status mf_simulation_create(const mf_comm *comm, mf_case *flow, mf_simulation_options options,
                               mf_simulation **simulation, mf_error *error);
void mf_simulation_destroy(mf_simulation *simulation);

// Fills the state from the deck's expressions.
mf_status mf_simulation_project_initial(mf_simulation *simulation, mf_error *error);

// Sets the solvers up for the state, at a time.
mf_status mf_simulation_begin(mf_simulation *simulation, double time, mf_error *error);

// One time step, or one iteration towards the steady state.
mf_status mf_simulation_advance(mf_simulation *simulation, mf_error *error);

// Measures the error indicator. The case must adapt, or have a goal, whose shares stand for it.
mf_status mf_simulation_estimate(const mf_simulation *simulation, mf_error *error);

// Collective. Frees the Jacobian and the preconditioner. A further step makes them anew.
void mf_simulation_release_factors(mf_simulation *simulation);

// These three are not collective. A steady run is done when its last cycle has converged,
// and any goal is assessed.
bool mf_simulation_is_done(const mf_simulation *simulation);
double mf_simulation_time(const mf_simulation *simulation);
// Relative to the first: of the run if it is steady, else of the last stage.
double mf_simulation_residual(const mf_simulation *simulation);

#endif
