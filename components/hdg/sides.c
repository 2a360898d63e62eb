#include "components/hdg/sides.h"

// Writes one member of each point.
MF_INLINE void interpolate(const mf_stencil *stencil, const mf_conserved *nodal,
                           mf_conserved *member) {
  const mf_basis *basis = stencil->basis;
  const mf_terms terms = mf_field_terms(nodal, stencil->offsets, basis->functions);
  const mf_rows table = {.packs = basis->values, .width = basis->packs};
  mf_field_combine_apart(&terms, &table, member, sizeof(mf_face_point) / sizeof *member);
}

void mf_sides_interpolate(const mf_facet *facet, const mf_macro_state *state,
                          mf_face_point *points) {
  interpolate(&facet->trace, state->excess.traces, &points->trace);
  interpolate(&facet->element, state->excess.nodes, &points->state);
  mf_conserved level = state->level;
  level.at[MF_ENERGY] = mf_splat(0);
  for (int i = 0; i < facet->trace.basis->packs; i++) {
    points[i].trace = mf_sum(points[i].trace, level);
    points[i].state = mf_sum(points[i].state, level);
    if (!state->has_gradient)
      points[i].gradient = (mf_tensor){0};
  }
  for (int k = 0; state->has_gradient && k < MF_DIMENSION; k++)
    interpolate(&facet->element, state->gradient.along[k], &points->gradient.along[k]);
}

bool mf_sides_residual(const mf_macro *macro, const mf_macro_state *state, mf_local *residual) {
  mf_mask physical = ~(mf_mask){0};
  for (int s = 0; s < macro->reference->side_count; s++) {
    const mf_reference_side *side = &macro->reference->sides[s];
    for (int f = 0; f < side->patch->sub_count; f++) {
      const mf_facet *facet = &side->facets[f];
      mf_face_point points[MF_MAX_FACET_PACKS];
      mf_conserved flux[MF_MAX_FACET_PACKS], condition[MF_MAX_FACET_PACKS];
      mf_sides_interpolate(facet, state, points);
      for (int i = 0; i < facet->trace.basis->packs; i++) {
        const mf_facet_frame frame = mf_macro_facet_frame(macro, s, f, i);
        const mf_face_law law = mf_sides_law(macro, state, s, f, i, frame.normal);
        const mf_face_terms terms = mf_face_evaluate(&law, &points[i]);
        flux[i] = mf_scale(frame.weight, terms.flux);
        condition[i] = mf_scale(frame.weight, terms.condition);
        physical &= mf_state_is_physical(mf_face_state(&law, points[i].trace));
      }
      mf_stencil_integrate(&facet->element, 0, 0, flux, residual->nodes);
      mf_stencil_integrate(&facet->trace, 0, 0, condition, residual->traces);
    }
  }
  return mf_first_false(physical) < 0;
}
