#include "components/solution/quantities.h"

#include "components/hdg/capturing.h"
#include "components/hdg/residual.h"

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

// Of unit length at the nodes on the side, and zero at the others.
static mf_vector side_normals(const mf_space *space, const mf_macro *macro, int side, int pack) {
  const mf_patch *patch = macro->reference->patch;
  mf_vector normals = {0};
  for (int i = pack * MF_LANES; i < (pack + 1) * MF_LANES && i < patch->node_count; i++) {
    if (patch->nodes[i].at[side] != 0)
      continue;
    double point[4], normal[3];
    mf_patch_node(patch, i, point);
    const mf_map map = mf_mesh_map(space->layout.mesh, macro->element, point);
    mf_map_normal(&map, patch->dimension, side, normal);
    for (int k = 0; k < 3; k++)
      normals.at[k][i % MF_LANES] = normal[k];
  }
  const mf_pack length = mf_sqrt(mf_dot(normals, normals));
  return mf_vector_scale(mf_keep(length > 0, 1 / length), normals);
}

// Replaces the `count` components that are shown wherever these are larger. Between equals, such as
// the two walls of a symmetric corner, round-off must not decide.
static void show_larger(const mf_pack *components, int count, mf_pack *shown) {
  const double clearly = 1.001;
  mf_pack gain = {0};
  for (int k = 0; k < count; k++)
    gain += components[k] * components[k] - clearly * shown[k] * shown[k];
  for (int k = 0; k < count; k++)
    shown[k] = mf_select(gain > 0, components[k], shown[k]);
}

// A node where walls meet has room for the shear and the heat flux of only one. It takes the
// larger: any mean of them would belong to neither.
static void show_wall(mf_state s, mf_tensor viscous_flux, mf_vector normal,
                      mf_pack shown[MF_QUANTITIES]) {
  const mf_conserved flux = mf_project(viscous_flux, normal);
  const mf_vector shear = mf_tangential(mf_momentum(flux), normal);
  const mf_pack heat_flux = mf_dot(mf_momentum(flux), s.velocity) - flux.at[MF_ENERGY];
  show_larger(shear.at, 3, shown + MF_SHOW_WALL_SHEAR);
  show_larger(&heat_flux, 1, shown + MF_SHOW_WALL_HEAT_FLUX);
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
  mf_macro_state_load(space, macro, state, (mf_stage){0}, &loaded);
  for (int pack = 0; pack < MF_PACKS(n); pack++) {
    const mf_state s = mf_state_of(gas, loaded.u.nodes[pack]);
    const mf_tensor q = mf_nodal_tensor_at(&loaded.gradient, pack);
    mf_pack shown[MF_QUANTITIES] = {0};
    show_primitive(s, shown);
    show_derived(s, mf_slopes_of(gas, s, q), shown);
    for (int side = 0; side < macro->reference->side_count; side++)
      if (mf_boundary_is_no_slip(macro->sides[side].boundary))
        show_wall(s, mf_viscous_flux(gas, s, q), side_normals(space, macro, side, pack), shown);
    store(shown, MF_QUANTITIES, pack, n, values);
  }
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

bool mf_quantities_suggest_shock(const mf_space *space, const double *state) {
  bool found = false;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    mf_local local;
    const int nodes = macro->reference->node_count, traces = macro->reference->trace_count;
    mf_field_load(local.nodes, nodes, state + macro->offset);
    mf_space_gather(space, macro, state + space->node_size, local.traces);
    const double first = mf_state_of(&space->problem->gas, local.nodes[0]).pressure[0];
    for (int i = 0; i < MF_PACKS(nodes) + MF_PACKS(traces); i++) {
      const mf_state s =
          mf_state_of(&space->problem->gas,
                      i < MF_PACKS(nodes) ? local.nodes[i] : local.traces[i - MF_PACKS(nodes)]);
      const mf_mask steep = (s.pressure > 1.5 * first) | (s.pressure < first / 1.5);
      const mf_mask supersonic = mf_dot(s.velocity, s.velocity) > s.sound_speed * s.sound_speed;
      found |= mf_first_false(~(steep | supersonic)) >= 0;
    }
  }
  return mf_comm_reduce_one(space->comm, MF_MAX, found) > 0;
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
