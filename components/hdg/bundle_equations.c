#include "components/hdg/bundle_equations.h"

#include "components/hdg/volume.h"
#include "components/physics/source.h"

static void gather_scales(const mf_bundle *bundle, mf_shock_lanes *scales) {
  *scales = (mf_shock_lanes){.degree = 1, .steady = bundle->macros[0]->shock.steady};
  for (int lane = 0; lane < MF_LANES; lane++) {
    const mf_shock_scales *own = &bundle->macros[lane]->shock;
    scales->spacing[lane] = own->spacing;
    MF_EACH (k, MF_DIMENSION)
      MF_EACH (l, MF_DIMENSION)
        scales->spacings[k].at[l][lane] = own->spacings[k][l];
  }
}

bool mf_bundle_sensor_read(mf_bundle_sensor *sensor, const mf_bundle *bundle,
                           const mf_bundle_state *state) {
  static const mf_shock_signs no_change;
  gather_scales(bundle, &sensor->scales);
  sensor->signs = no_change;
  sensor->gradient = (mf_tensor){0};
  sensor->physical = ~(mf_mask){0};
  for (int i = 0; i < MF_CORNERS; i++) {
    const mf_conserved excess = state->excess.nodes[i];
    sensor->nodes[i] = mf_state_of(&bundle->problem->gas, mf_sum(excess, state->level));
    const mf_shock_signs terms =
        mf_shock_signs_of(sensor->nodes[i], mf_splat(1.0 / MF_CORNERS), bundle->slopes[i]);
    for (size_t k = 0; k < sizeof terms / sizeof(mf_pack); k++)
      ((mf_pack *)&sensor->signs)[k] += ((const mf_pack *)&terms)[k];
    MF_EACH (k, MF_DIMENSION)
      sensor->gradient.along[k] =
          mf_add(sensor->gradient.along[k], bundle->slopes[i].at[k], excess);
    sensor->physical &= mf_state_is_physical(sensor->nodes[i]);
  }
  sensor->diffusivity = mf_shock_diffusivities(&sensor->scales, &sensor->signs, &no_change).value;
  return mf_first_false(sensor->diffusivity == 0) >= 0;
}

// Each of these adds to the equations, and returns the lanes in which the state is physical.
static mf_mask add_capturing(const mf_bundle *bundle, const mf_bundle_state *state,
                             mf_bundle_local *equations) {
  const mf_gas *gas = &bundle->problem->gas;
  mf_bundle_sensor sensor;
  if (!mf_bundle_sensor_read(&sensor, bundle, state))
    return sensor.physical;
  mf_tensor mean = {0};
  for (int p = 0; p < MF_BUNDLE_POINTS; p++) {
    const mf_state s =
        mf_state_of(gas, mf_sum(mf_bundle_excess_at(bundle, state, p), state->level));
    mean = mf_tensor_add(mean, bundle->rule->weights[p] * sensor.diffusivity,
                         mf_shock_flux(gas, sensor.scales.steady, s, sensor.gradient));
  }
  mf_bundle_add_flux(bundle, mean, equations->nodes);
  return sensor.physical;
}

static mf_mask add_volume(const mf_bundle *bundle, const mf_bundle_state *state,
                          mf_bundle_local *equations) {
  const mf_gas *gas = &bundle->problem->gas;
  const double vacuum = mf_volume_vacuum(bundle->problem);
  mf_mask physical = ~(mf_mask){0};
  mf_tensor mean = {0};
  for (int p = 0; p < MF_BUNDLE_POINTS; p++) {
    const double weight = bundle->rule->weights[p];
    const mf_conserved excess = mf_bundle_excess_at(bundle, state, p);
    const mf_tensor q = mf_bundle_gradient_at(bundle, state, p);
    const mf_state s = mf_state_of(gas, mf_sum(excess, state->level));
    mean = mf_tensor_add(mean, mf_splat(weight), mf_gauge_flux(gas, s, excess.at[MF_ENERGY], q));
    physical &= mf_state_is_physical(s) & (s.pressure > vacuum);
    if (!MF_TURBULENT)
      continue;
    const mf_pack source =
        mf_turbulent_source_of(gas, s, q, mf_bundle_wall_distance(bundle, p)).value;
    MF_EACH (i, MF_CORNERS)
      equations->nodes[i].at[MF_NU_TILDE] -=
          weight * bundle->rule->points[p][i] * bundle->volume * source;
  }
  mf_bundle_add_flux(bundle, mean, equations->nodes);
  return physical;
}

static mf_mask add_side(const mf_bundle *bundle, const mf_bundle_state *state, double dissipation,
                        int s, mf_bundle_local *equations) {
  mf_mask physical = ~(mf_mask){0};
  mf_bundle_side side;
  mf_bundle_side_begin(bundle, state, dissipation, s, &side);
  for (int p = 0; p < MF_BUNDLE_SIDE_POINTS; p++) {
    mf_bundle_side_move(bundle, state, s, p, &side);
    const mf_face_terms terms = mf_face_evaluate(&side.law, &side.point);
    physical &= mf_state_is_physical(mf_face_state(&side.law, side.point.trace));
    MF_EACH (i, MF_DIMENSION) {
      const mf_pack weight =
          bundle->side_rule->weights[p] * bundle->side_rule->points[p][i] * bundle->areas[s];
      mf_conserved *node = &equations->nodes[mf_side_corner(s, i)];
      *node = mf_add(*node, weight, terms.flux);
      equations->traces[s][i] = mf_add(equations->traces[s][i], weight, terms.condition);
    }
  }
  return physical;
}

static void add_time_derivative(const mf_bundle *bundle, const mf_bundle_state *state,
                                mf_stage stage, mf_bundle_local *equations) {
  mf_bundle_local change;
  mf_bundle_gather_nodes(bundle, stage.past, &change);
  MF_EACH (i, MF_CORNERS)
    change.nodes[i] = mf_sum(mf_difference(state->level, change.nodes[i]), state->excess.nodes[i]);
  mf_simplex_add_mass(MF_CORNERS, stage.rate * bundle->volume, change.nodes, equations->nodes);
}

static void add_dissipation(const mf_bundle *bundle, const mf_bundle_state *state, double speed,
                            mf_bundle_local *equations) {
  for (int e = 0; e < MF_EDGES; e++) {
    const int from = mf_mesh_edges[e][0], to = mf_mesh_edges[e][1];
    const mf_conserved flow =
        mf_scale(speed * bundle->conductances[e],
                 mf_difference(state->excess.nodes[from], state->excess.nodes[to]));
    equations->nodes[from] = mf_sum(equations->nodes[from], flow);
    equations->nodes[to] = mf_difference(equations->nodes[to], flow);
  }
}

static mf_mask find_finite(const mf_bundle_local *equations) {
  mf_pack sum = {0};
  for (size_t i = 0; i < sizeof *equations / sizeof sum; i++)
    sum += ((const mf_pack *)equations)[i];
  return mf_max(sum, -sum) < (double)INFINITY;
}

void mf_bundle_store_equations(const mf_space *space, const mf_bundle *bundle,
                               mf_bundle_local *equations, double *vector) {
  const mf_conserved weights = mf_bundle_weights(space, bundle);
  MF_EACH (i, MF_CORNERS)
    MF_EACH (v, MF_VARIABLES)
      equations->nodes[i].at[v] *= weights.at[v];
  mf_bundle_store_nodes(bundle, equations, vector);
  mf_bundle_add_traces(bundle, equations, vector + space->node_size);
}

int mf_bundle_residual(const mf_space *space, const mf_bundle *bundle, const double *state,
                       mf_stage stage, double *residual) {
  mf_bundle_state loaded;
  mf_bundle_local equations;
  mf_bundle_clear(&equations);
  mf_bundle_state_load(space, bundle, state, &loaded);
  mf_mask physical = add_volume(bundle, &loaded, &equations);
  for (int s = 0; s < MF_CORNERS; s++)
    physical &= add_side(bundle, &loaded, stage.dissipation, s, &equations);
  if (bundle->problem->shock_capturing)
    physical &= add_capturing(bundle, &loaded, &equations);
  if (stage.rate != 0)
    add_time_derivative(bundle, &loaded, stage, &equations);
  if (stage.dissipation > 0)
    add_dissipation(bundle, &loaded, stage.dissipation, &equations);
  physical &= find_finite(&equations);
  mf_bundle_store_equations(space, bundle, &equations, residual);
  return mf_first_false(physical);
}
