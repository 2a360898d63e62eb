// The source at a pack of points of a macro-element, which is counted [sub-element][pack].
#ifndef MF_HDG_SOURCES_H
#define MF_HDG_SOURCES_H

#include "components/hdg/macro_state.h"

MF_INLINE bool mf_sources_exist(const mf_macro *macro) {
  return MF_TURBULENT || macro->problem->data.source;
}

MF_INLINE bool mf_sources_see_flow(const mf_macro *macro) {
  const mf_data *data = &macro->problem->data;
  return data->source_has_force || data->source_sees_state || MF_TURBULENT;
}

// Not finite if a function of the state fails.
mf_conserved mf_sources_at(const mf_macro *macro, int pack, const mf_conserved *u,
                           const mf_tensor *gradient);

// For a source that sees the state: its failure, if it fails where the state is physical.
mf_status mf_sources_check(const mf_macro *macro, int pack, const mf_conserved *u, mf_error *error);

// Of the source by each variable, and by its gradient along each direction.
typedef struct {
  mf_conserved by[1 + MF_DIMENSION][MF_VARIABLES];
} mf_source_derivatives;

void mf_sources_differentiate(const mf_macro *macro, int pack, const mf_conserved *u,
                              const mf_tensor *gradient, mf_source_derivatives *derivatives);

#endif
