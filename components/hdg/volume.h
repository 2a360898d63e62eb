// The integrals over the inside of a macro-element:
//   (du/dt - f, w) - (F + G + SUPG flux, grad w).
// SUPG's residual takes the divergence of the flux interpolated at the nodes. That is as accurate
// as the derivatives of u and q would be, and needs no second derivatives.
#ifndef MF_HDG_VOLUME_H
#define MF_HDG_VOLUME_H

#include "components/hdg/sources.h"
#include "components/physics/supg.h"

// A state at the quadrature points of one sub-element.
typedef struct {
  mf_conserved u[MF_MAX_POINT_PACKS];
  mf_pack gauge[MF_MAX_POINT_PACKS]; // the energy, from the state's level
  mf_conserved gradient[MF_DIMENSION][MF_MAX_POINT_PACKS];
  mf_conserved gain[MF_MAX_POINT_PACKS];     // du/dt - f
  mf_conserved residual[MF_MAX_POINT_PACKS]; // of the differential equation, with SUPG
} mf_volume_points;

// Sets the first three members.
void mf_volume_interpolate(const mf_macro *macro, const mf_macro_state *state, int sub,
                           mf_volume_points *points);

// Then the others.
void mf_volume_find_gain(const mf_macro *macro, const mf_macro_state *state, int sub,
                         mf_volume_points *points);

// Of a flux that is given at the nodes.
void mf_volume_add_divergence(const mf_macro *macro, int sub, const mf_nodal_tensor *flux,
                              mf_conserved *points);

MF_INLINE mf_tensor mf_volume_gradient(const mf_volume_points *points, int pack) {
  mf_tensor gradient;
  MF_EACH (k, MF_DIMENSION)
    MF_EACH (v, MF_VARIABLES)
      gradient.along[k].at[v] = points->gradient[k][pack].at[v];
  return gradient;
}

// Writes -(flux, grad w) as the factors of the reference derivatives of w, `packs` apart.
MF_INLINE void mf_volume_weigh_flux(const mf_frame *frame, mf_tensor flux, int packs,
                                    mf_conserved *integrand) {
  MF_EACH (a, MF_DIMENSION)
    integrand[(1 + a) * packs] = mf_scale(-frame->weight, mf_project(flux, frame->gradients[a]));
}

// A pressure this low is lost in what the solvers leave of the typical one.
MF_INLINE double mf_volume_vacuum(const mf_problem *problem) {
  const mf_scales typical = problem->scales;
  return 1e-9 * typical.density * typical.sound_speed * typical.sound_speed;
}

// Adds to `nodes`. False if the state is not physical at some point.
bool mf_volume_residual(const mf_macro *macro, const mf_macro_state *state, mf_conserved *nodes);

#endif
