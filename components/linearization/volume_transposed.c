// The steps of mf_volume_couple, each transposed, in the reverse order. Throughout, `y` holds the
// factors on the outputs of the step.
#include "components/linearization/pullback.h"
#include "components/linearization/volume_coupling.h"

MF_INLINE mf_pack tensor_product(mf_tensor a, mf_tensor b) {
  mf_pack sum = {0};
  MF_EACH (k, MF_DIMENSION)
    sum += mf_inner_product(a.along[k], b.along[k]);
  return sum;
}

// Of mf_diffusion by the slopes. The rate of strain is its own transpose.
MF_INLINE mf_slopes diffusion_transposed(const mf_gas *gas, mf_state s, mf_tensor y) {
  const mf_diffusivities by = mf_diffusivities_of(gas, s);
  mf_vector on_stress[3] = {0};
  mf_slopes slopes = {0};
  MF_EACH (k, MF_DIMENSION)
    on_stress[k] = mf_vector_add(mf_momentum(y.along[k]), y.along[k].at[MF_ENERGY], s.velocity);
  MF_EACH (k, MF_DIMENSION) {
    slopes.velocity[k] = mf_vector_scale(-by.momentum, mf_strain(on_stress, k));
    slopes.energy.at[k] = -by.energy * y.along[k].at[MF_ENERGY];
    if (MF_TURBULENT)
      slopes.nu_tilde.at[k] = -s.nu_tilde_diffusion * y.along[k].at[MF_NU_TILDE];
  }
  return slopes;
}

// Of mf_slopes_of by the gradient.
MF_INLINE mf_tensor slopes_transposed(mf_state s, mf_slopes y) {
  const mf_pack kinetic = 0.5 * mf_dot(s.velocity, s.velocity);
  mf_tensor gradient;
  MF_EACH (k, MF_DIMENSION) {
    const mf_pack energy = y.energy.at[k], nu_tilde = y.nu_tilde.at[k];
    const mf_pack density =
        energy * (kinetic - s.energy) - mf_dot(y.velocity[k], s.velocity) - nu_tilde * s.nu_tilde;
    const mf_conserved sum =
        mf_conserved_of(density, mf_vector_add(y.velocity[k], -energy, s.velocity), energy);
    gradient.along[k] = mf_scale(s.specific_volume, mf_with_nu_tilde(sum, nu_tilde));
  }
  return gradient;
}

// Of the viscous flux by the gradient. The quadratic stress is taken column by column.
static mf_tensor flux_transposed(const mf_gas *gas, const mf_conserved *frozen,
                                 const mf_tensor *y) {
  const mf_state s = mf_state_of(gas, *frozen);
  if (!mf_has_quadratic_stress(gas))
    return slopes_transposed(s, diffusion_transposed(gas, s, *y));
  const mf_tensor *q = (const mf_tensor *)(frozen + MF_FROZEN_GRADIENT);
  mf_tensor gradient;
  for (int k = 0; k < MF_DIMENSION; k++)
    for (int v = 0; v < MF_VARIABLES; v++)
      gradient.along[k].at[v] =
          tensor_product(*y, mf_viscous_flux_by_gradient(gas, s, q, mf_unit_gradient(k, v)));
  return gradient;
}

// Of SUPG's flux by the residual.
static mf_conserved supg_transposed(const mf_macro *macro, const mf_conserved *frozen,
                                    const mf_tensor *y) {
  const mf_gas *gas = &macro->problem->gas;
  const mf_state s = mf_state_of(gas, *frozen);
  mf_conserved residual;
  MF_EACH (v, MF_VARIABLES)
    residual.at[v] = tensor_product(*y, mf_supg_flux(gas, &macro->supg, s, mf_unit(v)));
  return residual;
}

// Of mf_volume_add_divergence.
static void add_divergence_transposed(const mf_macro *macro, int sub, const mf_conserved *y,
                                      mf_nodal_tensor *flux) {
  const mf_stencil *stencil = &macro->reference->patch->subs[sub].stencil;
  const int packs = stencil->basis->packs;
  for (int k = 0; k < MF_DIMENSION; k++) {
    mf_conserved integrand[(1 + MF_DIMENSION) * MF_MAX_POINT_PACKS];
    for (int i = 0; i < packs; i++) {
      const mf_frame frame = mf_macro_frame(macro, sub, i);
      MF_EACH (a, MF_DIMENSION)
        integrand[(1 + a) * packs + i] = mf_scale(frame.gradients[a].at[k], y[i]);
    }
    mf_stencil_integrate(stencil, 1, MF_DIMENSION, integrand, flux->along[k]);
  }
}

// Sets the gradient of `by` and, with SUPG, its residual.
static void pull_points(const mf_macro *macro, int sub, const mf_conserved *frozen,
                        const mf_conserved *y, mf_volume_points *by) {
  const mf_stencil *stencil = &macro->reference->patch->subs[sub].stencil;
  mf_conserved tests[1 + MF_DIMENSION][MF_MAX_POINT_PACKS];
  for (int derivative = MF_TURBULENT ? 0 : 1; derivative <= MF_DIMENSION; derivative++)
    mf_stencil_interpolate(stencil, derivative, y, tests[derivative]);
  for (int i = 0; i < stencil->basis->packs; i++, frozen += mf_volume_frozen_stride(macro)) {
    const mf_frame frame = mf_macro_frame(macro, sub, i);
    mf_tensor on_flux = {0};
    MF_EACH (k, MF_DIMENSION)
      MF_EACH (a, MF_DIMENSION)
        on_flux.along[k] =
            mf_add(on_flux.along[k], -frame.weight * frame.gradients[a].at[k], tests[1 + a][i]);
    mf_tensor gradient = flux_transposed(&macro->problem->gas, frozen, &on_flux);
    by->residual[i] =
        macro->problem->supg ? supg_transposed(macro, frozen, &on_flux) : (mf_conserved){0};
    MF_EACH (k, MF_TURBULENT * MF_DIMENSION) {
      const mf_pack on_gain =
          frame.weight * tests[0][i].at[MF_NU_TILDE] + by->residual[i].at[MF_NU_TILDE];
      gradient.along[k] = mf_add(gradient.along[k], -on_gain, frozen[MF_FROZEN_SOURCE + k]);
    }
    MF_EACH (k, MF_DIMENSION)
      by->gradient[k][i] = gradient.along[k];
  }
}

void mf_volume_couple_transposed(const mf_macro *macro, const mf_conserved *frozen,
                                 const mf_conserved *y, mf_nodal_tensor *gradient) {
  const mf_patch *patch = macro->reference->patch;
  const int stride = mf_volume_frozen_stride(macro);
  const bool supg = macro->problem->supg;
  mf_nodal_tensor nodal_flux;
  for (int k = 0; supg && k < MF_DIMENSION; k++)
    mf_field_clear(nodal_flux.along[k], patch->node_count);
  for (int sub = 0; sub < patch->sub_count; sub++, frozen += stride * patch->basis->packs) {
    mf_volume_points by;
    pull_points(macro, sub, frozen, y, &by);
    for (int k = 0; k < MF_DIMENSION; k++)
      mf_stencil_integrate(&patch->subs[sub].stencil, 0, 0, by.gradient[k], gradient->along[k]);
    if (supg)
      add_divergence_transposed(macro, sub, by.residual, &nodal_flux);
  }
  for (int i = 0; supg && i < MF_PACKS(patch->node_count); i++, frozen += stride) {
    const mf_tensor on_flux = mf_nodal_tensor_at(&nodal_flux, i);
    const mf_tensor added = flux_transposed(&macro->problem->gas, frozen, &on_flux);
    MF_EACH (k, MF_DIMENSION)
      gradient->along[k][i] = mf_sum(gradient->along[k][i], added.along[k]);
  }
}
