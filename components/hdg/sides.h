// The integrals over the sides of a macro-element: <H, w> for its nodes, and its share of the
// equations for the traces.
#ifndef MF_HDG_SIDES_H
#define MF_HDG_SIDES_H

#include "components/hdg/macro_state.h"
#include "components/physics/face.h"

enum { MF_MAX_FACET_PACKS = MF_PACKS(64) };

// Fills points[pack] on one facet.
void mf_sides_interpolate(const mf_facet *facet, const mf_macro_state *state,
                          mf_face_point *points);

// The members of a law that do not depend on the place.
MF_INLINE mf_face_law mf_sides_common_law(const mf_macro *macro, mf_boundary_kind boundary,
                                          double dissipation) {
  const double dissipation_coupling = 4; // so that a face resists it less than the cell behind
  const mf_problem *problem = macro->problem;
  return (mf_face_law){.gas = &problem->gas,
                       .stabilization = problem->stabilization,
                       .shock_capturing = problem->shock_capturing,
                       .steady = problem->steady,
                       .boundary = boundary,
                       .speed = macro->unit_speed,
                       .nu_tilde_tie = macro->nu_tilde_tie,
                       .dissipation = dissipation_coupling * dissipation};
}

// The size of a macro-element over the thinnest layer that it can form.
MF_INLINE int mf_sides_steepness(const mf_macro *macro) {
  const mf_kind kind = macro->reference->kind;
  return kind.subdivisions * (kind.degree + 1) * (kind.degree + 1);
}

MF_INLINE mf_face_law mf_sides_law(const mf_macro *macro, const mf_macro_state *state, int s,
                                   int facet, int pack, mf_vector normal) {
  const mf_side *side = &macro->sides[s];
  const int packs = macro->reference->sides[s].patch->basis->packs;
  mf_face_law law = mf_sides_common_law(macro, side->boundary, state->dissipation);
  law.length = mf_splat(macro->viscous_length);
  law.layer = mf_splat(macro->size / mf_sides_steepness(macro));
  law.cutoff = mf_splat(macro->cutoff);
  law.fix_floor = mf_splat(macro->fix_floor);
  law.energy_level = state->level.at[MF_ENERGY];
  law.normal = normal;
  law.values = side->values ? &side->values[facet * packs + pack] : NULL;
  return law;
}

// Adds to `residual`. False if a trace is not physical at some point.
bool mf_sides_residual(const mf_macro *macro, const mf_macro_state *state, mf_local *residual);

#endif
