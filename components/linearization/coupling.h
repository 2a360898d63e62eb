// The blocks of a macro-element's Jacobian that involve the traces, with the gradient eliminated.
// They are never formed: each is applied at the quadrature points, from what is kept there.
#ifndef MF_LINEARIZATION_COUPLING_H
#define MF_LINEARIZATION_COUPLING_H

#include "components/linearization/jacobian.h"

typedef struct {
  void *memory; // of mf_coupling_bytes
  mf_precision precision;
  mf_pseudo_step pseudo;
} mf_coupling;

// A multiple of the cache line.
size_t mf_coupling_bytes(const mf_macro *macro, mf_precision precision);

// Fills the coupling's memory at a state, and assembles the Jacobian there.
void mf_coupling_linearize(const mf_space *space, const mf_macro *macro, const double *state,
                           mf_stage stage, const mf_coupling *coupling, mf_jacobian *jacobian);

// The change of a macro-element's trace equations, between the two calls below.
typedef struct {
  mf_pack packs[MF_MAX_VARIABLES * MF_MAX_TRACE_PACKS];
} mf_trace_equations;

// Starts that with the change for a trace vector. Gives the change of the equations of the nodes
// too, weighted as in a residual. A null vector stands for zero, and leaves `nodes` unset.
void mf_coupling_from_traces(const mf_space *space, const mf_macro *macro,
                             const mf_coupling *coupling, const double *trace_vector, double *nodes,
                             mf_trace_equations *equations);

// Completes it with the change for nodes[variable][node], and adds it to a trace vector.
void mf_coupling_from_nodes(const mf_space *space, const mf_macro *macro,
                            const mf_coupling *coupling, const double *nodes,
                            mf_trace_equations *equations, double *trace_vector);

#endif
