// The negative Spalart-Allmaras model (Allmaras, Johnson and Spalart, ICCFD7-1902, 2012), for the
// variable rho nu~. With chi = nu~ / nu, the vorticity Omega and the distance d to the wall:
//
//   d(rho nu~)/dt + div(rho v nu~ - k grad nu~) = rho (P - D)
//                                    + c_b2 rho |grad nu~|^2 / sigma - k / rho grad rho . grad nu~
//
//   k = (mu + rho nu~ f_n) / sigma,   mu_t = rho nu~ f_v1.
//
// Where nu~ is negative, as a polynomial's may be at the edge of a layer, mu_t is 0 and other forms
// of P, D and f_n drive it back.
#ifndef MF_PHYSICS_SPALART_ALLMARAS_H
#define MF_PHYSICS_SPALART_ALLMARAS_H

#include "components/base/dual.h"

static const struct {
  double b1, b2, sigma, kappa, w2, w3, v1, t3, t4, c2, c3, n1;
} mf_sa = {0.1355, 0.622, 2.0 / 3, 0.41, 0.3, 2, 7.1, 1.2, 0.5, 0.7, 0.9, 16};

MF_INLINE mf_dual mf_sa_cube(mf_dual chi) {
  return mf_dual_times(chi, mf_dual_times(chi, chi));
}

// f_v1 = chi^3 / (chi^3 + c_v1^3), and 0 for a negative chi.
MF_INLINE mf_dual mf_sa_damping(mf_dual chi) {
  const mf_dual cube = mf_dual_keep(chi.value > 0, mf_sa_cube(chi));
  return mf_dual_over(cube, mf_dual_affine(mf_sa.v1 * mf_sa.v1 * mf_sa.v1, 1, cube));
}

typedef struct {
  mf_dual eddy_viscosity, diffusion; // mu_t and k
} mf_sa_transport;

// f_n = (c_n1 + chi^3) / (c_n1 - chi^3), and 1 for a positive chi.
MF_INLINE mf_sa_transport mf_sa_transport_of(mf_dual density_nu_tilde, mf_dual viscosity) {
  const mf_dual chi = mf_dual_over(density_nu_tilde, viscosity);
  const mf_dual cube = mf_dual_keep(chi.value < 0, mf_sa_cube(chi));
  const mf_dual fn =
      mf_dual_over(mf_dual_affine(mf_sa.n1, 1, cube), mf_dual_affine(mf_sa.n1, -1, cube));
  return (mf_sa_transport){
      mf_dual_times(density_nu_tilde, mf_sa_damping(chi)),
      mf_dual_affine(0, 1 / mf_sa.sigma,
                     mf_dual_add(viscosity, 1, mf_dual_times(density_nu_tilde, fn)))};
}

// P - D, with its derivatives.
typedef struct {
  mf_pack value, by_nu_tilde, by_nu, by_vorticity;
} mf_sa_balance;

// The vorticity must be positive.
mf_sa_balance mf_sa_balance_of(mf_pack nu_tilde, mf_pack nu, mf_pack vorticity, mf_pack distance);

#endif
