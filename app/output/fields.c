#include "app/output/fields.h"

#include "components/models/kernels.h"
#include <string.h>

const char *const mf_quantity_names[MF_QUANTITIES] = {
    "density",        "velocity_x",   "velocity_y",   "velocity_z",
    "pressure",       "temperature",  "mach",         "vorticity_x",
    "vorticity_y",    "vorticity_z",  "q_criterion",  "artificial_viscosity",
    "wall_shear_x",   "wall_shear_y", "wall_shear_z", "wall_heat_flux",
    "eddy_viscosity", "nu_tilde",     "wall_distance"};

static const char *const mean_names[MF_PRIMITIVE_QUANTITIES] = {
    "mean_density",    "mean_velocity_x", "mean_velocity_y",
    "mean_velocity_z", "mean_pressure",   "mean_temperature"};

// Those of shock capturing, walls and turbulence are left out where there is none.
static bool is_shown(const mf_field_list *list, int quantity) {
  const mf_case *flow = list->simulation->flow;
  if (quantity == MF_SHOW_ARTIFICIAL_VISCOSITY)
    return list->has_viscosity;
  if (quantity >= MF_SHOW_EDDY_VISCOSITY)
    return mf_gas_is_turbulent(&flow->problem.gas);
  bool shown = quantity < MF_VOLUME_QUANTITIES;
  for (int i = 0; i < flow->deck->boundaries.count; i++)
    shown = shown || mf_boundary_is_no_slip(flow->problem.conditions[i]);
  return shown;
}

static const char *const adjoint_names[MF_MAX_VARIABLES] = {
    "adjoint_mass",       "adjoint_momentum_x", "adjoint_momentum_y",
    "adjoint_momentum_z", "adjoint_energy",     "adjoint_nu_tilde"};

// As a vector, momentum has three components in 2-D too.
static int count_adjoints(const mf_simulation *simulation) {
  if (!mf_case_has_goal(simulation->flow))
    return 0;
  return MF_DENSITY_NU_TILDE + mf_gas_is_turbulent(&simulation->flow->problem.gas);
}

// With the sign of the goal's change for a source, which a residual subtracts.
static double *get_adjoints(const mf_simulation *simulation, const mf_macro *macro,
                            double *values) {
  const int nodes = macro->reference->node_count;
  for (int variable = 0; variable < count_adjoints(simulation); variable++) {
    const int v = mf_model_find(&simulation->space->layout.model, variable);
    for (int i = 0; i < nodes; i++)
      *values++ = v < 0 ? 0 : -simulation->assessment.adjoint.values[macro->offset + v * nodes + i];
  }
  return values;
}

mf_status mf_fields_open(const mf_field_list *list, const char *path, int64_t steps,
                         mf_solution **solution, mf_error *error) {
  const mf_simulation *simulation = list->simulation;
  const mf_layout *layout = &simulation->space->layout;
  const char *names[MF_QUANTITIES + MF_MAX_VARIABLES + MF_PRIMITIVE_QUANTITIES];
  int count = 0;
  for (int quantity = 0; quantity < MF_QUANTITIES; quantity++)
    if (is_shown(list, quantity))
      names[count++] = mf_quantity_names[quantity];
  for (int variable = 0; variable < count_adjoints(simulation); variable++)
    names[count++] = adjoint_names[variable];
  memcpy(names + count, mean_names, sizeof mean_names);
  const mf_solution_options options = {
      .path = path,
      .distribution = {layout->part, layout->subdivisions, layout->degree},
      .variable_count = count + (simulation->average.means ? MF_PRIMITIVE_QUANTITIES : 0),
      .variables = names,
      .indicators = simulation->errors,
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
  const mf_field_list *list = *(const mf_field_list **)context;
  const mf_simulation *simulation = list->simulation;
  const mf_space *space = simulation->space;
  const mf_macro *macro = &space->macros[space->macro_of[element]];
  const mf_average *average = &simulation->average;
  const size_t nodes = macro->reference->node_count;
  double all[MF_QUANTITIES * MF_MAX_NODES];
  space->kernels->quantities_at_nodes(space, macro, simulation->state, all);
  for (int quantity = 0; quantity < MF_QUANTITIES; quantity++)
    if (is_shown(list, quantity)) {
      memcpy(values, all + quantity * nodes, nodes * sizeof *values);
      values += nodes;
    }
  values = get_adjoints(simulation, macro, values);
  if (average->means)
    memcpy(values, average->duration > 0 ? average->means + mf_average_offset(macro) : all,
           MF_PRIMITIVE_QUANTITIES * nodes * sizeof *values);
}

mf_status mf_fields_write(const mf_field_list *list, mf_solution *solution, mf_error *error) {
  const mf_simulation *simulation = list->simulation;
  const double time = simulation->dirk ? simulation->dirk->time : (double)simulation->step;
  if (simulation->errors)
    MF_TRY(mf_simulation_estimate(simulation, error));
  return mf_solution_write(solution, time, (mf_element_source){&list, get_values}, error);
}
