#include "components/hdg/volume.h"

#include <string.h>

static void add_divergence(const mf_macro *macro, int sub, const mf_nodal_tensor *flux,
                           mf_conserved *points) {
  const mf_stencil *stencil = &macro->reference->patch->subs[sub].stencil;
  const int dimension = stencil->basis->dimension;
  mf_conserved slopes[3][3][MF_MAX_POINT_PACKS];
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
  for (int k = 0; k < 3; k++)
    mf_stencil_interpolate(stencil, 0, state->gradient.along[k], points->gradient[k]);
  if (state->rate != 0)
    mf_stencil_interpolate(stencil, 0, state->derivative, points->gain);
  else
    memset(points->gain, 0, packs * sizeof *points->gain);
  for (int i = 0; macro->source && i < packs; i++)
    points->gain[i] = mf_difference(points->gain[i], macro->source[sub * packs + i]);
  if (macro->problem->supg) {
    memcpy(points->residual, points->gain, packs * sizeof *points->gain);
    add_divergence(macro, sub, &state->flux, points->residual);
  }
}

bool mf_volume_residual(const mf_macro *macro, const mf_macro_state *state, mf_conserved *nodes) {
  const mf_gas *gas = &macro->problem->gas;
  const mf_patch *patch = macro->reference->patch;
  const int packs = patch->basis->packs;
  const bool gains = state->rate != 0 || macro->source;
  // A pressure this low is lost in what the solvers leave of the typical one.
  const mf_scales typical = macro->problem->scales;
  const double vacuum = 1e-9 * typical.density * typical.sound_speed * typical.sound_speed;
  mf_mask physical = ~(mf_mask){0};
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_volume_points points;
    mf_conserved integrand[4 * MF_MAX_POINT_PACKS];
    mf_volume_interpolate(macro, state, sub, &points);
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

// The state at the points, then at the nodes.
int mf_volume_frozen_size(const mf_reference *reference) {
  const mf_patch *patch = reference->patch;
  return patch->sub_count * patch->basis->packs + MF_PACKS(patch->node_count);
}

void mf_volume_freeze(const mf_macro *macro, const mf_macro_state *state, mf_conserved *frozen) {
  const mf_patch *patch = macro->reference->patch;
  for (int sub = 0; sub < patch->sub_count; sub++, frozen += patch->basis->packs)
    mf_stencil_interpolate(&patch->subs[sub].stencil, 0, state->u.nodes, frozen);
  memcpy(frozen, state->u.nodes, MF_PACKS(patch->node_count) * sizeof *frozen);
}

static void nodal_viscous_flux(const mf_macro *macro, const mf_conserved *nodes,
                               const mf_nodal_tensor *gradient, mf_nodal_tensor *flux) {
  const mf_gas *gas = &macro->problem->gas;
  for (int i = 0; i < MF_PACKS(macro->reference->node_count); i++) {
    const mf_tensor value =
        mf_viscous_flux(gas, mf_state_of(gas, nodes[i]), mf_nodal_tensor_at(gradient, i));
    for (int k = 0; k < 3; k++)
      flux->along[k][i] = value.along[k];
  }
}

void mf_volume_couple(const mf_macro *macro, const mf_conserved *frozen,
                      const mf_nodal_tensor *d_gradient, mf_conserved *nodes) {
  const mf_gas *gas = &macro->problem->gas;
  const mf_patch *patch = macro->reference->patch;
  const int packs = patch->basis->packs;
  const bool supg = macro->problem->supg;
  mf_nodal_tensor d_flux;
  if (supg)
    nodal_viscous_flux(macro, frozen + patch->sub_count * packs, d_gradient, &d_flux);
  for (int sub = 0; sub < patch->sub_count; sub++, frozen += packs) {
    const mf_stencil *stencil = &patch->subs[sub].stencil;
    mf_volume_points change;
    mf_conserved integrand[4 * MF_MAX_POINT_PACKS];
    for (int k = 0; k < 3; k++)
      mf_stencil_interpolate(stencil, 0, d_gradient->along[k], change.gradient[k]);
    if (supg) {
      memset(change.residual, 0, packs * sizeof *change.residual);
      add_divergence(macro, sub, &d_flux, change.residual);
    }
    for (int i = 0; i < packs; i++) {
      const mf_frame frame = mf_macro_frame(macro, sub, i);
      mf_prefetch(frozen + i + 12, sizeof *frozen);
      const mf_state s = mf_state_of(gas, frozen[i]);
      mf_tensor flux = mf_viscous_flux(gas, s, mf_volume_gradient(&change, i));
      if (supg)
        flux = mf_tensor_sum(flux, mf_supg_flux(gas, &macro->supg, s, change.residual[i]));
      mf_volume_weigh_flux(&frame, flux, packs, integrand + i);
    }
    mf_stencil_integrate(stencil, 1, patch->dimension, integrand, nodes);
  }
}
