#include "components/linearization/pullback.h"

void mf_pullback_clear(mf_pullback *sum, const mf_macro *macro) {
  mf_field_clear(sum->u.nodes, macro->reference->node_count);
  mf_field_clear(sum->u.traces, macro->reference->trace_count);
  for (int k = 0; k < MF_DIMENSION; k++)
    mf_field_clear(sum->gradient.along[k], macro->reference->node_count);
}

void mf_pullback_add_facet(mf_pullback *sum, const mf_macro *macro, const mf_facet *facet,
                           const mf_facet_pullback *points) {
  mf_stencil_integrate(&facet->trace, 0, 0, points->by[MF_BY_TRACE], sum->u.traces);
  mf_stencil_integrate(&facet->element, 0, 0, points->by[MF_BY_STATE], sum->u.nodes);
  for (int k = 0; k < mf_side_unknowns(macro) - MF_BY_GRADIENT; k++)
    mf_stencil_integrate(&facet->element, 0, 0, points->by[MF_BY_GRADIENT + k],
                         sum->gradient.along[k]);
}

// A straight macro-element has the table of the reference simplex, and so its directions.
static void turn_to_reference(const mf_macro *macro, mf_nodal_tensor *gradient) {
  for (int i = 0; i < MF_PACKS(macro->reference->node_count); i++) {
    const mf_tensor in_space = mf_nodal_tensor_at(gradient, i);
    MF_EACH (a, MF_DIMENSION)
      gradient->along[a][i] = mf_project(in_space, mf_vector_splat(macro->map.inverse[a]));
  }
}

// Adds to each of a field's entries the product of the gradient with its column of the table.
static void add_products(const mf_macro *macro, const mf_nodal_tensor *gradient, int first_column,
                         int count, mf_conserved *field) {
  const mf_reference *reference = macro->reference;
  const int packs = MF_PACKS(reference->node_count);
  const int columns = reference->node_count + reference->trace_count;
  for (int j = 0; j < count; j++) {
    mf_conserved product = {0};
    MF_EACH (a, MF_DIMENSION) {
      const mf_pack *column = macro->lifting + (a * columns + first_column + j) * packs;
      for (int i = 0; i < packs; i++)
        product = mf_add(product, column[i], gradient->along[a][i]);
    }
    MF_EACH (v, MF_VARIABLES)
      ((double *)field)[reference->offsets[j] + v * MF_LANES] += mf_total(product.at[v]);
  }
}

void mf_pullback_fold_gradient(mf_pullback *sum, const mf_macro *macro, bool with_nodes) {
  const int nodes = macro->reference->node_count;
  if (!mf_gas_is_viscous(&macro->problem->gas))
    return;
  if (!macro->frames)
    turn_to_reference(macro, &sum->gradient);
  if (with_nodes)
    add_products(macro, &sum->gradient, 0, nodes, sum->u.nodes);
  add_products(macro, &sum->gradient, nodes, macro->reference->trace_count, sum->u.traces);
}
