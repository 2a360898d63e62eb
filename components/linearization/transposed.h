// The kernels of coupling.h and elimination.h for the transposed Jacobian, with their arguments and
// from the same stored data.
//
// They stand for K J' K^-1, where K is each variable's unit times that of its flux. With the usual
// weights and units, that is the transpose of the scaled Jacobian in the inner product that weighs
// by area. So the solvers and preconditioners serve it as they are.
#ifndef MF_LINEARIZATION_TRANSPOSED_H
#define MF_LINEARIZATION_TRANSPOSED_H

#include "components/base/dense.h"
#include "components/linearization/coupling.h"

static inline double mf_transposed_scale(const mf_space *space, int variable) {
  return space->units[variable] * space->flux_units[variable];
}

void mf_transposed_from_traces(const mf_space *space, const mf_macro *macro,
                               const mf_coupling *coupling, const double *trace_vector,
                               double *nodes, mf_trace_equations *equations);

void mf_transposed_from_nodes(const mf_space *space, const mf_macro *macro,
                              const mf_coupling *coupling, const double *nodes,
                              mf_trace_equations *equations, double *trace_vector);

void mf_transposed_eliminate_gradient(const mf_space *space, const mf_macro *macro,
                                      const mf_jacobian *jacobian, mf_dense matrix);

#endif
