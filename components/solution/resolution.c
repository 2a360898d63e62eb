#include "components/solution/resolution.h"

#include "components/hdg/macro_state.h"

static mf_pack relative_square(const mf_problem *problem, mf_conserved u, mf_conserved change) {
  const mf_scales scales = problem->scales;
  const mf_state ds = mf_state_change(&problem->gas, mf_state_of(&problem->gas, u), change);
  const mf_pack density = ds.density / scales.density;
  const mf_pack sound = ds.pressure / (scales.density * scales.sound_speed);
  return density * density + (mf_dot(ds.velocity, ds.velocity) + sound * sound) /
                                 (scales.flow_speed * scales.flow_speed);
}

// The spacing is taken along each edge, which suits stretched elements.
static double measure_error(const mf_macro *macro, const mf_mesh *mesh,
                            const mf_macro_state *state) {
  const mf_patch *patch = macro->reference->patch;
  const mf_global *corners = mesh->elements[macro->element].vertices;
  const int edges = 3 * (patch->dimension - 1), order = patch->subdivisions * patch->degree;
  mf_pack sum = {0}, volume = {0};
  for (int sub = 0; sub < patch->sub_count; sub++) {
    const mf_stencil *stencil = &patch->subs[sub].stencil;
    mf_conserved u[MF_MAX_POINT_PACKS], q[MF_DIMENSION][MF_MAX_POINT_PACKS],
        own[MF_DIMENSION][MF_MAX_POINT_PACKS];
    mf_stencil_interpolate(stencil, 0, state->u.nodes, u);
    for (int k = 0; k < MF_DIMENSION; k++)
      mf_stencil_interpolate(stencil, 0, state->gradient.along[k], q[k]);
    for (int a = 0; a < patch->dimension; a++)
      mf_stencil_interpolate(stencil, 1 + a, state->u.nodes, own[a]);
    for (int i = 0; i < patch->basis->packs; i++) {
      const mf_frame frame = mf_macro_frame(macro, sub, i);
      mf_tensor miss;
      MF_EACH (k, MF_DIMENSION)
        miss.along[k] = q[k][i];
      for (int a = 0; a < patch->dimension; a++)
        for (int k = 0; k < MF_DIMENSION; k++)
          miss.along[k] = mf_add(miss.along[k], -frame.gradients[a].at[k], own[a][i]);
      for (int edge = 0; edge < edges; edge++) {
        const mf_vector along = mf_vector_add(
            mf_vector_splat(mesh->vertices[corners[mf_mesh_edges[edge][0]]]), mf_splat(-1),
            mf_vector_splat(mesh->vertices[corners[mf_mesh_edges[edge][1]]]));
        sum += frame.weight * relative_square(macro->problem, u[i], mf_project(miss, along));
      }
      volume += frame.weight;
    }
  }
  return sqrt(mf_total(sum) / (edges * mf_total(volume))) / order;
}

static double measure_loss(const mf_macro *macro, const mf_patch *half, const double *values,
                           const mf_conserved *nodes) {
  const mf_patch *patch = macro->reference->patch;
  double coarse[MF_VARIABLES * MF_MAX_NODES], back[MF_VARIABLES * MF_MAX_NODES], sum = 0;
  mf_conserved kept[MF_MAX_NODE_PACKS];
  mf_patch_interpolate(patch, values, MF_VARIABLES, half, coarse);
  mf_patch_interpolate(half, coarse, MF_VARIABLES, patch, back);
  mf_field_load(kept, patch->node_count, back);
  for (int i = 0; i < MF_PACKS(patch->node_count); i++) {
    const mf_pack square =
        relative_square(macro->problem, nodes[i], mf_difference(kept[i], nodes[i]));
    for (int lane = 0; lane < MF_LANES && i * MF_LANES + lane < patch->node_count; lane++)
      sum += square[lane];
  }
  return sqrt(sum / patch->node_count);
}

static double measure_outflow(const mf_macro *macro, int side, const mf_conserved *nodes) {
  mf_pack fastest = {0};
  for (int i = 0; i < MF_PACKS(macro->reference->node_count); i++) {
    const mf_state s = mf_state_of(&macro->problem->gas, nodes[i]);
    mf_pack speed = mf_dot(s.velocity, mf_vector_splat(macro->sides[side].normal));
    if (macro->problem->shock_capturing)
      speed += s.sound_speed;
    fastest = mf_max(speed, fastest);
  }
  return mf_largest(fastest) / macro->size;
}

mf_indicator mf_indicator_of(const mf_space *space, const mf_macro *macro, const double *state,
                             const mf_patch *half) {
  mf_macro_state loaded;
  mf_macro_state_view(space, macro, state, &loaded);
  mf_indicator found = {.error = measure_error(macro, space->layout.mesh, &loaded)};
  if (half)
    found.loss = measure_loss(macro, half, state + macro->offset, loaded.u.nodes);
  for (int s = 0; s < macro->reference->side_count; s++)
    found.outflow[s] = measure_outflow(macro, s, loaded.u.nodes);
  return found;
}
