// macroflow: compressible Navier-Stokes flow by the macro-element HDG method.
//
// A run is one simulation on one communicator, and a process may hold any number of them. Calls
// that take a run or a communicator are collective unless they say otherwise: every rank makes them
// with the same arguments, and gets the same result and message. Nothing here ends the process, and
// nothing is printed or written unless an argument asks for it. Use it from one thread at a time.
#ifndef MACROFLOW_H
#define MACROFLOW_H

#include <mpi.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

// The values are the exit statuses of the program.
typedef enum {
  MF_SUCCESS = 0,
  MF_ERROR_SYSTEM = 1, // no memory, a full disk
  MF_ERROR_INPUT = 2,  // the deck, the mesh or an argument is at fault
  MF_ERROR_SOLVER = 3, // the run keeps its last good state
} mf_result;

// Why a call failed, in one line or several; empty if it did not. A call may be given null.
typedef struct {
  char text[4096];
} mf_message;

// For a program that leaves MPI to the library. One that calls MPI_Init and MPI_Finalize itself
// needs neither. Destroy every run first.
mf_result mf_initialize(mf_message *message);
void mf_finalize(void);

// As in "1.2.3"; and a line for each library in use.
const char *mf_version(void);
const char *mf_version_libraries(void);

// ---- Making a run

typedef struct mf_run mf_run;

// Leave out what is not needed. The strings are copied.
typedef struct {
  const char *deck;             // a path; with `deck_text`, only a name that anchors its paths
  const char *deck_text;        // the deck itself
  const char *const *overrides; // each "KEY=VALUE", as after --set; the last is followed by null
  const char *directory;        // in place of the deck's output.directory
  bool restart;                 // go on from the checkpoint there
  bool record;                  // keep the output directory up to date, as the program does
  FILE *log;                    // where rank 0 tells of the progress
  const volatile sig_atomic_t *interrupt; // set it on any rank, and the run stops as soon as it can
  double elapsed; // seconds already spent, which count towards time.wall_limit
} mf_run_options;

// `*run` is null after a failure.
mf_result mf_run_create(MPI_Comm comm, const mf_run_options *options, mf_run **run,
                        mf_message *message);

// Finds every mistake in the deck and its mesh, and tells the log what the run would need.
mf_result mf_run_check(MPI_Comm comm, const mf_run_options *options, mf_message *message);

// Takes null too.
void mf_run_destroy(mf_run *run);

// ---- Changing it. The flow carries over, and a call that fails changes nothing.

// More overrides, ended by null. After the first step they cannot change the mesh.
mf_result mf_run_set(mf_run *run, const char *const *overrides, mf_message *message);

// Per volume, on the right-hand side.
typedef struct {
  double mass, momentum[3], energy;
} mf_source;

// Walls read the velocity, and the temperature or the heat flux, whichever the deck gives them.
// `prescribed` and `farfield` read density, velocity and pressure; an outlet the pressure; an inlet
// velocity and temperature, which with total_pressure are a unit direction and the total one. An
// inlet by mass flow reads them so too, and its mass flux from the density.
typedef struct {
  double density, velocity[3], pressure, temperature, heat_flux, total_pressure;
} mf_boundary;

// These get the deck's values at a point and may change them. They are called on any rank, for any
// point, and must not communicate. A steady run asks them only when it is set or adapts, unless
// the deck's source depends on the state. On a 2-D mesh, a vector with a part along z is refused.
typedef void mf_source_function(void *context, const double x[3], double time, mf_source *source);
typedef void mf_boundary_function(void *context, const double x[3], double time,
                                  mf_boundary *values);

// A null function takes an earlier one away. A boundary goes by its `name` in the deck, or by any
// word in its `sides`.
mf_result mf_run_set_source(mf_run *run, mf_source_function *function, void *context,
                            mf_message *message);
mf_result mf_run_set_boundary(mf_run *run, const char *name, mf_boundary_function *function,
                              void *context, mf_message *message);

// ---- Solving

// To the steady state or the end time. An interruption or the wall-time limit is no failure: the
// run is then not `done`.
mf_result mf_run_solve(mf_run *run, mf_message *message);

// One time step, or one iteration towards the steady state; nothing if the run is done.
mf_result mf_run_advance(mf_run *run, mf_message *message);

typedef struct {
  bool done;
  int64_t step;
  double time, residual;
  double mass, total_energy, kinetic_energy, dissipation_rate; // as in history.csv
  int64_t local_unknowns, trace_unknowns;
  size_t nodes; // of this rank's macro-elements; neighbours do not share any
} mf_run_status;

// Not collective.
mf_run_status mf_run_get_status(const mf_run *run);

// Solves a run for each value of one key, each from the last, and records them and sweep.csv in the
// output directory. `values` are YAML, ended by null. Points that are done there already are kept,
// whatever `restart` says. MF_ERROR_SOLVER if any has failed; the others are solved all the same.
mf_result mf_sweep_solve(MPI_Comm comm, const mf_run_options *options, const char *key,
                         const char *const *values, mf_message *message);

// ---- Results

typedef struct {
  double force[3], pressure_force[3], friction_force[3], moment[3];
  double coefficient[3], moment_coefficient[3]; // 0 without a reference
} mf_force;

// Of a force, in the axes of the deck's freestream. The pitching moment is positive nose up.
typedef struct {
  double drag, lift, side_force, pitching_moment;
} mf_coefficients;

// Through sides: mass out of the domain, and heat and the power of friction into the fluid.
typedef struct {
  double mass_flow, heat_flow, friction_power;
  double pressure, total_pressure, total_temperature; // means
} mf_side_flow;

typedef struct {
  double density, velocity[3], pressure, temperature;
} mf_probe;

// By their names in the deck's output. Not collective.
mf_result mf_run_get_force(const mf_run *run, const char *name, mf_force *force,
                           mf_message *message);
mf_result mf_run_get_coefficients(const mf_run *run, const char *name,
                                  mf_coefficients *coefficients, mf_message *message);
mf_result mf_run_get_flow(const mf_run *run, const char *name, mf_side_flow *flow,
                          mf_message *message);
mf_result mf_run_get_probe(const mf_run *run, const char *name, mf_probe *probe,
                           mf_message *message);

// Of the deck's goal. `corrected` is `value` plus `error_estimate`; those two are NaN if there is
// no estimate.
typedef struct {
  double value, error_estimate, corrected;
  bool tolerance_holds;
} mf_goal_result;

// Not collective. Both are known once the run is done. `constant` is one of goal.sensitivities.
mf_result mf_run_get_goal(const mf_run *run, mf_goal_result *goal, mf_message *message);
mf_result mf_run_get_sensitivity(const mf_run *run, const char *constant, double *derivative,
                                 mf_message *message);

// The flow at any point of the mesh.
mf_result mf_run_sample(const mf_run *run, const double x[3], mf_probe *probe, mf_message *message);

// Not collective. Fills values[status.nodes] with a nodal variable of solution.exo, other than a
// mean or the adjoint, or with the coordinate "x", "y" or "z". The array must not be null, even if
// it is empty.
mf_result mf_run_get_field(const mf_run *run, const char *name, double *values,
                           mf_message *message);

// Adds the present state to the output directory: fields, history, checkpoint and summary.
mf_result mf_run_write(mf_run *run, mf_message *message);

// ---- The program's other commands. They need no MPI, and `notes` may be null.

mf_result mf_tool_describe_mesh(const char *mesh, bool json, FILE *output, FILE *notes,
                                mf_message *message);
mf_result mf_tool_convert_mesh(const char *mesh, const char *exodus, FILE *notes,
                               mf_message *message);
mf_result mf_tool_draft_deck(const char *mesh, FILE *output, FILE *notes, mf_message *message);

// Writes report.html in an output directory.
mf_result mf_tool_write_report(const char *directory, mf_message *message);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
