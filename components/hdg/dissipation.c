#include "components/hdg/dissipation.h"

#include <string.h>

#include "components/mesh/vector.h"

// Of the macro-element, in its reference coordinates and as its map has it at the centre.
static double edge_of(const mf_map *map, int edge, double along[3]) {
  const double(*inverse)[3] = map->inverse;
  double in_space[3] = {0};
  for (int a = 0; a < 3; a++) {
    double column[3];
    along[a] = (mf_mesh_edges[edge][1] == 1 + a) - (mf_mesh_edges[edge][0] == 1 + a);
    mf_cross3(inverse[(a + 1) % 3], inverse[(a + 2) % 3], column);
    mf_add3(in_space, along[a], column);
  }
  return mf_norm3(in_space) / fabs(mf_determinant3(inverse[0], inverse[1], inverse[2]));
}

// 2 / (d + 1) times the sum of e e^T / |e| over the edges e between nodes, which on a regular
// simplex is |e| times the identity. It is in the reference coordinates of the sub-element.
static void find_diffusivity(const mf_macro *macro, int sub, double diffusivity[3][3]) {
  const mf_patch *patch = macro->reference->patch;
  const double factor = 2.0 / ((MF_DIMENSION + 1) * patch->subdivisions * patch->degree);
  for (int edge = 0; edge < 3 * (MF_DIMENSION - 1); edge++) {
    double in_macro[3], along[3] = {0};
    const double length = edge_of(&macro->map, edge, in_macro);
    MF_EACH (a, MF_DIMENSION)
      along[a] = mf_dot3(patch->subs[sub].inverse[a], in_macro);
    MF_EACH (a, MF_DIMENSION)
      mf_add3(diffusivity[a], factor / length * along[a], along);
  }
}

void mf_dissipation_matrix(const mf_macro *macro, int sub,
                           double matrix[MF_MAX_FUNCTIONS][MF_MAX_FUNCTIONS]) {
  const mf_basis *basis = macro->reference->patch->basis;
  double diffusivity[3][3] = {0};
  find_diffusivity(macro, sub, diffusivity);
  memset(matrix, 0, basis->functions * sizeof *matrix);
  for (int pack = 0; pack < basis->packs; pack++) {
    const mf_pack weight = mf_macro_frame(macro, sub, pack).weight;
    mf_vector slopes[MF_MAX_FUNCTIONS];
    for (int i = 0; i < basis->functions; i++) {
      mf_vector flux = slopes[i] = (mf_vector){0};
      MF_EACH (a, MF_DIMENSION)
        slopes[i].at[a] = mf_basis_row(basis, 1 + a, i)[pack];
      MF_EACH (a, MF_DIMENSION)
        flux.at[a] = weight * mf_dot(mf_vector_splat(diffusivity[a]), slopes[i]);
      for (int j = 0; j <= i; j++)
        matrix[j][i] = matrix[i][j] += mf_total(mf_dot(flux, slopes[j]));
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
