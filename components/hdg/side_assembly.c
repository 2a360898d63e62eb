#include "components/hdg/assembly.h"
#include "components/hdg/sides.h"

// The matrices are stored [point][equation: flux, condition][unknown: element, trace][entry].
enum { point_stride = 4 * MF_ENTRY_STRIDE };

static double *matrices_of(const mf_jacobian *jacobian, int equation, int unknown) {
  return jacobian->pointwise + (2 * equation + unknown) * MF_ENTRY_STRIDE;
}

static void differentiate(mf_jacobian *jacobian, const mf_face_law *law, const mf_face_point *point,
                          mf_pseudo_step pseudo, mf_pack weight, int pack) {
  for (int part = -1; part < jacobian->parts; part++) // -1 is the trace
    for (int v = 0; v < MF_VARIABLES; v++) {
      const mf_face_point unit = {.trace = mf_unit(part == -1 ? v : -1),
                                  .state = mf_unit(part == 0 ? v : -1),
                                  .gradient = mf_unit_gradient(part - 1, v)};
      const mf_face_terms column = mf_face_change(law, point, &unit);
      const int place = pack * MF_LANES * point_stride + (part < 0 ? 0 : part * MF_PART);
      mf_assembly_put(matrices_of(jacobian, 0, part < 0) + place, point_stride, v,
                      mf_scale(weight, column.flux));
      mf_assembly_put(
          matrices_of(jacobian, 1, part < 0) + place, point_stride, v,
          mf_scale(weight, mf_add(column.condition, mf_splat(-pseudo.speed), unit.trace)));
    }
}

static void add_block(mf_jacobian *jacobian, const double *matrices, mf_columns rows,
                      mf_columns columns) {
  const mf_basis *basis = rows.stencil->basis;
  for (int test = 0; test < basis->functions; test++) {
    const double *values = (const double *)mf_basis_row(basis, 0, test);
    for (int p = 0; p < basis->rule.count; p++) {
      const mf_pack *from = (const mf_pack *)(matrices + p * point_stride);
      mf_pack *to = (mf_pack *)(jacobian->weighted + p * MF_ENTRY_STRIDE);
      for (int e = 0; e < MF_PACKS(columns.parts * MF_PART); e++)
        to[e] = values[p] * from[e];
    }
    mf_assembly_add_row(jacobian, rows.first + rows.stencil->nodes[test], columns);
  }
}

void mf_assembly_add_sides(mf_jacobian *jacobian, const mf_macro *macro,
                           const mf_macro_state *state, mf_pseudo_step pseudo) {
  const mf_reference *reference = macro->reference;
  for (int s = 0; s < reference->side_count; s++)
    for (int f = 0; f < reference->sides[s].patch->sub_count; f++) {
      const mf_facet *facet = &reference->sides[s].facets[f];
      mf_face_point points[MF_MAX_FACET_PACKS];
      mf_sides_interpolate(facet, state->u.nodes, state->u.traces, &state->gradient, points);
      for (int i = 0; i < facet->trace.basis->packs; i++) {
        const mf_facet_frame frame = mf_macro_facet_frame(macro, s, f, i);
        const mf_face_law law = mf_sides_law(macro, s, f, i, frame.normal);
        differentiate(jacobian, &law, &points[i], pseudo, frame.weight, i);
      }
      const mf_columns groups[2] = {{&facet->element, 0, jacobian->parts},
                                    {&facet->trace, reference->node_count, 1}};
      for (int equation = 0; equation < 2; equation++)
        for (int unknown = 0; unknown < 2; unknown++)
          add_block(jacobian, matrices_of(jacobian, equation, unknown), groups[equation],
                    groups[unknown]);
    }
}
