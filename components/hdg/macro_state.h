// For kernels: a macro-element's part of a state, as fields.
#ifndef MF_HDG_MACRO_STATE_H
#define MF_HDG_MACRO_STATE_H

#include "components/element/field.h"
#include "components/hdg/space.h"
#include "components/physics/flux.h"

// Fields on the nodes of a macro-element and on the trace nodes around it, side after side.
typedef struct {
  mf_conserved nodes[MF_MAX_NODE_PACKS];
  mf_conserved traces[MF_MAX_TRACE_PACKS];
} mf_local;

// A field on the nodes for each direction in space.
typedef struct {
  mf_conserved along[MF_DIMENSION][MF_MAX_NODE_PACKS];
} mf_nodal_tensor;

MF_INLINE mf_tensor mf_nodal_tensor_at(const mf_nodal_tensor *field, int pack) {
  mf_tensor tensor;
  MF_EACH (k, MF_DIMENSION)
    tensor.along[k] = field->along[k][pack];
  return tensor;
}

// All that the equations of a macro-element are evaluated from.
typedef struct {
  mf_local u;
  // In slow flow the differences of energy would drown in the round-off of the whole, so all that
  // is linear in u works on its excess over the values at the first node.
  mf_conserved level;
  mf_local excess;
  bool has_gradient;
  mf_nodal_tensor gradient;
  double rate, dissipation;                   // of the stage
  mf_conserved derivative[MF_MAX_NODE_PACKS]; // in time, unless the rate is 0
  mf_nodal_tensor flux;                       // F + G, with SUPG
} mf_macro_state;

// At a pack of nodes; 0 if it has none.
MF_INLINE mf_tensor mf_macro_state_gradient(const mf_macro_state *state, int pack) {
  return state->has_gradient ? mf_nodal_tensor_at(&state->gradient, pack) : (mf_tensor){0};
}

// Derives the gradient only if the equations need it.
void mf_macro_state_load(const mf_space *space, const mf_macro *macro, const double *state,
                         mf_stage stage, mf_macro_state *loaded);

// For what users look at: always with the gradient.
void mf_macro_state_view(const mf_space *space, const mf_macro *macro, const double *state,
                         mf_macro_state *loaded);

// Only the nodes and the traces.
void mf_local_load(const mf_space *space, const mf_macro *macro, const double *state, mf_local *u);

// Between a trace vector and the traces around one macro-element. On a side that is periodic by a
// rotation these turn the momentum.
void mf_space_gather(const mf_space *space, const mf_macro *macro, const double *trace_vector,
                     mf_conserved *traces);
void mf_space_scatter_add(const mf_space *space, const mf_macro *macro, const mf_conserved *traces,
                          double *trace_vector);

// Stores the equations of the nodes with the weights of a residual.
void mf_residual_weigh_nodes(const mf_space *space, const mf_macro *macro,
                             const mf_conserved *equations, double *weighted);

#endif
