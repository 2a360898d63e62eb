#include "app/fields.h"

#include <string.h>

static const char *const quantity_names[MF_QUANTITIES] = {
    "density",     "velocity_x",   "velocity_y",   "velocity_z",   "pressure",
    "temperature", "mach",         "vorticity_x",  "vorticity_y",  "vorticity_z",
    "q_criterion", "wall_shear_x", "wall_shear_y", "wall_shear_z", "wall_heat_flux"};

static const char *const mean_names[MF_PRIMITIVE_QUANTITIES] = {
    "mean_density",    "mean_velocity_x", "mean_velocity_y",
    "mean_velocity_z", "mean_pressure",   "mean_temperature"};

// Those of walls are left out where there is none.
static int count_quantities(const mf_case *flow) {
  for (int i = 0; i < flow->deck->boundaries.count; i++)
    if (mf_boundary_is_no_slip(flow->problem.conditions[i]))
      return MF_QUANTITIES;
  return MF_VOLUME_QUANTITIES;
}

mf_status mf_fields_open(const mf_simulation *simulation, const char *path, int64_t steps,
                         mf_solution **solution, mf_error *error) {
  const mf_layout *layout = &simulation->space->layout;
  const int count = count_quantities(simulation->flow);
  const char *names[MF_QUANTITIES + MF_PRIMITIVE_QUANTITIES];
  memcpy(names, quantity_names, sizeof quantity_names);
  memcpy(names + count, mean_names, sizeof mean_names);
  const mf_solution_options options = {
      .path = path,
      .distribution = {simulation->comm, layout->mesh, layout->owners, layout->subdivisions,
                       layout->degree},
      .variable_count = count + (simulation->average.means ? MF_PRIMITIVE_QUANTITIES : 0),
      .variables = names,
      .version = MF_VERSION,
      .info = simulation->flow->deck->resolved,
      .steps = steps};
  mf_note note = {""};
  MF_TRY(mf_solution_open(&options, solution, &note, error));
  if (note.text[0])
    mf_log_line(simulation->setting.log, "%s", note.text);
  return MF_OK;
}

// Until averaging begins, the means are the values of the moment.
static void get_values(void *context, mf_global element, double *values) {
  const mf_simulation *simulation = *(const mf_simulation **)context;
  const mf_space *space = simulation->space;
  const mf_macro *macro = &space->macros[space->macro_of[element]];
  const mf_average *average = &simulation->average;
  const size_t nodes = macro->reference->node_count;
  const size_t count = count_quantities(simulation->flow) * nodes;
  double all[MF_QUANTITIES * MF_MAX_NODES];
  mf_quantities_at_nodes(space, macro, simulation->state, all);
  memcpy(values, all, count * sizeof *values);
  if (average->means)
    memcpy(values + count, average->duration > 0 ? average->means + mf_average_offset(macro) : all,
           MF_PRIMITIVE_QUANTITIES * nodes * sizeof *values);
}

mf_status mf_fields_write(const mf_simulation *simulation, mf_solution *solution, mf_error *error) {
  const double time = simulation->dirk ? simulation->dirk->time : (double)simulation->step;
  return mf_solution_write(solution, time, (mf_element_source){&simulation, get_values}, error);
}
