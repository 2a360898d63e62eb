// Newton's system with everything but the traces eliminated. Of each macro-element's blocks
//   [S B] [du]
//   [C D] [dt]
// only the inverse of S is stored: the trace operator D - C S^-1 B is applied without being formed.
// Its vectors are owned traces: unknowns in units of space->units, equations weighted as in a
// residual. All calls but `create` are collective.
#ifndef MF_CONDENSATION_CONDENSED_H
#define MF_CONDENSATION_CONDENSED_H

#include "components/base/interrupt.h"
#include "components/condensation/blocks.h"
#include "components/condensation/face_blocks.h"
#include "components/condensation/low_level.h"
#include "components/condensation/solvers.h"

typedef struct mf_condensed mf_condensed;

// Where the equations are linearised.
typedef struct {
  const double *state;
  mf_stage stage;
  const mf_pseudo_step *steps; // [macro], or null for no step in pseudo-time
  mf_interrupt interrupt;
  double trace_damping; // a further trace_speed for all, in flow speeds
} mf_linearization;

// Null if there is no memory.
mf_condensed *mf_condensed_create(const mf_space *space, const mf_local_lu *lu,
                                  mf_linear_options options);
void mf_condensed_destroy(mf_condensed *condensed);

// What a set-up fills besides the local solvers. Blocks alone get the condensed matrix, and faces
// alone their own blocks of D. With a low level, the blocks get the condensed matrix on that level,
// and the faces their own blocks of the whole one. With selective set-ups they must be what the
// options' preconditioner has.
typedef struct {
  const mf_blocks *blocks;
  mf_face_blocks *faces;
  const mf_low_level *low;
} mf_condensed_parts;

// MF_RETRY if a local matrix is singular, or a face's block.
mf_status mf_condensed_setup(mf_condensed *condensed, const mf_linearization *at,
                             mf_condensed_parts parts, mf_error *error);

// From now on, if `least` is not 0, a macro-element's residual counts as zero if its square is
// below that, and a macro-element is passed over if its traces are zero too. Not collective.
void mf_condensed_sift(mf_condensed *condensed, double least);

void mf_condensed_apply(mf_condensed *condensed, const double *x, double *y);

// The right-hand side for a residual, and the update of the whole state from the solution x.
void mf_condensed_reduce(mf_condensed *condensed, const double *residual, double *b);
void mf_condensed_recover(mf_condensed *condensed, const double *residual, const double *x,
                          double *update);

// What one application reads of this rank's stored data, with two layers.
size_t mf_condensed_bytes(const mf_condensed *condensed);

#endif
