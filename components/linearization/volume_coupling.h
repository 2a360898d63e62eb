// How the integrals over the inside of a macro-element change with the gradient, and so with the
// traces. Inviscid flow has no such change.
#ifndef MF_LINEARIZATION_VOLUME_COUPLING_H
#define MF_LINEARIZATION_VOLUME_COUPLING_H

#include "components/hdg/volume.h"

// Keeps what mf_volume_couple needs of a state, in frozen[mf_volume_frozen_size].
int mf_volume_frozen_size(const mf_macro *macro);
void mf_volume_freeze(const mf_macro *macro, const mf_macro_state *state, mf_conserved *frozen);

// Adds the change of the integrals for a change of the gradient.
void mf_volume_couple(const mf_macro *macro, const mf_conserved *frozen,
                      const mf_nodal_tensor *d_gradient, mf_conserved *nodes);

#endif
