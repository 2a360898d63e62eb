#include "app/output/monitors.h"

#include <stdio.h>
#include <string.h>

#include "components/mesh/vector.h"
#include "components/models/kernels.h"
#include "components/solution/surface_integrals.h"

// Goes through the columns in their order, to name them if it has a pool and else to fill them.
typedef struct {
  mf_monitors *monitors;
  mf_pool *pool;
  const char *owner;
  int count;
} column_walk;

static void visit(column_walk *walk, const char *name, const char *suffix, double value) {
  if (walk->pool) {
    const size_t size = strlen(walk->owner) + strlen(name) + strlen(suffix) + 2;
    char *column = mf_pool_allocate(walk->pool, size, 1);
    if (column)
      snprintf(column, size, "%s%s%s%s", walk->owner, *walk->owner ? "_" : "", name, suffix);
    walk->monitors->columns[walk->count] = column;
  }
  walk->monitors->row[walk->count++] = value;
}

static void visit_vector(column_walk *walk, const char *name, const double values[3]) {
  static const char *const suffixes[] = {"_x", "_y", "_z"};
  for (int k = 0; k < 3; k++)
    visit(walk, name, suffixes[k], values[k]);
}

static void visit_force(column_walk *walk, const mf_summary_force *force) {
  walk->owner = force->name;
  visit_vector(walk, "force", force->force.total);
  visit_vector(walk, "pressure_force", force->force.pressure);
  visit_vector(walk, "friction_force", force->force.friction);
  visit_vector(walk, "moment", force->force.moment);
  if (!force->has_reference)
    return;
  visit_vector(walk, "coefficient", force->coefficient.total);
  visit_vector(walk, "pressure_coefficient", force->coefficient.pressure);
  visit_vector(walk, "friction_coefficient", force->coefficient.friction);
  visit_vector(walk, "moment_coefficient", force->coefficient.moment);
  for (int i = 0; i < force->wind_count; i++)
    visit(walk, mf_wind_coefficient_names[i], "", force->wind[i]);
}

static void visit_all(mf_monitors *monitors, mf_pool *pool, double time, double residual) {
  const mf_integrals *integrals = &monitors->integrals;
  column_walk walk = {monitors, pool, "", 0};
  visit(&walk, "time", "", time);
  visit(&walk, "residual", "", residual);
  visit(&walk, "mass", "", integrals->mass);
  visit(&walk, "total_energy", "", integrals->total_energy);
  visit(&walk, "kinetic_energy", "", integrals->kinetic_energy / integrals->volume);
  visit(&walk, "dissipation_rate", "", integrals->dissipation / integrals->volume);
  for (int i = 0; i < monitors->force_count; i++)
    visit_force(&walk, &monitors->forces[i]);
  for (int i = 0; i < monitors->flow_count; i++) {
    walk.owner = monitors->flows[i].name;
    for (int k = 0; k < MF_FLOW_QUANTITIES; k++)
      visit(&walk, mf_flow_quantity_names[k], "", monitors->flows[i].values[k]);
  }
  for (int i = 0; i < monitors->probe_count; i++) {
    const mf_summary_probe *probe = &monitors->probes[i];
    walk.owner = probe->name;
    visit(&walk, "density", "", probe->density);
    visit_vector(&walk, "velocity", probe->velocity);
    visit(&walk, "pressure", "", probe->pressure);
    visit(&walk, "temperature", "", probe->temperature);
  }
  monitors->column_count = walk.count;
}

mf_monitors mf_monitors_create(mf_pool *pool, const mf_case *flow) {
  const mf_deck *deck = flow->deck;
  const int forces = deck->output.forces.count, probes = deck->output.probes.count;
  const int flows = deck->output.flows.count, surfaces = deck->output.surfaces.count;
  const int most = 6 + (24 + MF_WIND_COEFFICIENTS) * forces + MF_FLOW_QUANTITIES * flows +
                   MF_PRIMITIVE_QUANTITIES * probes;
  mf_monitors monitors = {.integrals = {.volume = 1},
                          .force_count = forces,
                          .flow_count = flows,
                          .probe_count = probes,
                          .forces = MF_ALLOCATE(pool, mf_summary_force, forces),
                          .flows = MF_ALLOCATE(pool, mf_summary_flow, flows),
                          .probes = MF_ALLOCATE(pool, mf_summary_probe, probes),
                          .surfaces = MF_ALLOCATE(pool, const char *, surfaces),
                          .columns = MF_ALLOCATE(pool, const char *, most),
                          .row = MF_ALLOCATE(pool, double, most),
                          .samples = MF_ALLOCATE(pool, double, MF_PRIMITIVE_QUANTITIES *probes)};
  if (pool->failed)
    return monitors;
  for (int i = 0; i < forces; i++) {
    monitors.forces[i].name = deck->output.forces.items[i].name;
    monitors.forces[i].has_reference = deck->output.forces.items[i].reference.area > 0;
    if (deck->freestream.place.given)
      monitors.forces[i].wind_count =
          flow->mesh->dimension == 2 ? MF_SIDE_FORCE : MF_WIND_COEFFICIENTS;
  }
  for (int i = 0; i < flows; i++)
    monitors.flows[i].name = deck->output.flows.items[i].name;
  for (int i = 0; i < surfaces; i++)
    monitors.surfaces[i] = deck->output.surfaces.items[i].name;
  for (int i = 0; i < probes; i++)
    monitors.probes[i].name = deck->output.probes.items[i].name;
  visit_all(&monitors, pool, 0, 0);
  return monitors;
}

static mf_summary_load divide(const mf_load *load, double force, double length) {
  mf_summary_load divided;
  for (int k = 0; k < 3; k++) {
    divided.pressure[k] = load->pressure[k] / force;
    divided.friction[k] = load->friction[k] / force;
    divided.total[k] = divided.pressure[k] + divided.friction[k];
    divided.moment[k] = load->moment[k] / (force * length);
  }
  return divided;
}

static void resolve_along_wind(mf_summary_force *force, const mf_wind_axes *axes) {
  force->wind[MF_DRAG] = mf_dot3(force->coefficient.total, axes->drag);
  force->wind[MF_LIFT] = mf_dot3(force->coefficient.total, axes->lift);
  force->wind[MF_SIDE_FORCE] = mf_dot3(force->coefficient.total, axes->side);
  force->wind[MF_PITCHING_MOMENT] = mf_dot3(force->coefficient.moment, axes->pitch);
}

// Drag, side force and lift each count by their own size, down to a part of the whole force.
static double relative_change(const double before[3], const double now[3],
                              const mf_wind_axes *axes) {
  const double least_part = 0.05;
  const double *const directions[] = {axes->drag, axes->side, axes->lift};
  double most = 0;
  for (int k = 0; k < 3; k++) {
    const double part = mf_dot3(now, directions[k]);
    const double change = fabs(part - mf_dot3(before, directions[k]));
    if (change > 0)
      most = fmax(most, change / fmax(fabs(part), least_part * sqrt(mf_dot3(now, now))));
  }
  return most;
}

static void measure_forces(mf_monitors *monitors, const mf_simulation *simulation) {
  const mf_case *flow = simulation->flow;
  monitors->force_changes[1] = monitors->force_changes[0];
  monitors->force_changes[0] = 0;
  for (int i = 0; i < monitors->force_count; i++) {
    const mf_deck_force *given = &flow->deck->output.forces.items[i];
    const mf_deck_reference *by = &given->reference;
    const mf_load load =
        simulation->space->kernels->load_on(simulation->space, simulation->state,
                                            &mf_case_force_sides(simulation->space->layout.part)[i],
                                            (mf_load_origin){given->center.entries, by->pressure});
    const double length =
        by->length > 0 ? by->length : pow(by->area, 1.0 / (flow->mesh->dimension - 1));
    const mf_summary_load before = monitors->forces[i].force;
    monitors->forces[i].force = divide(&load, 1, 1);
    monitors->force_changes[0] =
        fmax(monitors->force_changes[0],
             relative_change(before.total, monitors->forces[i].force.total, &flow->wind));
    if (monitors->forces[i].has_reference)
      monitors->forces[i].coefficient =
          divide(&load, 0.5 * by->density * by->speed * by->speed * by->area, length);
    resolve_along_wind(&monitors->forces[i], &flow->wind);
  }
}

static void measure_flows(mf_monitors *monitors, const mf_simulation *simulation) {
  for (int i = 0; i < monitors->flow_count; i++) {
    const mf_throughflow found = simulation->space->kernels->flow_through(
        simulation->space, simulation->state,
        &mf_case_flow_sides(simulation->flow, simulation->space->layout.part)[i]);
    double *values = monitors->flows[i].values;
    values[MF_MASS_FLOW] = found.mass;
    values[MF_HEAT_FLOW] = found.heat;
    values[MF_FRICTION_POWER] = found.work;
    values[MF_MEAN_PRESSURE] = found.pressure;
    values[MF_TOTAL_PRESSURE] = found.total_pressure;
    values[MF_TOTAL_TEMPERATURE] = found.total_temperature;
  }
}

void mf_monitors_sample(const mf_simulation *simulation, int count, const mf_probe_place *places,
                        double *values) {
  const mf_space *space = simulation->space;
  const size_t size = (size_t)MF_PRIMITIVE_QUANTITIES * count;
  memset(values, 0, size * sizeof *values);
  for (int i = 0; i < count; i++) {
    const int element = mf_part_find(space->layout.part, places[i].element);
    if (element >= 0)
      space->kernels->quantities_at_point(&space->macros[space->macro_of[element]],
                                          simulation->state, places[i].barycentric,
                                          values + MF_PRIMITIVE_QUANTITIES * i);
  }
  space->comm->reduce(space->comm, MF_SUM, values, size);
}

static void measure_probes(mf_monitors *monitors, const mf_simulation *simulation) {
  mf_monitors_sample(simulation, monitors->probe_count, simulation->flow->probes,
                     monitors->samples);
  for (int i = 0; i < monitors->probe_count; i++) {
    const double *sample = monitors->samples + MF_PRIMITIVE_QUANTITIES * i;
    mf_summary_probe *probe = &monitors->probes[i];
    probe->density = sample[MF_SHOW_DENSITY];
    memcpy(probe->velocity, sample + MF_SHOW_VELOCITY, sizeof probe->velocity);
    probe->pressure = sample[MF_SHOW_PRESSURE];
    probe->temperature = sample[MF_SHOW_TEMPERATURE];
  }
}

void mf_monitors_measure(mf_monitors *monitors, const mf_simulation *simulation) {
  monitors->integrals = simulation->space->kernels->integrate(simulation->space, simulation->state);
  measure_forces(monitors, simulation);
  measure_flows(monitors, simulation);
  measure_probes(monitors, simulation);
  visit_all(monitors, NULL, mf_simulation_time(simulation), mf_simulation_residual(simulation));
}

mf_status mf_monitors_end_cycle(mf_monitors *monitors, const mf_simulation *simulation,
                                mf_error *error) {
  mf_pool *pool = &simulation->flow->pool;
  mf_summary_cycle *cycle = MF_ALLOCATE(pool, mf_summary_cycle, 1), *last = monitors->last_cycle;
  mf_summary_force *forces = MF_ALLOCATE(pool, mf_summary_force, monitors->force_count);
  mf_summary_goal *goal = MF_ALLOCATE(pool, mf_summary_goal, 1);
  MF_TRY(mf_comm_agree(simulation->comm,
                       pool->failed ? mf_error_no_memory(error, "adaptation") : MF_OK, error));
  MF_TRY(mf_simulation_estimate(simulation, error));
  const mf_unknowns unknowns = simulation->unknowns;
  *cycle = (mf_summary_cycle){.cycle = simulation->cycle,
                              .steps = simulation->step,
                              .local_unknowns = unknowns.local,
                              .trace_unknowns = unknowns.trace,
                              .forces = forces};
  for (int e = 0; e < simulation->space->macro_count; e++)
    cycle->error_indicator = fmax(cycle->error_indicator, simulation->errors[e]);
  simulation->comm->reduce(simulation->comm, MF_MAX, &cycle->error_indicator, 1);
  for (int i = 0; i < monitors->force_count; i++) {
    mf_summary_force *now = &monitors->forces[i];
    now->has_change = last != NULL;
    for (int k = 0; last && k < 3; k++) {
      now->force_change[k] = now->force.total[k] - last->forces[i].force.total[k];
      now->coefficient_change[k] = now->coefficient.total[k] - last->forces[i].coefficient.total[k];
    }
    for (int k = 0; last && k < now->wind_count; k++)
      now->wind_change[k] = now->wind[k] - last->forces[i].wind[k];
    forces[i] = *now;
  }
  if (simulation->assessment.is_known) {
    *goal = simulation->assessment.goal;
    goal->sensitivity_count = 0;
    cycle->goal = goal;
  }
  *(last ? &last->next : &monitors->cycles) = cycle;
  monitors->last_cycle = cycle;
  return MF_OK;
}
