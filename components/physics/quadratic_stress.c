// QCR2000 (Spalart, Int. J. Heat Fluid Flow 21, 2000) adds to the turbulent stress tau
//
//   -c (O_ik tau_jk + O_jk tau_ik),   O_ik = (dv_i/dx_k - dv_k/dx_i) / |grad v|,
//
// which gives a flow along a corner its secondary eddies.
#include "components/physics/flux.h"

static const double strength = 0.3; // c

// Row i of O tau + (O tau)^T, from O and tau without their factors. Linear in each.
MF_INLINE mf_vector turned_strain(const mf_vector spin_of[3], const mf_vector strain_of[3], int i) {
  mf_vector row = {0};
  MF_EACH (j, MF_DIMENSION)
    MF_EACH (k, MF_DIMENSION)
      row.at[j] += (spin_of[k].at[i] - spin_of[i].at[k]) * mf_strain(strain_of, j).at[k] +
                   (spin_of[k].at[j] - spin_of[j].at[k]) * mf_strain(strain_of, i).at[k];
  return row;
}

typedef struct {
  mf_tensor value, change;
} varied_flux;

MF_INLINE varied_flux flux_of(mf_state s, mf_slopes slopes, mf_state ds, mf_slopes change) {
  mf_dual square = {0};
  MF_EACH (k, MF_DIMENSION)
    square = mf_dual_add(square, 1, mf_dual_square(slopes.velocity[k], change.velocity[k]));
  const mf_dual factor = mf_dual_keep(
      square.value > 0, mf_dual_over(mf_dual_affine(0, strength, MF_DUAL(s, ds, eddy_viscosity)),
                                     mf_dual_sqrt(square)));
  varied_flux flux;
  MF_EACH (k, MF_DIMENSION) {
    const mf_vector row = turned_strain(slopes.velocity, slopes.velocity, k);
    const mf_vector d_row =
        mf_vector_add(turned_strain(change.velocity, slopes.velocity, k), mf_splat(1),
                      turned_strain(slopes.velocity, change.velocity, k));
    const mf_vector stress = mf_vector_scale(factor.value, row);
    const mf_vector d_stress =
        mf_vector_add(mf_vector_scale(factor.change, row), factor.value, d_row);
    flux.value.along[k] = mf_conserved_of(mf_splat(0), stress, mf_dot(stress, s.velocity));
    flux.change.along[k] = mf_conserved_of(
        mf_splat(0), d_stress, mf_dot(d_stress, s.velocity) + mf_dot(stress, ds.velocity));
  }
  return flux;
}

mf_tensor mf_quadratic_stress(const mf_gas *gas, const mf_state *s, const mf_tensor *q) {
  const mf_slopes slopes = mf_slopes_of(gas, *s, *q);
  return flux_of(*s, slopes, *s, slopes).value;
}

mf_tensor mf_quadratic_stress_change(const mf_gas *gas, const mf_state *s, const mf_tensor *q,
                                     const mf_state *ds, const mf_tensor *dq) {
  const mf_slopes slopes = mf_slopes_of(gas, *s, *q), by_gradient = mf_slopes_of(gas, *s, *dq);
  mf_slopes change = mf_slopes_change(*s, *q, slopes, *ds);
  MF_EACH (k, MF_DIMENSION)
    change.velocity[k] = mf_vector_add(change.velocity[k], mf_splat(1), by_gradient.velocity[k]);
  return flux_of(*s, slopes, *ds, change).change;
}
