// How the integrals over the inside of a macro-element change with the gradient, and so with the
// traces. Inviscid flow has no such change.
#ifndef MF_LINEARIZATION_VOLUME_COUPLING_H
#define MF_LINEARIZATION_VOLUME_COUPLING_H

#include "components/hdg/volume.h"

// For each pack of points, and with SUPG then of nodes: the state; with turbulence, the derivative
// of its source by the gradient; with the quadratic stress, the gradient.
enum { MF_FROZEN_SOURCE = 1, MF_FROZEN_GRADIENT = MF_FROZEN_SOURCE + MF_TURBULENT * MF_DIMENSION };

MF_INLINE int mf_volume_frozen_stride(const mf_macro *macro) {
  return MF_FROZEN_GRADIENT + (mf_has_quadratic_stress(&macro->problem->gas) ? MF_DIMENSION : 0);
}

// Keeps what mf_volume_couple needs of a state, in frozen[mf_volume_frozen_size].
int mf_volume_frozen_size(const mf_macro *macro);
void mf_volume_freeze(const mf_macro *macro, const mf_macro_state *state, mf_conserved *frozen);

// Adds the change of the integrals for a change of the gradient.
void mf_volume_couple(const mf_macro *macro, const mf_conserved *frozen,
                      const mf_nodal_tensor *d_gradient, mf_conserved *nodes);

// The transpose of that, times factors y on the equations of the nodes, is added to `gradient`.
void mf_volume_couple_transposed(const mf_macro *macro, const mf_conserved *frozen,
                                 const mf_conserved *y, mf_nodal_tensor *gradient);

#endif
