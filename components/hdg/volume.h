// The integrals over the inside of a macro-element:
//   (du/dt - f, w) - (F + G + SUPG flux, grad w).
// SUPG's residual takes the divergence of the flux interpolated at the nodes. That is as accurate
// as the derivatives of u and q would be, and needs no second derivatives.
#ifndef MF_HDG_VOLUME_H
#define MF_HDG_VOLUME_H

#include "components/hdg/macro.h"

// A state at the quadrature points of one sub-element.
typedef struct {
  mf_conserved u[MF_MAX_POINT_PACKS];
  mf_pack gauge[MF_MAX_POINT_PACKS]; // the energy, from the state's level
  mf_conserved gradient[3][MF_MAX_POINT_PACKS];
  mf_conserved gain[MF_MAX_POINT_PACKS];     // du/dt - f
  mf_conserved residual[MF_MAX_POINT_PACKS]; // of the differential equation, with SUPG
} mf_volume_points;

void mf_volume_interpolate(const mf_macro *macro, const mf_macro_state *state, int sub,
                           mf_volume_points *points);

MF_INLINE mf_tensor mf_volume_gradient(const mf_volume_points *points, int pack) {
  mf_tensor gradient;
  MF_EACH (k, 3)
    MF_EACH (v, MF_VARIABLES)
      gradient.along[k].at[v] = points->gradient[k][pack].at[v];
  return gradient;
}

// Writes -(flux, grad w) as the factors of the reference derivatives of w, `packs` apart.
MF_INLINE void mf_volume_weigh_flux(const mf_frame *frame, mf_tensor flux, int packs,
                                    mf_conserved *integrand) {
  MF_EACH (a, 3)
    integrand[(1 + a) * packs] = mf_scale(-frame->weight, mf_project(flux, frame->gradients[a]));
}

// Adds to `nodes`. False if the state is not physical at some point.
bool mf_volume_residual(const mf_macro *macro, const mf_macro_state *state, mf_conserved *nodes);

// Keeps what mf_volume_couple needs of a state, in frozen[mf_volume_frozen_size].
int mf_volume_frozen_size(const mf_reference *reference);
void mf_volume_freeze(const mf_macro *macro, const mf_macro_state *state, mf_conserved *frozen);

// Adds the change of the integrals for a change of the gradient.
void mf_volume_couple(const mf_macro *macro, const mf_conserved *frozen,
                      const mf_nodal_tensor *d_gradient, mf_conserved *nodes);

#endif
