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

MF_INLINE mf_face_law mf_sides_law(const mf_macro *macro, const mf_macro_state *state, int s,
                                   int facet, int pack, mf_vector normal) {
  const double dissipation_coupling = 4; // so that a face resists it less than the cell behind
  const mf_problem *problem = macro->problem;
  const mf_side *side = &macro->sides[s];
  const int packs = macro->reference->sides[s].patch->basis->packs;
  const mf_kind kind = macro->reference->kind;
  const int steepness = kind.subdivisions * (kind.degree + 1) * (kind.degree + 1);
  return (mf_face_law){.gas = &problem->gas,
                       .stabilization = problem->stabilization,
                       .shock_capturing = problem->shock_capturing,
                       .steady = problem->steady,
                       .boundary = side->boundary,
                       .length = mf_splat(macro->viscous_length),
                       .layer = mf_splat(macro->size / steepness),
                       .speed = macro->unit_speed,
                       .cutoff = mf_splat(macro->cutoff),
                       .dissipation = dissipation_coupling * state->dissipation,
                       .fix_floor = mf_splat(macro->fix_floor),
                       .energy_level = state->level.at[MF_ENERGY],
                       .normal = normal,
                       .values = side->values ? &side->values[facet * packs + pack] : NULL};
}

// Adds to `residual`. False if a trace is not physical at some point.
bool mf_sides_residual(const mf_macro *macro, const mf_macro_state *state, mf_local *residual);

#endif
