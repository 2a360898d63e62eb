#include "components/hdg/gradient.h"

// How direction a of the table enters direction k in space.
static double share(const mf_macro *macro, int a, int k) {
  return macro->frames ? a == k : macro->map.inverse[a][k];
}

// Adds the product of some columns of one direction's table, turned into `direction`.
static void add_columns(const mf_macro *macro, const mf_terms *terms, int first_row,
                        const double direction[3], mf_nodal_tensor *gradient) {
  const int packs = MF_PACKS(macro->reference->node_count);
  const mf_rows table = {.packs = macro->lifting + first_row * packs, .width = packs};
  mf_conserved product[MF_MAX_NODE_PACKS];
  mf_field_combine(terms, &table, product);
  for (int k = 0; k < MF_DIMENSION; k++)
    for (int i = 0; direction[k] != 0 && i < packs; i++)
      gradient->along[k][i] = mf_add(gradient->along[k][i], mf_splat(direction[k]), product[i]);
}

// A flat side lifts along its normal only. On the reference simplex side 1 + a faces direction a,
// and side 0 faces all directions alike.
static void add_flat_sides(const mf_macro *macro, const mf_conserved *traces,
                           mf_nodal_tensor *gradient) {
  const mf_reference *reference = macro->reference;
  const int n = reference->node_count, columns = n + reference->trace_count;
  for (int s = 0; s < reference->side_count; s++) {
    const mf_reference_side *side = &reference->sides[s];
    const mf_terms terms =
        mf_field_terms(traces, reference->offsets + side->first, side->patch->node_count);
    double direction[3] = {0};
    for (int a = 0; a < reference->kind.dimension; a++)
      for (int k = 0; k < 3; k++)
        direction[k] += s == 0 || s == 1 + a ? share(macro, a, k) : 0;
    add_columns(macro, &terms, (s > 0 ? s - 1 : 0) * columns + n + side->first, direction,
                gradient);
  }
}

void mf_lifting_apply(const mf_macro *macro, const mf_conserved *nodes, const mf_conserved *traces,
                      mf_nodal_tensor *gradient) {
  const mf_reference *reference = macro->reference;
  const int n = reference->node_count, columns = n + reference->trace_count;
  const mf_terms node_terms = mf_field_terms(nodes, reference->offsets, n);
  const mf_terms trace_terms = mf_field_terms(traces, reference->offsets, reference->trace_count);
  for (int k = 0; k < MF_DIMENSION; k++)
    mf_field_clear(gradient->along[k], n);
  for (int a = 0; a < reference->kind.dimension; a++) {
    const double direction[3] = {share(macro, a, 0), share(macro, a, 1), share(macro, a, 2)};
    if (nodes)
      add_columns(macro, &node_terms, a * columns, direction, gradient);
    if (traces && macro->frames)
      add_columns(macro, &trace_terms, a * columns + n, direction, gradient);
  }
  if (traces && !macro->frames)
    add_flat_sides(macro, traces, gradient);
}
