#include "components/solution/surface_integrals.h"

#include "components/solution/side_flux.h"

static void visit_surface(const mf_space *space, const double *state, const mf_surface *surface,
                          mf_side_flux_visitor *visit, void *context) {
  for (const mf_mesh_side *side = surface->sides; side < surface->sides + surface->count; side++)
    mf_side_flux_visit(space, &space->macros[space->macro_of[side->element]], state, side->side,
                       visit, context);
}

typedef struct {
  mf_load_origin origin;
  mf_load load;
} load_sum;

static void add_load(void *context, const mf_side_flux *flux) {
  load_sum *sum = context;
  const mf_facet_frame frame = flux->points.facet;
  const mf_pack pressure = flux->pressure - sum->origin.pressure;
  const mf_vector traction = mf_vector_add(flux->friction, pressure, frame.normal);
  const mf_vector arm =
      mf_vector_add(flux->points.position, mf_splat(-1), mf_vector_splat(sum->origin.centre));
  for (int k = 0; k < 3; k++) {
    const int i = (k + 1) % 3, j = (k + 2) % 3;
    sum->load.pressure[k] += mf_total(frame.weight * pressure * frame.normal.at[k]);
    sum->load.friction[k] += mf_total(frame.weight * flux->friction.at[k]);
    sum->load.moment[k] +=
        mf_total(frame.weight * (arm.at[i] * traction.at[j] - arm.at[j] * traction.at[i]));
  }
}

mf_load mf_state_load_on(const mf_space *space, const double *state, const mf_surface *surface,
                         mf_load_origin origin) {
  load_sum sum = {.origin = origin};
  visit_surface(space, state, surface, add_load, &sum);
  space->comm->reduce(space->comm, MF_SUM, (double *)&sum.load, sizeof sum.load / sizeof(double));
  return sum.load;
}

enum { by_area, by_mass, weightings };

typedef struct {
  double weight, total_pressure, enthalpy;
} weighted_sums;

typedef struct {
  const mf_gas *gas;
  struct {
    double mass, heat, work, pressure;
    double traffic; // the mass that passes, whichever way
    weighted_sums by[weightings];
  } of;
} flow_sum;

// Where the flow passes, the pressure is the trace's, as is p0 = p (h0 / h)^(gamma / (gamma - 1)).
static void add_flow(void *context, const mf_side_flux *flux) {
  flow_sum *sum = context;
  const double gamma = sum->gas->gamma;
  const mf_state s = flux->trace;
  const mf_pack area = flux->points.facet.weight, mass = area * flux->mass;
  const mf_pack total_pressure =
      s.pressure * mf_power(s.enthalpy / (gamma * s.energy), gamma / (gamma - 1));
  sum->of.mass += mf_total(mass);
  sum->of.heat += mf_total(area * flux->heat);
  sum->of.work += mf_total(area * flux->work);
  sum->of.pressure += mf_total(area * (flux->is_solid ? flux->pressure : s.pressure));
  sum->of.by[by_area].weight += mf_total(area);
  sum->of.by[by_area].total_pressure += mf_total(area * total_pressure);
  sum->of.by[by_area].enthalpy += mf_total(area * s.enthalpy);
  if (flux->is_solid)
    return;
  sum->of.traffic += mf_total(mf_max(mass, -mass));
  sum->of.by[by_mass].weight += mf_total(mass);
  sum->of.by[by_mass].total_pressure += mf_total(mass * total_pressure);
  sum->of.by[by_mass].enthalpy += mf_total(area * flux->enthalpy);
}

mf_throughflow mf_state_flow_through(const mf_space *space, const double *state,
                                     const mf_surface *surface) {
  const double cancelled = 1e-3; // of the traffic: as much comes back as goes through
  const double stagnant = 1e-8;  // the Mach number of what a solver's tolerance lets through
  const mf_gas *gas = &space->problem->gas;
  const mf_scales *scales = &space->problem->scales;
  flow_sum sum = {.gas = gas};
  visit_surface(space, state, surface, add_flow, &sum);
  space->comm->reduce(space->comm, MF_SUM, (double *)&sum.of, sizeof sum.of / sizeof(double));
  const double area = sum.of.by[by_area].weight;
  const bool passes =
      fabs(sum.of.by[by_mass].weight) >
      cancelled * sum.of.traffic + stagnant * scales->density * scales->sound_speed * area;
  const weighted_sums *totals = &sum.of.by[passes ? by_mass : by_area];
  const double specific_heat = gas->gamma / (gas->gamma - 1) * gas->gas_constant;
  return (mf_throughflow){.mass = sum.of.mass,
                          .heat = sum.of.heat,
                          .work = sum.of.work,
                          .pressure = sum.of.pressure / area,
                          .total_pressure = totals->total_pressure / totals->weight,
                          .total_temperature = totals->enthalpy / totals->weight / specific_heat};
}
