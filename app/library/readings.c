// Reading a run's present state.
#include <string.h>

#include "app/library/run.h"
#include "app/output/fields.h"
#include "components/models/kernels.h"

mf_run_status mf_run_get_status(const mf_run *run) {
  if (!run)
    return (mf_run_status){0};
  const mf_simulation *simulation = run->simulation;
  const mf_integrals *integrals = &run->monitors.integrals;
  const mf_unknowns unknowns = simulation->unknowns;
  return (mf_run_status){.done = mf_simulation_is_done(simulation),
                         .step = simulation->step,
                         .time = mf_simulation_time(simulation),
                         .residual = mf_simulation_residual(simulation),
                         .mass = integrals->mass,
                         .total_energy = integrals->total_energy,
                         .kinetic_energy = integrals->kinetic_energy / integrals->volume,
                         .dissipation_rate = integrals->dissipation / integrals->volume,
                         .local_unknowns = unknowns.local,
                         .trace_unknowns = unknowns.trace,
                         .nodes = simulation->space->node_size / simulation->space->variables};
}

static void add_choice(mf_error *choices, const char *name) {
  mf_error_set(choices, MF_OK, "%s%s%s", choices->text, choices->text[0] ? ", " : "", name);
}

static mf_result refuse(const char *kind, const char *name, const mf_error *choices,
                        mf_message *message) {
  mf_error error;
  return mf_result_of(mf_error_set(&error, MF_BAD_INPUT, "there is no %s \"%s\"; %s%s", kind, name,
                                   choices->text[0] ? "the choices are " : "the deck has none",
                                   choices->text),
                      &error, message);
}

// Null, with a message, if there is none of this name.
static const mf_summary_force *find_force(const mf_run *run, const char *name,
                                          mf_message *message) {
  mf_error choices = {""};
  for (int i = 0; i < run->monitors.force_count; i++) {
    if (strcmp(run->monitors.forces[i].name, name) == 0)
      return &run->monitors.forces[i];
    add_choice(&choices, run->monitors.forces[i].name);
  }
  refuse("force", name, &choices, message);
  return NULL;
}

mf_result mf_run_get_force(const mf_run *run, const char *name, mf_force *force,
                           mf_message *message) {
  if (!run || !name || !force)
    return mf_result_of_null(__func__, message);
  const mf_summary_force *found = find_force(run, name, message);
  if (!found)
    return MF_ERROR_INPUT;
  for (int k = 0; k < 3; k++) {
    force->force[k] = found->force.total[k];
    force->pressure_force[k] = found->force.pressure[k];
    force->friction_force[k] = found->force.friction[k];
    force->moment[k] = found->force.moment[k];
    force->coefficient[k] = found->coefficient.total[k];
    force->moment_coefficient[k] = found->coefficient.moment[k];
  }
  return mf_result_of(MF_OK, NULL, message);
}

mf_result mf_run_get_coefficients(const mf_run *run, const char *name,
                                  mf_coefficients *coefficients, mf_message *message) {
  if (!run || !name || !coefficients)
    return mf_result_of_null(__func__, message);
  const mf_summary_force *found = find_force(run, name, message);
  if (!found)
    return MF_ERROR_INPUT;
  mf_error error = {"lift and drag need the direction of a freestream, and the deck has none"};
  if (found->wind_count == 0)
    return mf_result_of(MF_BAD_INPUT, &error, message);
  *coefficients = (mf_coefficients){.drag = found->wind[MF_DRAG],
                                    .lift = found->wind[MF_LIFT],
                                    .side_force = found->wind[MF_SIDE_FORCE],
                                    .pitching_moment = found->wind[MF_PITCHING_MOMENT]};
  return mf_result_of(MF_OK, NULL, message);
}

mf_result mf_run_get_flow(const mf_run *run, const char *name, mf_side_flow *flow,
                          mf_message *message) {
  if (!run || !name || !flow)
    return mf_result_of_null(__func__, message);
  mf_error choices = {""};
  for (int i = 0; i < run->monitors.flow_count; i++) {
    const double *values = run->monitors.flows[i].values;
    add_choice(&choices, run->monitors.flows[i].name);
    if (strcmp(run->monitors.flows[i].name, name) == 0) {
      *flow = (mf_side_flow){values[MF_MASS_FLOW],      values[MF_HEAT_FLOW],
                             values[MF_FRICTION_POWER], values[MF_MEAN_PRESSURE],
                             values[MF_TOTAL_PRESSURE], values[MF_TOTAL_TEMPERATURE]};
      return mf_result_of(MF_OK, NULL, message);
    }
  }
  return refuse("flow", name, &choices, message);
}

// Null, with a message, unless it is known.
static const mf_summary_goal *find_goal(const mf_run *run, mf_message *message) {
  if (mf_case_has_goal(run->flow) && mf_simulation_is_done(run->simulation))
    return &run->simulation->assessment.goal;
  mf_error error;
  mf_error_set(&error, MF_BAD_INPUT, "%s",
               mf_case_has_goal(run->flow) ? "the goal is not known until the run is done"
                                           : "the deck has no goal");
  mf_result_of(MF_BAD_INPUT, &error, message);
  return NULL;
}

mf_result mf_run_get_goal(const mf_run *run, mf_goal_result *goal, mf_message *message) {
  if (!run || !goal)
    return mf_result_of_null(__func__, message);
  const mf_summary_goal *found = find_goal(run, message);
  if (!found)
    return MF_ERROR_INPUT;
  *goal = (mf_goal_result){found->value, found->error_estimate,
                           found->value + found->error_estimate, found->outcome == MF_GOAL_MET};
  return mf_result_of(MF_OK, NULL, message);
}

mf_result mf_run_get_sensitivity(const mf_run *run, const char *constant, double *derivative,
                                 mf_message *message) {
  if (!run || !constant || !derivative)
    return mf_result_of_null(__func__, message);
  const mf_summary_goal *found = find_goal(run, message);
  if (!found)
    return MF_ERROR_INPUT;
  mf_error choices = {""};
  for (int i = 0; i < found->sensitivity_count; i++) {
    add_choice(&choices, found->sensitivities[i].name);
    if (strcmp(found->sensitivities[i].name, constant) == 0) {
      *derivative = found->sensitivities[i].value;
      return mf_result_of(MF_OK, NULL, message);
    }
  }
  return refuse("sensitivity to", constant, &choices, message);
}

static mf_probe probe_of(const double values[MF_PRIMITIVE_QUANTITIES]) {
  const double *velocity = values + MF_SHOW_VELOCITY;
  return (mf_probe){values[MF_SHOW_DENSITY],
                    {velocity[0], velocity[1], velocity[2]},
                    values[MF_SHOW_PRESSURE],
                    values[MF_SHOW_TEMPERATURE]};
}

mf_result mf_run_get_probe(const mf_run *run, const char *name, mf_probe *probe,
                           mf_message *message) {
  if (!run || !name || !probe)
    return mf_result_of_null(__func__, message);
  mf_error choices = {""};
  for (int i = 0; i < run->monitors.probe_count; i++) {
    add_choice(&choices, run->monitors.probes[i].name);
    if (strcmp(run->monitors.probes[i].name, name) == 0) {
      *probe = probe_of(run->monitors.samples + MF_PRIMITIVE_QUANTITIES * i);
      return mf_result_of(MF_OK, NULL, message);
    }
  }
  return refuse("probe", name, &choices, message);
}

mf_result mf_run_sample(const mf_run *run, const double x[3], mf_probe *probe,
                        mf_message *message) {
  if (!run || !x || !probe)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_probe_place place;
  if (!mf_part_locate(run->simulation->space->layout.part, x, &place.element, place.barycentric))
    return mf_result_of(
        mf_error_set(&error, MF_BAD_INPUT, "(%g, %g, %g) is outside the mesh", x[0], x[1], x[2]),
        &error, message);
  double values[MF_PRIMITIVE_QUANTITIES];
  mf_monitors_sample(run->simulation, 1, &place, values);
  *probe = probe_of(values);
  return mf_result_of(MF_OK, NULL, message);
}

static void get_coordinate(const mf_space *space, int axis, double *values) {
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    for (int i = 0; i < macro->reference->node_count; i++) {
      double point[4];
      mf_patch_node(macro->reference->patch, i, point);
      *values++ = mf_mesh_map(space->layout.mesh, macro->element, point).position[axis];
    }
}

static void get_quantity(const mf_simulation *simulation, int quantity, double *values) {
  const mf_space *space = simulation->space;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    const size_t nodes = macro->reference->node_count;
    double all[MF_QUANTITIES * MF_MAX_NODES];
    space->kernels->quantities_at_nodes(space, macro, simulation->state, all);
    memcpy(values, all + quantity * nodes, nodes * sizeof *values);
    values += nodes;
  }
}

mf_result mf_run_get_field(const mf_run *run, const char *name, double *values,
                           mf_message *message) {
  if (!run || !name || !values)
    return mf_result_of_null(__func__, message);
  if (strlen(name) == 1 && strchr("xyz", name[0])) {
    get_coordinate(run->simulation->space, name[0] - 'x', values);
    return mf_result_of(MF_OK, NULL, message);
  }
  mf_error choices = {"x, y, z"};
  for (int quantity = 0; quantity < MF_QUANTITIES; quantity++) {
    add_choice(&choices, mf_quantity_names[quantity]);
    if (strcmp(mf_quantity_names[quantity], name) == 0) {
      get_quantity(run->simulation, quantity, values);
      return mf_result_of(MF_OK, NULL, message);
    }
  }
  return refuse("field", name, &choices, message);
}
