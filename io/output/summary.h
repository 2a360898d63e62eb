// How a run ended and what it found, as JSON. Null texts and empty lists are left out.
#ifndef MF_OUTPUT_SUMMARY_H
#define MF_OUTPUT_SUMMARY_H

#include "io/output/goal_summary.h"

typedef enum {
  MF_RUN_CONVERGED,
  MF_RUN_FINISHED,
  MF_RUN_STOPPED,
  MF_RUN_FAILED,
  MF_RUN_RUNNING
} mf_ending;

typedef struct {
  double total[3], pressure[3], friction[3], moment[3];
} mf_summary_load;

// Coefficients in the axes of the freestream. In 2-D there is no side force.
typedef enum {
  MF_DRAG,
  MF_LIFT,
  MF_PITCHING_MOMENT,
  MF_SIDE_FORCE,
  MF_WIND_COEFFICIENTS
} mf_wind_coefficient;

extern const char *const mf_wind_coefficient_names[MF_WIND_COEFFICIENTS];

typedef struct {
  const char *name;
  mf_summary_load force;
  bool has_reference;
  mf_summary_load coefficient; // written only with a reference
  int wind_count;              // 0 without a freestream
  double wind[MF_WIND_COEFFICIENTS];
  bool has_change; // since the last cycle of adaptation
  double force_change[3], coefficient_change[3], wind_change[MF_WIND_COEFFICIENTS];
} mf_summary_force;

typedef enum {
  MF_MASS_FLOW,
  MF_HEAT_FLOW,
  MF_FRICTION_POWER,
  MF_MEAN_PRESSURE,
  MF_TOTAL_PRESSURE,
  MF_TOTAL_TEMPERATURE,
  MF_FLOW_QUANTITIES
} mf_flow_quantity;

extern const char *const mf_flow_quantity_names[MF_FLOW_QUANTITIES];

typedef struct {
  const char *name;
  double values[MF_FLOW_QUANTITIES];
} mf_summary_flow;

typedef struct {
  const char *name;
  double density, velocity[3], pressure, temperature;
} mf_summary_probe;

// A solve between adaptations of a steady run, as it ended.
typedef struct mf_summary_cycle {
  struct mf_summary_cycle *next;
  int64_t cycle, steps, local_unknowns, trace_unknowns;
  double error_indicator;      // the largest
  mf_summary_force *forces;    // as many as in the summary
  const mf_summary_goal *goal; // or null
} mf_summary_cycle;

typedef struct {
  mf_ending status;
  const char *message; // why it failed or stopped
  const char *version, *preconditioner;
  const char *deck; // the resolved text
  double time, residual, load_imbalance;
  int64_t steps, macro_elements, local_unknowns, trace_unknowns;
  int64_t nonlinear_iterations, linear_iterations, operator_applications, jacobians;
  int64_t peak_memory_bytes; // summed over the ranks
  int second_count, error_count, force_count, flow_count, surface_count, probe_count;
  const mf_named_value *seconds; // wall time: total, local, trace and any others
  const mf_named_value *errors;
  const mf_summary_force *forces;
  const mf_summary_flow *flows;
  const char *const *surfaces; // the names of those that have a table
  const mf_summary_probe *probes;
  const mf_summary_cycle *cycles; // the first
  const mf_summary_goal *goal;    // null unless it is known
} mf_summary;

// Collective. Writes rank 0's summary, and the number of ranks; the file is replaced in one step.
mf_status mf_summary_write(const mf_comm *comm, const char *path, const mf_summary *summary,
                           mf_error *error);

#endif
