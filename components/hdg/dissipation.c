#include "components/hdg/dissipation.h"

#include <string.h>

void mf_dissipation_matrix(const mf_macro *macro, int sub,
                           double matrix[MF_MAX_FUNCTIONS][MF_MAX_FUNCTIONS]) {
  const mf_basis *basis = macro->reference->patch->basis;
  memset(matrix, 0, basis->functions * sizeof *matrix);
  for (int pack = 0; pack < basis->packs; pack++) {
    const mf_frame frame = mf_macro_frame(macro, sub, pack);
    mf_vector gradients[MF_MAX_FUNCTIONS];
    for (int i = 0; i < basis->functions; i++) {
      gradients[i] = mf_frame_gradient(&frame, basis, i, pack);
      mf_vector flux = {0};
      MF_EACH (k, MF_DIMENSION)
        flux.at[k] = frame.weight * mf_dot(mf_vector_splat(macro->shock.spacings[k]), gradients[i]);
      for (int j = 0; j <= i; j++)
        matrix[j][i] = matrix[i][j] += mf_total(mf_dot(flux, gradients[j]));
    }
  }
}

void mf_dissipation_residual(const mf_macro *macro, const mf_macro_state *state,
                             mf_conserved *nodes) {
  const mf_patch *patch = macro->reference->patch;
  const double *values = (const double *)state->excess.nodes;
  for (int sub = 0; state->dissipation > 0 && sub < patch->sub_count; sub++) {
    const mf_stencil *stencil = &patch->subs[sub].stencil;
    double matrix[MF_MAX_FUNCTIONS][MF_MAX_FUNCTIONS];
    mf_dissipation_matrix(macro, sub, matrix);
    for (int i = 0; i < patch->basis->functions; i++)
      for (int j = 0; j < patch->basis->functions; j++)
        MF_EACH (v, MF_VARIABLES)
          ((double *)nodes)[stencil->offsets[i] + v * MF_LANES] +=
              state->dissipation * matrix[i][j] * values[stencil->offsets[j] + v * MF_LANES];
  }
}
