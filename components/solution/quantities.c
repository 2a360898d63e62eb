#include "components/solution/quantities.h"

#include "components/hdg/capturing.h"
#include "components/hdg/residual.h"
#include "components/mesh/wall_distance.h"
#include "components/solution/side_flux.h"

static void show_primitive(mf_state s, mf_pack shown[MF_PRIMITIVE_QUANTITIES]) {
  shown[MF_SHOW_DENSITY] = s.density;
  for (int k = 0; k < 3; k++)
    shown[MF_SHOW_VELOCITY + k] = s.velocity.at[k];
  shown[MF_SHOW_PRESSURE] = s.pressure;
  shown[MF_SHOW_TEMPERATURE] = s.temperature;
}

static void show_derived(mf_state s, mf_slopes slopes, mf_pack shown[MF_VOLUME_QUANTITIES]) {
  // Positivity is kept at the quadrature points; a node between them may lose it in a shock.
  shown[MF_SHOW_MACH] =
      mf_keep(s.energy > 0, mf_sqrt(mf_dot(s.velocity, s.velocity)) / s.sound_speed);
  for (int k = 0; k < 3; k++) {
    shown[MF_SHOW_VORTICITY + k] = mf_vorticity(slopes).at[k];
    for (int l = 0; l < 3; l++)
      shown[MF_SHOW_Q_CRITERION] -= 0.5 * slopes.velocity[k].at[l] * slopes.velocity[l].at[k];
  }
}

// Replaces the `count` components that are shown at a node if these are larger. Between equals,
// such as the two walls of a symmetric corner, round-off must not decide.
static void show_larger(const double *components, int count, int stride, double *shown) {
  const double clearly = 1.001;
  double gain = 0;
  for (int k = 0; k < count; k++)
    gain += components[k] * components[k] - clearly * shown[k * stride] * shown[k * stride];
  for (int k = 0; gain > 0 && k < count; k++)
    shown[k * stride] = components[k];
}

// A node where walls meet has room for the shear and the heat flux of only one. It takes the
// larger: any mean of them would belong to neither.
static void show_wall(const mf_space *space, const mf_macro *macro, const double *state, int side,
                      double *values) {
  const mf_patch *patch = macro->reference->patch;
  const int n = patch->node_count;
  mf_side_fields fields;
  mf_side_fields_project(space, macro, state, side, &fields);
  for (int i = 0; i < n; i++) {
    if (patch->nodes[i].at[side] != 0)
      continue;
    double point[4], on_side[4] = {0}, at[MF_SIDE_FIELDS];
    mf_patch_node(patch, i, point);
    for (int b = 0; b < 3; b++)
      on_side[b] = point[b + (b >= side)];
    mf_side_fields_evaluate(&fields, on_side, at);
    show_larger(at + MF_SIDE_SHEAR, 3, n, values + MF_SHOW_WALL_SHEAR * n + i);
    show_larger(at + MF_SIDE_HEAT_FLUX, 1, n, values + MF_SHOW_WALL_HEAT_FLUX * n + i);
  }
}

static void show_wall_distances(const mf_space *space, const mf_macro *macro, double *distances) {
  const mf_patch *patch = macro->reference->patch;
  for (int i = 0; i < patch->node_count; i++) {
    double point[4];
    mf_patch_node(patch, i, point);
    const mf_map map = mf_mesh_map(space->layout.mesh, macro->element, point);
    distances[i] = mf_walls_distance(space->problem->walls, map.position);
  }
}

static void store(const mf_pack *shown, int count, int pack, int nodes, double *values) {
  for (int quantity = 0; quantity < count; quantity++)
    for (int i = pack * MF_LANES; i < (pack + 1) * MF_LANES && i < nodes; i++)
      values[quantity * nodes + i] = shown[quantity][i % MF_LANES];
}

void mf_quantities_at_nodes(const mf_space *space, const mf_macro *macro, const double *state,
                            double *values) {
  const mf_gas *gas = &macro->problem->gas;
  const int n = macro->reference->node_count;
  mf_macro_state loaded;
  mf_macro_state_view(space, macro, state, &loaded);
  for (int pack = 0; pack < MF_PACKS(n); pack++) {
    const mf_state s = mf_state_of(gas, loaded.u.nodes[pack]);
    const mf_tensor q = mf_nodal_tensor_at(&loaded.gradient, pack);
    mf_pack shown[MF_QUANTITIES] = {0};
    show_primitive(s, shown);
    show_derived(s, mf_slopes_of(gas, s, q), shown);
    shown[MF_SHOW_EDDY_VISCOSITY] = s.eddy_viscosity;
    shown[MF_SHOW_NU_TILDE] = s.nu_tilde;
    store(shown, MF_QUANTITIES, pack, n, values);
  }
  if (space->problem->walls)
    show_wall_distances(space, macro, values + MF_SHOW_WALL_DISTANCE * n);
  for (int side = 0; side < macro->reference->side_count; side++)
    if (mf_boundary_is_no_slip(macro->sides[side].boundary))
      show_wall(space, macro, state, side, values);
  if (macro->problem->shock_capturing)
    mf_capturing_viscosity(macro, loaded.u.nodes, values + MF_SHOW_ARTIFICIAL_VISCOSITY * n);
}

void mf_quantities_primitive(const mf_macro *macro, const double *state, double *values) {
  const int n = macro->reference->node_count;
  mf_conserved nodes[MF_MAX_NODE_PACKS];
  mf_field_load(nodes, n, state + macro->offset);
  for (int pack = 0; pack < MF_PACKS(n); pack++) {
    mf_pack shown[MF_PRIMITIVE_QUANTITIES];
    show_primitive(mf_state_of(&macro->problem->gas, nodes[pack]), shown);
    store(shown, MF_PRIMITIVE_QUANTITIES, pack, n, values);
  }
}

void mf_quantities_at_point(const mf_macro *macro, const double *state, const double point[4],
                            double values[MF_PRIMITIVE_QUANTITIES]) {
  const mf_patch *patch = macro->reference->patch;
  const mf_sample sample = mf_patch_sample(patch, point);
  mf_conserved u;
  for (int v = 0; v < MF_VARIABLES; v++)
    u.at[v] = mf_splat(mf_sample_value(&sample, state + macro->offset + v * patch->node_count));
  mf_pack shown[MF_PRIMITIVE_QUANTITIES];
  show_primitive(mf_state_of(&macro->problem->gas, u), shown);
  for (int quantity = 0; quantity < MF_PRIMITIVE_QUANTITIES; quantity++)
    values[quantity] = shown[quantity][0];
}
