// The pieces of a macro-element's Jacobian. The derivative of a flux by each unknown is found by
// applying its change to a unit vector; these pointwise matrices then meet the basis in matrix
// products.
#ifndef MF_LINEARIZATION_ASSEMBLY_H
#define MF_LINEARIZATION_ASSEMBLY_H

#include "components/hdg/macro_state.h"
#include "components/linearization/jacobian.h"
#include "components/linearization/side_matrices.h"

enum { MF_PART = MF_VARIABLES * MF_VARIABLES, MF_MAX_PARTS = 1 + MF_DIMENSION };

// Doubles between the rows of the work arrays.
enum { MF_ENTRY_STRIDE = MF_PACKS(MF_MAX_PARTS * MF_PART) * MF_LANES };

// Writes one column of the matrices at a pack of points, which are `stride` doubles apart.
MF_INLINE void mf_assembly_put(double *matrix, int stride, int variable, mf_conserved column) {
  for (int lane = 0; lane < MF_LANES; lane++)
    MF_EACH (r, MF_VARIABLES)
      matrix[lane * stride + r * MF_VARIABLES + variable] = column.at[r][lane];
}

// The entry, which starts as `parts` of zeros. It is padded to whole packs.
double *mf_assembly_entry(mf_jacobian *jacobian, int row, int column, int parts);

// The columns that the functions of a stencil belong to.
typedef struct {
  const mf_stencil *stencil;
  int first, parts;
} mf_columns;

// Adds to one row or two the integrals of jacobian->weighted[point] with each function of
// `columns`.
void mf_assembly_add_rows(mf_jacobian *jacobian, int count, const int *rows, mf_columns columns);

// Assembles all of it. The side matrices are those of the same state.
void mf_assembly_run(mf_jacobian *jacobian, const mf_macro *macro, const mf_macro_state *state,
                     const mf_side_matrices *sides);

void mf_assembly_add_volume(mf_jacobian *jacobian, const mf_macro *macro,
                            const mf_macro_state *state, mf_pseudo_step pseudo);
void mf_assembly_add_sides(mf_jacobian *jacobian, const mf_macro *macro,
                           const mf_side_matrices *matrices);
void mf_assembly_add_capturing(mf_jacobian *jacobian, const mf_macro *macro,
                               const mf_conserved *state);

#endif
