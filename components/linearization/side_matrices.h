// The derivatives of the flux and of the trace's equation at the quadrature points on the sides of
// a macro-element, times the weights. Both the Jacobian and the trace operator are made from them.
#ifndef MF_LINEARIZATION_SIDE_MATRICES_H
#define MF_LINEARIZATION_SIDE_MATRICES_H

#include "components/base/precision.h"
#include "components/hdg/macro_state.h"
#include "components/physics/face.h"

// A column has a pack for each variable. They are stored
// [side][facet][pack][equation][unknown][group], where the equations are the flux and, on a
// boundary, the condition; and the unknowns are the trace, the state and, in viscous flow, its
// gradient along each direction.
//
// A group is one variable of the unknown. But if the points of a facet would leave half of a pack
// empty or more, it holds two or four copies of them, and a group has a variable for each copy.
typedef struct {
  void *columns;
  mf_precision precision;
  mf_pseudo_step pseudo; // its term is not among them
} mf_side_matrices;

enum { MF_SIDE_LEAD = 8192 }; // bytes by which columns are asked for ahead of their use

MF_INLINE int mf_side_unknowns(const mf_macro *macro) {
  return MF_BY_GRADIENT +
         (mf_gas_is_viscous(&macro->problem->gas) ? macro->reference->kind.dimension : 0);
}

MF_INLINE int mf_side_equations(const mf_side *side) {
  return side->boundary == MF_INNER ? 1 : 2;
}

MF_INLINE int mf_side_copies(const mf_macro *macro) {
  const int points = macro->reference->sides[0].patch->basis->rule.count;
  return 4 * points <= MF_LANES ? 4 : 2 * points <= MF_LANES ? 2 : 1;
}

MF_INLINE int mf_side_groups(int copies) {
  return copies == 4 ? (MF_VARIABLES + 3) / 4 : copies == 2 ? (MF_VARIABLES + 1) / 2 : MF_VARIABLES;
}

MF_INLINE size_t mf_side_column_bytes(mf_precision precision) {
  return mf_precision_bytes(precision) * MF_VARIABLES * MF_LANES;
}

MF_INLINE mf_conserved mf_side_column(const void *columns, mf_precision precision, size_t index) {
  mf_conserved column;
  MF_EACH (r, MF_VARIABLES)
    column.at[r] = mf_load_pack(columns, precision, (index * MF_VARIABLES + r) * MF_LANES);
  return column;
}

size_t mf_side_matrices_bytes(const mf_macro *macro, mf_precision precision);

void mf_side_matrices_fill(const mf_side_matrices *matrices, const mf_macro *macro,
                           const mf_macro_state *state);

// A change of either the nodes or the traces (the other is null), with that of the gradient, which
// Euler flow does not read.
typedef struct {
  const mf_conserved *nodes, *traces;
  const mf_nodal_tensor *gradient;
} mf_change;

// Adds the change of the trace equations and, for a change of the traces, of the nodes' too.
void mf_side_matrices_apply(const mf_side_matrices *matrices, const mf_macro *macro,
                            mf_change change, mf_conserved *of_nodes, mf_conserved *of_traces);

#endif
