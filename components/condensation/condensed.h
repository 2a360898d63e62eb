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
#include "components/condensation/options.h"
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

// Fills `blocks` too, unless that is null. MF_RETRY if a local matrix is singular.
mf_status mf_condensed_setup(mf_condensed *condensed, const mf_linearization *at,
                             const mf_blocks *blocks, mf_error *error);

void mf_condensed_apply(mf_condensed *condensed, const double *x, double *y);

// The right-hand side for a residual, and the update of the whole state from the solution x.
void mf_condensed_reduce(mf_condensed *condensed, const double *residual, double *b);
void mf_condensed_recover(mf_condensed *condensed, const double *residual, const double *x,
                          double *update);

// What one application reads of this rank's stored data, with two layers.
size_t mf_condensed_bytes(const mf_condensed *condensed);

#endif
