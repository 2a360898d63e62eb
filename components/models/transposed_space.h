// A view of a space, in which the linear solver finds the transposed Jacobian in place of the
// Jacobian. It serves two layers of condensation only.
#ifndef MF_MODELS_TRANSPOSED_SPACE_H
#define MF_MODELS_TRANSPOSED_SPACE_H

#include "components/models/kernels.h"

// It owns nothing, and must not be moved.
typedef struct {
  mf_space space;
  mf_kernels kernels;
} mf_transposed_space;

static inline void mf_space_transpose(const mf_space *space, mf_transposed_space *view) {
  *view = (mf_transposed_space){*space, *space->kernels};
  view->space.kernels = &view->kernels;
  view->kernels.is_transposed = true;
  view->kernels.couple_traces = space->kernels->transposed_from_traces;
  view->kernels.couple_nodes = space->kernels->transposed_from_nodes;
  view->kernels.eliminate_gradient = space->kernels->transposed_eliminate_gradient;
}

#endif
