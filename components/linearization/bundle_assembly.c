// The Jacobian of a bundle is built from the derivatives of one test function's equations by one
// variable, at all nodes at once. The transposed lifting eliminates the gradient from each.
#include "components/hdg/bundle_equations.h"
#include "components/linearization/bundle_storage.h"
#include "components/physics/source.h"

typedef struct {
  const mf_space *space;
  const mf_bundle *bundle;
  const mf_bundle_solver *solver;
  mf_bundle_matrix *matrix;
  mf_bundle_places places;
  mf_bundle_state state;
  mf_conserved weights;
} assembly;

typedef struct {
  mf_bundle_local u;
  mf_tensor gradient[MF_CORNERS];
} derivatives;

MF_INLINE int trace_node(int side, int i) {
  return MF_CORNERS + side * MF_DIMENSION + i;
}

static void add_entry(const assembly *job, int test, int equation, int node, int variable,
                      mf_pack value) {
  job->matrix->columns[node * MF_VARIABLES + variable][test].at[equation] +=
      job->weights.at[equation] * job->space->units[variable] * value;
}

// The first of a test function's terms sets its row, and the others add to it.
MF_INLINE void put_row(const assembly *job, bool adds, int test, int variable,
                       const mf_bundle_local *by) {
  const mf_conserved factors = mf_scale(mf_splat(job->space->units[variable]), job->weights);
  const mf_conserved *nodes = (const mf_conserved *)by;
  for (int node = 0; node < MF_BUNDLE_NODES; node++) {
    mf_conserved *entry = &job->matrix->columns[node * MF_VARIABLES + variable][test];
    MF_EACH (r, MF_VARIABLES)
      entry->at[r] = adds ? entry->at[r] + factors.at[r] * nodes[node].at[r]
                          : factors.at[r] * nodes[node].at[r];
  }
}

// [point][variable], without the weights.
typedef struct {
  mf_face_changes at[MF_BUNDLE_SIDE_POINTS][MF_VARIABLES];
} side_columns;

static void test_side(const assembly *job, int s, const side_columns *columns, int test, int v,
                      derivatives *by) {
  const mf_quadrature *rule = job->bundle->side_rule;
  mf_bundle_clear(&by->u);
  by->gradient[s] = (mf_tensor){0};
  for (int j = 0; j < MF_DIMENSION; j++) {
    const int corner = mf_side_corner(s, j);
    for (int unknown = 0; unknown < job->places.unknowns; unknown++) {
      mf_conserved sum = {0};
      MF_EACH (p, MF_BUNDLE_SIDE_POINTS)
        sum = mf_add(sum, mf_splat(rule->weights[p] * rule->points[p][test] * rule->points[p][j]),
                     columns->at[p][v].by[unknown]);
      sum = mf_scale(job->bundle->areas[s], sum);
      if (unknown == MF_BY_TRACE)
        by->u.traces[s][j] = sum;
      else if (unknown == MF_BY_STATE)
        by->u.nodes[corner] = sum;
      else
        by->gradient[corner].along[unknown - MF_BY_GRADIENT] = sum;
    }
  }
  if (job->state.is_viscous)
    mf_bundle_lift_transposed(job->bundle, by->gradient, &by->u);
}

// The derivatives by the first unknowns, at one point.
static void keep_columns(const assembly *job, int first, int unknowns, mf_pack weight,
                         const mf_face_changes *columns) {
  for (int unknown = 0; unknown < unknowns; unknown++)
    for (int v = 0; v < MF_VARIABLES; v++)
      mf_bundle_keep(job->solver, first + unknown * MF_VARIABLES + v,
                     mf_scale(weight, columns[v].by[unknown]));
}

static void differentiate_side(const assembly *job, int s, double dissipation, side_columns *flux,
                               side_columns *condition) {
  mf_conserved units[MF_VARIABLES];
  MF_EACH (v, MF_VARIABLES)
    units[v] = mf_unit(v);
  mf_bundle_side side;
  mf_bundle_side_begin(job->bundle, &job->state, dissipation, s, &side);
  for (int p = 0; p < MF_BUNDLE_SIDE_POINTS; p++) {
    const mf_pack weight = job->bundle->side_rule->weights[p] * job->bundle->areas[s];
    const int first = job->places.sides[s] + p * job->places.strides[s];
    mf_bundle_side_move(job->bundle, &job->state, s, p, &side);
    mf_face_differentiate(&side.law, &side.point, MF_VARIABLES, units, flux->at[p],
                          condition->at[p]);
    keep_columns(job, first, MF_BY_GRADIENT, weight, flux->at[p]);
    if (job->state.is_viscous)
      mf_bundle_keep(job->solver, first + MF_KEPT_TRACE,
                     mf_face_whole(&side.law, side.point.trace));
    if (side.law.boundary != MF_INNER)
      keep_columns(job, first + job->places.condition, job->places.unknowns, weight,
                   condition->at[p]);
  }
}

static void add_side(const assembly *job, int s, double dissipation) {
  side_columns flux, condition;
  differentiate_side(job, s, dissipation, &flux, &condition);
  for (int v = 0; v < MF_VARIABLES; v++)
    for (int i = 0; i < MF_DIMENSION; i++) {
      derivatives by;
      test_side(job, s, &flux, i, v, &by);
      put_row(job, true, mf_side_corner(s, i), v, &by.u);
      if (job->bundle->boundaries[s] != MF_INNER)
        test_side(job, s, &condition, i, v, &by);
      put_row(job, false, trace_node(s, i), v, &by.u);
    }
}

// The state at the points of the volume.
typedef struct {
  mf_state s[MF_BUNDLE_POINTS];
  mf_tensor q[MF_BUNDLE_POINTS];
  mf_turbulent_source sources[MF_BUNDLE_POINTS];
  bool captures;
  mf_bundle_sensor sensor;
  mf_tensor shock_flux; // its mean, at a diffusivity of 1
} volume_points;

// By one variable, and then by its gradient along each direction.
typedef struct {
  mf_tensor fluxes[MF_CORNERS][1 + MF_DIMENSION]; // the mean flux, by that at each node
  mf_pack sources[MF_BUNDLE_POINTS][1 + MF_DIMENSION];
} volume_columns;

static void load_volume(const assembly *job, volume_points *at) {
  const mf_bundle *bundle = job->bundle;
  const mf_gas *gas = &bundle->problem->gas;
  at->captures =
      bundle->problem->shock_capturing && mf_bundle_sensor_read(&at->sensor, bundle, &job->state);
  at->shock_flux = (mf_tensor){0};
  for (int p = 0; p < MF_BUNDLE_POINTS; p++) {
    const mf_conserved u = mf_sum(mf_bundle_excess_at(bundle, &job->state, p), job->state.level);
    at->s[p] = mf_state_of(gas, u);
    at->q[p] = mf_bundle_gradient_at(bundle, &job->state, p);
    if (job->state.is_viscous)
      mf_bundle_keep(job->solver, MF_KEPT_VOLUME + p * MF_KEPT_AT_POINT, u);
    if (at->captures)
      at->shock_flux = mf_tensor_add(
          at->shock_flux, mf_splat(bundle->rule->weights[p]),
          mf_shock_flux(gas, at->sensor.scales.steady, at->s[p], at->sensor.gradient));
    if (!MF_TURBULENT)
      continue;
    at->sources[p] =
        mf_turbulent_source_of(gas, at->s[p], at->q[p], mf_bundle_wall_distance(bundle, p));
    for (int k = 0; k < MF_DIMENSION; k++) {
      mf_conserved by_gradient;
      for (int v = 0; v < MF_VARIABLES; v++)
        by_gradient.at[v] =
            mf_turbulent_source_by_gradient(gas, &at->sources[p], mf_unit_gradient(k, v));
      mf_bundle_keep(job->solver, MF_KEPT_VOLUME + p * MF_KEPT_AT_POINT + 1 + k, by_gradient);
    }
  }
}

MF_INLINE void spread(const mf_quadrature *rule, int p, mf_tensor column, int part,
                      volume_columns *columns) {
  MF_EACH (j, MF_CORNERS)
    columns->fluxes[j][part] = mf_tensor_add(
        columns->fluxes[j][part], mf_splat(rule->weights[p] * rule->points[p][j]), column);
}

static void differentiate_volume(const assembly *job, const volume_points *at, int v,
                                 volume_columns *columns) {
  const mf_gas *gas = &job->bundle->problem->gas;
  memset(columns->fluxes, 0, sizeof columns->fluxes);
  for (int p = 0; p < MF_BUNDLE_POINTS; p++) {
    const mf_state ds = mf_state_change(gas, at->s[p], mf_unit(v));
    mf_tensor by_state = mf_flux_change(gas, at->s[p], at->q[p], ds);
    if (at->captures)
      by_state = mf_tensor_add(
          by_state, at->sensor.diffusivity,
          mf_shock_flux_change(gas, at->sensor.scales.steady, at->s[p], at->sensor.gradient, ds));
    spread(job->bundle->rule, p, by_state, 0, columns);
    if (MF_TURBULENT)
      columns->sources[p][0] = mf_turbulent_source_change(gas, &at->sources[p], at->q[p], ds);
    for (int k = 0; job->state.is_viscous && k < MF_DIMENSION; k++) {
      const mf_tensor unit = mf_unit_gradient(k, v);
      spread(job->bundle->rule, p, mf_bundle_diffusion(gas, at->s[p], unit), 1 + k, columns);
      if (MF_TURBULENT)
        columns->sources[p][1 + k] = mf_turbulent_source_by_gradient(gas, &at->sources[p], unit);
    }
  }
}

// What a node does to the flux of shock capturing through the gradient, and the diffusivity.
static void differentiate_capturing(const assembly *job, const volume_points *at, int v,
                                    volume_columns *columns) {
  const mf_bundle *bundle = job->bundle;
  const mf_gas *gas = &bundle->problem->gas;
  const mf_bundle_sensor *sensor = &at->sensor;
  mf_tensor by_slope[MF_DIMENSION] = {0};
  for (int p = 0; p < MF_BUNDLE_POINTS; p++)
    for (int k = 0; k < MF_DIMENSION; k++)
      by_slope[k] = mf_tensor_add(
          by_slope[k], bundle->rule->weights[p] * sensor->diffusivity,
          mf_shock_flux(gas, sensor->scales.steady, at->s[p], mf_unit_gradient(k, v)));
  for (int j = 0; j < MF_CORNERS; j++) {
    const mf_shock_signs change =
        mf_shock_signs_change(sensor->nodes[j], mf_splat(1.0 / MF_CORNERS), bundle->slopes[j],
                              mf_state_change(gas, sensor->nodes[j], mf_unit(v)));
    mf_tensor *flux = &columns->fluxes[j][0];
    *flux = mf_tensor_add(*flux,
                          mf_shock_diffusivities(&sensor->scales, &sensor->signs, &change).change,
                          at->shock_flux);
    MF_EACH (k, MF_DIMENSION)
      *flux = mf_tensor_add(*flux, bundle->slopes[j].at[k], by_slope[k]);
  }
}

static void test_volume(const assembly *job, const volume_columns *columns, int test,
                        derivatives *by) {
  const mf_bundle *bundle = job->bundle;
  const mf_quadrature *rule = bundle->rule;
  const mf_vector slope = mf_vector_scale(-bundle->volume, bundle->slopes[test]);
  mf_bundle_clear(&by->u);
  for (int j = 0; j < MF_CORNERS; j++)
    for (int part = 0; part < job->places.unknowns - MF_BY_STATE; part++) {
      mf_conserved sum = mf_project(columns->fluxes[j][part], slope);
      for (int p = 0; MF_TURBULENT && p < MF_BUNDLE_POINTS; p++)
        sum.at[MF_NU_TILDE] -= rule->weights[p] * rule->points[p][test] * rule->points[p][j] *
                               bundle->volume * columns->sources[p][part];
      if (part == 0)
        by->u.nodes[j] = sum;
      else
        by->gradient[j].along[part - 1] = sum;
    }
  if (job->state.is_viscous)
    mf_bundle_lift_transposed(bundle, by->gradient, &by->u);
}

static void add_volume(const assembly *job) {
  volume_points at;
  load_volume(job, &at);
  for (int v = 0; v < MF_VARIABLES; v++) {
    volume_columns columns;
    differentiate_volume(job, &at, v, &columns);
    if (at.captures)
      differentiate_capturing(job, &at, v, &columns);
    for (int i = 0; i < MF_CORNERS; i++) {
      derivatives by;
      test_volume(job, &columns, i, &by);
      put_row(job, false, i, v, &by.u);
    }
  }
}

static void add_diagonal(const assembly *job, int test, int node, mf_pack value) {
  MF_EACH (v, MF_VARIABLES)
    add_entry(job, test, v, node, v, value);
}

// The terms of the steps in time and in pseudo-time.
static void add_masses(const assembly *job, const mf_bundle_setup *setup) {
  const mf_bundle *bundle = job->bundle;
  const mf_bundle_step step = setup->step;
  mf_bundle_keep(job->solver, 0, (mf_conserved){{step.trace_speed}});
  for (int i = 0; i < MF_CORNERS; i++)
    for (int j = 0; j < MF_CORNERS; j++) {
      const mf_pack mass = bundle->volume * mf_simplex_mass(MF_CORNERS, i, j);
      add_diagonal(job, i, j, (setup->stage.rate + step.rate) * mass);
      add_entry(job, i, MF_DENSITY, j, MF_ENERGY, step.mass_by_energy * mass);
      add_entry(job, i, MF_ENERGY, j, MF_ENERGY, step.energy_by_energy * mass);
    }
  for (int s = 0; s < MF_CORNERS; s++)
    for (int i = 0; i < MF_DIMENSION; i++)
      for (int j = 0; j < MF_DIMENSION; j++)
        add_diagonal(job, trace_node(s, i), trace_node(s, j),
                     -step.trace_speed * bundle->areas[s] * mf_simplex_mass(MF_DIMENSION, i, j));
}

static void add_dissipation(const assembly *job, double speed) {
  for (int e = 0; e < MF_EDGES; e++)
    for (int i = 0; i < 2; i++)
      for (int j = 0; j < 2; j++)
        add_diagonal(job, mf_mesh_edges[e][i], mf_mesh_edges[e][j],
                     (i == j ? speed : -speed) * job->bundle->conductances[e]);
}

void mf_bundle_assemble(const mf_space *space, const mf_bundle_solver *solver,
                        const mf_bundle_setup *setup, mf_bundle_matrix *matrix) {
  const mf_bundle *bundle = solver->bundle;
  assembly job = {space,
                  bundle,
                  solver,
                  matrix,
                  mf_bundle_places_of(bundle),
                  .weights = mf_bundle_weights(space, bundle)};
  mf_bundle_state_load(space, bundle, setup->state, &job.state);
  add_volume(&job);
  for (int s = 0; s < MF_CORNERS; s++)
    add_side(&job, s, setup->stage.dissipation);
  add_masses(&job, setup);
  if (setup->stage.dissipation > 0)
    add_dissipation(&job, setup->stage.dissipation);
}
