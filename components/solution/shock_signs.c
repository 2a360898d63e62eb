#include "components/solution/shock_signs.h"

#include "components/hdg/capturing.h"

// The least ratio of pressures that counts as a shock: that of one at Mach 1.02. A trace lies
// halfway between its two sides.
static const double weakest_shock = 1.05, weakest_jump = 1.025;

// A smooth flow on a coarse mesh is rough too, but is not compressed so fast: see
// mf_shock_steepness.
static const double least_steepness = 0.01;

static bool is_supersonic(const mf_macro *macro, const mf_local *u) {
  mf_mask found = {0};
  for (int i = 0; i < MF_PACKS(macro->reference->node_count); i++) {
    const mf_state s = mf_state_of(&macro->problem->gas, u->nodes[i]);
    found |= mf_dot(s.velocity, s.velocity) > s.sound_speed * s.sound_speed;
  }
  return mf_first_false(~found) >= 0;
}

static bool has_shock_inside(const mf_macro *macro, const mf_conserved *nodes, int sub) {
  mf_sensor sensor;
  mf_sensor_read(&sensor, macro, nodes, sub);
  double highest = 0, lowest = INFINITY;
  for (int i = 0; i < MF_PACKS(macro->reference->patch->basis->functions); i++) {
    const mf_pack pressure = mf_state_of(&macro->problem->gas, sensor.nodes[i]).pressure;
    highest = fmax(highest, mf_largest(pressure));
    lowest = fmin(lowest, -mf_largest(-pressure));
  }
  return !sensor.physical ||
         (sensor.diffusivity > 0 && highest > weakest_shock * lowest &&
          mf_shock_steepness(&macro->shock, &sensor.signs)[0] > least_steepness);
}

static bool has_jump(const mf_macro *macro, const mf_local *u, const mf_facet *facet) {
  mf_conserved inside[MF_MAX_POINT_PACKS], between[MF_MAX_POINT_PACKS];
  mf_stencil_interpolate(&facet->element, 0, u->nodes, inside);
  mf_stencil_interpolate(&facet->trace, 0, u->traces, between);
  double most = 1;
  for (int i = 0; i < facet->trace.basis->packs; i++) {
    const mf_pack ratio = mf_state_of(&macro->problem->gas, inside[i]).pressure /
                          mf_state_of(&macro->problem->gas, between[i]).pressure;
    most = fmax(most, mf_largest(mf_max(ratio, 1 / ratio)));
  }
  return most > weakest_jump;
}

static bool is_steep(const mf_macro *macro, const mf_local *u) {
  const mf_reference *reference = macro->reference;
  for (int sub = 0; sub < reference->patch->sub_count; sub++)
    if (has_shock_inside(macro, u->nodes, sub))
      return true;
  for (int s = 0; s < reference->side_count; s++)
    for (int f = 0;
         macro->sides[s].boundary == MF_INNER && f < reference->sides[s].patch->sub_count; f++)
      if (has_jump(macro, u, &reference->sides[s].facets[f]))
        return true;
  return false;
}

static bool is_rough(const mf_macro *macro, const mf_local *u) {
  bool found = false;
  for (int sub = 0; sub < macro->reference->patch->sub_count && !found; sub++) {
    mf_sensor sensor;
    mf_sensor_read(&sensor, macro, u->nodes, sub);
    found = !sensor.physical || sensor.diffusivity > 0;
  }
  return found;
}

bool mf_state_shows(const mf_space *space, const double *state, mf_shock_sign sign) {
  bool (*const tests[])(const mf_macro *, const mf_local *) = {
      [MF_SUPERSONIC] = is_supersonic, [MF_STEEP] = is_steep, [MF_ROUGH] = is_rough};
  bool found = false;
  for (int e = 0; e < space->macro_count && !found; e++) {
    mf_local u;
    mf_local_load(space, &space->macros[e], state, &u);
    found = tests[sign](&space->macros[e], &u);
  }
  return mf_comm_reduce_one(space->comm, MF_MAX, found) > 0;
}
