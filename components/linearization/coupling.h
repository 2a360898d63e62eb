// The blocks of a macro-element's Jacobian that involve the traces, with the gradient eliminated.
// They are never formed: each is applied at the quadrature points, from what is kept there.
#ifndef MF_LINEARIZATION_COUPLING_H
#define MF_LINEARIZATION_COUPLING_H

#include "components/linearization/side_matrices.h"

typedef struct {
  mf_conserved *volume;
  mf_side_matrices sides;
} mf_coupling;

// A multiple of the cache line.
size_t mf_coupling_bytes(const mf_macro *macro, mf_precision precision);
mf_coupling mf_coupling_view(void *memory, const mf_macro *macro, mf_precision precision);

void mf_coupling_freeze(const mf_macro *macro, const mf_macro_state *state, mf_pseudo_step pseudo,
                        mf_coupling *coupling);

// Sets the change of all equations for a change of the traces.
void mf_coupling_from_traces(const mf_macro *macro, mf_coupling coupling,
                             const mf_conserved *traces, mf_local *result);

// Adds the change of the trace equations for a change of the nodes.
void mf_coupling_from_nodes(const mf_macro *macro, mf_coupling coupling, const mf_conserved *nodes,
                            mf_local *result);

#endif
