#include "components/hdg/volume.h"

#include <string.h>

void mf_volume_add_divergence(const mf_macro *macro, int sub, const mf_nodal_tensor *flux,
                              mf_conserved *points) {
  const mf_stencil *stencil = &macro->reference->patch->subs[sub].stencil;
  const int dimension = stencil->basis->dimension;
  mf_conserved slopes[MF_DIMENSION][MF_DIMENSION][MF_MAX_POINT_PACKS];
  for (int a = 0; a < dimension; a++)
    for (int k = 0; k < dimension; k++)
      mf_stencil_interpolate(stencil, 1 + a, flux->along[k], slopes[a][k]);
  for (int i = 0; i < stencil->basis->packs; i++) {
    const mf_frame frame = mf_macro_frame(macro, sub, i);
    for (int a = 0; a < dimension; a++)
      for (int k = 0; k < dimension; k++)
        points[i] = mf_add(points[i], frame.gradients[a].at[k], slopes[a][k][i]);
  }
}

void mf_volume_interpolate(const mf_macro *macro, const mf_macro_state *state, int sub,
                           mf_volume_points *points) {
  const mf_stencil *stencil = &macro->reference->patch->subs[sub].stencil;
  const int packs = stencil->basis->packs;
  mf_stencil_interpolate(stencil, 0, state->excess.nodes, points->u);
  for (int i = 0; i < packs; i++) {
    points->gauge[i] = points->u[i].at[MF_ENERGY];
    points->u[i] = mf_sum(points->u[i], state->level);
  }
  for (int k = 0; k < MF_DIMENSION; k++)
    if (state->has_gradient)
      mf_stencil_interpolate(stencil, 0, state->gradient.along[k], points->gradient[k]);
    else
      memset(points->gradient[k], 0, packs * sizeof **points->gradient);
}

void mf_volume_find_gain(const mf_macro *macro, const mf_macro_state *state, int sub,
                         mf_volume_points *points) {
  const mf_stencil *stencil = &macro->reference->patch->subs[sub].stencil;
  const int packs = stencil->basis->packs;
  if (state->rate != 0)
    mf_stencil_interpolate(stencil, 0, state->derivative, points->gain);
  else
    memset(points->gain, 0, packs * sizeof *points->gain);
  for (int i = 0; mf_sources_exist(macro) && i < packs; i++) {
    const mf_tensor gradient = mf_volume_gradient(points, i);
    points->gain[i] = mf_difference(
        points->gain[i], mf_sources_at(macro, sub * packs + i, &points->u[i], &gradient));
  }
  if (macro->problem->supg) {
    memcpy(points->residual, points->gain, packs * sizeof *points->gain);
    mf_volume_add_divergence(macro, sub, &state->flux, points->residual);
  }
}

bool mf_volume_residual(const mf_macro *macro, const mf_macro_state *state, mf_conserved *nodes) {
  const mf_gas *gas = &macro->problem->gas;
  const mf_patch *patch = macro->reference->patch;
  const int packs = patch->basis->packs;
  const bool gains = state->rate != 0 || mf_sources_exist(macro);
  const double vacuum = mf_volume_vacuum(macro->problem);
  mf_mask physical = ~(mf_mask){0};
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_volume_points points;
    mf_conserved integrand[4 * MF_MAX_POINT_PACKS];
    mf_volume_interpolate(macro, state, sub, &points);
    mf_volume_find_gain(macro, state, sub, &points);
    for (int i = 0; i < packs; i++) {
      const mf_frame frame = mf_macro_frame(macro, sub, i);
      const mf_state s = mf_state_of(gas, points.u[i]);
      mf_tensor flux = mf_gauge_flux(gas, s, points.gauge[i], mf_volume_gradient(&points, i));
      if (macro->problem->supg)
        flux = mf_tensor_sum(flux, mf_supg_flux(gas, &macro->supg, s, points.residual[i]));
      integrand[i] = mf_scale(frame.weight, points.gain[i]);
      mf_volume_weigh_flux(&frame, flux, packs, integrand + i);
      physical &= mf_state_is_physical(s) & (s.pressure > vacuum);
    }
    mf_stencil_integrate(&patch->subs[sub].stencil, gains ? 0 : 1, patch->dimension, integrand,
                         nodes);
  }
  return mf_first_false(physical) < 0;
}
