// The blocks of a macro-element's Jacobian that involve the traces, with the gradient eliminated.
// They are never formed: each is applied at the quadrature points, from the state kept there.
#ifndef MF_HDG_COUPLING_H
#define MF_HDG_COUPLING_H

#include "components/hdg/macro.h"

typedef struct {
  mf_conserved *volume;
  mf_face_point *sides;
  mf_pseudo_step pseudo;
} mf_coupling;

size_t mf_coupling_bytes(const mf_reference *reference);
mf_coupling mf_coupling_view(void *memory, const mf_reference *reference);

void mf_coupling_freeze(const mf_macro *macro, const mf_macro_state *state, mf_pseudo_step pseudo,
                        mf_coupling *coupling);

// Sets the change of all equations for a change of the traces.
void mf_coupling_from_traces(const mf_macro *macro, mf_coupling coupling,
                             const mf_conserved *traces, mf_local *result);

// Adds the change of the trace equations for a change of the nodes.
void mf_coupling_from_nodes(const mf_macro *macro, mf_coupling coupling, const mf_conserved *nodes,
                            mf_local *result);

#endif
