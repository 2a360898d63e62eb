// The dissipation that eases the start of a steady solve, and is gone before its end (Hicken,
// Buckley, Osusky and Zingg, AIAA 2011-3237). It diffuses all variables alike, with the diffusivity
// of first-order upwinding: a speed times the spacing of the nodes along each edge.
//
// The directions bend with a curved element. With fixed ones, the diffusion along a thin cell would
// cut across it, and outweigh the viscosity of a boundary layer ten thousand times.
#ifndef MF_HDG_DISSIPATION_H
#define MF_HDG_DISSIPATION_H

#include "components/hdg/macro_state.h"

// Between the functions of one sub-element, at a speed of 1.
void mf_dissipation_matrix(const mf_macro *macro, int sub,
                           double matrix[MF_MAX_FUNCTIONS][MF_MAX_FUNCTIONS]);

void mf_dissipation_residual(const mf_macro *macro, const mf_macro_state *state,
                             mf_conserved *nodes);

#endif
