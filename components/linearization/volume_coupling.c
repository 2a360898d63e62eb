#include "components/linearization/volume_coupling.h"

#include <string.h>

#include "components/physics/source.h"

int mf_volume_frozen_size(const mf_macro *macro) {
  const mf_patch *patch = macro->reference->patch;
  const int nodes = macro->problem->supg ? MF_PACKS(patch->node_count) : 0;
  return mf_gas_is_viscous(&macro->problem->gas)
             ? mf_volume_frozen_stride(macro) * (patch->sub_count * patch->basis->packs + nodes)
             : 0;
}

static void freeze_point(const mf_macro *macro, mf_conserved u, mf_tensor gradient,
                         mf_conserved *frozen) {
  frozen[0] = u;
  if (mf_has_quadratic_stress(&macro->problem->gas))
    memcpy(frozen + MF_FROZEN_GRADIENT, &gradient, sizeof gradient);
}

static void freeze_source(const mf_gas *gas, mf_tensor gradient, mf_pack distance,
                          mf_conserved *frozen) {
  const mf_turbulent_source source =
      mf_turbulent_source_of(gas, mf_state_of(gas, frozen[0]), gradient, distance);
  MF_EACH (k, MF_DIMENSION)
    MF_EACH (v, MF_VARIABLES)
      frozen[MF_FROZEN_SOURCE + k].at[v] =
          mf_turbulent_source_by_gradient(gas, &source, mf_unit_gradient(k, v));
}

void mf_volume_freeze(const mf_macro *macro, const mf_macro_state *state, mf_conserved *frozen) {
  const mf_gas *gas = &macro->problem->gas;
  const mf_patch *patch = macro->reference->patch;
  const int packs = patch->basis->packs, stride = mf_volume_frozen_stride(macro);
  if (!mf_gas_is_viscous(gas))
    return;
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_volume_points points;
    mf_volume_interpolate(macro, state, sub, &points);
    for (int i = 0; i < packs; i++, frozen += stride) {
      const mf_tensor gradient = mf_volume_gradient(&points, i);
      freeze_point(macro, points.u[i], gradient, frozen);
      if (MF_TURBULENT)
        freeze_source(gas, gradient, macro->wall_distances[sub * packs + i], frozen);
    }
  }
  for (int i = 0; macro->problem->supg && i < MF_PACKS(patch->node_count); i++, frozen += stride)
    freeze_point(macro, state->u.nodes[i], mf_macro_state_gradient(state, i), frozen);
}

MF_INLINE mf_tensor flux_change(const mf_gas *gas, mf_state s, const mf_conserved *frozen,
                                mf_tensor change) {
  return mf_viscous_flux_by_gradient(gas, s, (const mf_tensor *)(frozen + MF_FROZEN_GRADIENT),
                                     change);
}

MF_INLINE mf_conserved gain_change(const mf_conserved *frozen, mf_tensor change) {
  mf_pack sum = {0};
  MF_EACH (k, MF_TURBULENT * MF_DIMENSION)
    MF_EACH (v, MF_VARIABLES)
      sum -= frozen[MF_FROZEN_SOURCE + k].at[v] * change.along[k].at[v];
  return mf_with_nu_tilde((mf_conserved){0}, sum);
}

static void nodal_flux_change(const mf_macro *macro, const mf_conserved *frozen,
                              const mf_nodal_tensor *gradient, mf_nodal_tensor *flux) {
  const mf_gas *gas = &macro->problem->gas;
  for (int i = 0; i < MF_PACKS(macro->reference->node_count);
       i++, frozen += mf_volume_frozen_stride(macro)) {
    const mf_tensor value =
        flux_change(gas, mf_state_of(gas, *frozen), frozen, mf_nodal_tensor_at(gradient, i));
    MF_EACH (k, MF_DIMENSION)
      flux->along[k][i] = value.along[k];
  }
}

void mf_volume_couple(const mf_macro *macro, const mf_conserved *frozen,
                      const mf_nodal_tensor *d_gradient, mf_conserved *nodes) {
  enum { lead = 12 }; // packs by which the frozen state is asked for ahead of its use
  const mf_gas *gas = &macro->problem->gas;
  const mf_patch *patch = macro->reference->patch;
  const int packs = patch->basis->packs, stride = mf_volume_frozen_stride(macro);
  const bool supg = macro->problem->supg;
  mf_nodal_tensor d_flux;
  if (supg)
    nodal_flux_change(macro, frozen + stride * patch->sub_count * packs, d_gradient, &d_flux);
  for (int sub = 0; sub < patch->sub_count; sub++) {
    const mf_stencil *stencil = &patch->subs[sub].stencil;
    mf_volume_points change;
    mf_conserved integrand[(1 + MF_DIMENSION) * MF_MAX_POINT_PACKS];
    for (int k = 0; k < MF_DIMENSION; k++)
      mf_stencil_interpolate(stencil, 0, d_gradient->along[k], change.gradient[k]);
    if (supg) {
      memset(change.residual, 0, packs * sizeof *change.residual);
      mf_volume_add_divergence(macro, sub, &d_flux, change.residual);
    }
    for (int i = 0; i < packs; i++, frozen += stride) {
      const mf_frame frame = mf_macro_frame(macro, sub, i);
      mf_prefetch(frozen + lead, stride * sizeof *frozen);
      const mf_state s = mf_state_of(gas, *frozen);
      const mf_tensor dq = mf_volume_gradient(&change, i);
      const mf_conserved gain = gain_change(frozen, dq);
      mf_tensor flux = flux_change(gas, s, frozen, dq);
      if (supg)
        flux = mf_tensor_sum(flux,
                             mf_supg_flux(gas, &macro->supg, s, mf_sum(change.residual[i], gain)));
      if (MF_TURBULENT)
        integrand[i] = mf_scale(frame.weight, gain);
      mf_volume_weigh_flux(&frame, flux, packs, integrand + i);
    }
    mf_stencil_integrate(stencil, MF_TURBULENT ? 0 : 1, MF_DIMENSION, integrand, nodes);
  }
}
