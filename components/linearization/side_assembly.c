#include "components/linearization/assembly.h"

// The matrices are stored [point][equation: flux, condition][unknown: element, trace][entry].
enum { point_stride = 4 * MF_ENTRY_STRIDE };

static double *matrices_of(const mf_jacobian *jacobian, int equation, int unknown) {
  return jacobian->pointwise + (2 * equation + unknown) * MF_ENTRY_STRIDE;
}

// Copies the columns of one unknown at one pack of points, from `first` on.
MF_INLINE void transpose_unknown(const mf_side_matrices *matrices, size_t first, int copies,
                                 double *to) {
  const int points = MF_LANES / copies;
  MF_EACH (v, MF_VARIABLES)
    MF_EACH (r, MF_VARIABLES) {
      const size_t at = ((first + v / copies) * MF_VARIABLES + r) * MF_LANES + v % copies * points;
      for (int p = 0; p < points; p++)
        to[p * point_stride + r * MF_VARIABLES + v] =
            matrices->precision == MF_SINGLE ? ((const float *)matrices->columns)[at + p]
                                             : ((const double *)matrices->columns)[at + p];
    }
}

// Of one equation, by the first `unknowns`.
static void transpose(const mf_jacobian *jacobian, const mf_side_matrices *matrices, size_t first,
                      int copies, int equation, int unknowns, int pack) {
  for (int unknown = 0; unknown < unknowns; unknown++, first += mf_side_groups(copies)) {
    const bool by_trace = unknown == MF_BY_TRACE;
    double *to = matrices_of(jacobian, equation, by_trace) + pack * MF_LANES * point_stride +
                 (by_trace ? 0 : unknown - MF_BY_STATE) * MF_PART;
    if (copies == 4)
      transpose_unknown(matrices, first, 4, to);
    else if (copies == 2)
      transpose_unknown(matrices, first, 2, to);
    else
      transpose_unknown(matrices, first, 1, to);
  }
}

// Adds the pseudo-time term to the trace's equation at one pack of points.
static void hold_traces(const mf_jacobian *jacobian, int copies, mf_pack held, int pack) {
  double *to = matrices_of(jacobian, 1, 1) + pack * MF_LANES * point_stride;
  for (int p = 0; p < MF_LANES / copies; p++)
    MF_EACH (v, MF_VARIABLES)
      to[p * point_stride + v * MF_VARIABLES + v] -= held[p];
}

// To `count` groups of rows that have one basis.
static void add_block(mf_jacobian *jacobian, const double *matrices, int count,
                      const mf_columns *rows, mf_columns columns) {
  const mf_basis *basis = rows->stencil->basis;
  for (int test = 0; test < basis->functions; test++) {
    const double *values = (const double *)mf_basis_row(basis, 0, test);
    for (int p = 0; p < basis->rule.count; p++) {
      const mf_pack *from = (const mf_pack *)(matrices + p * point_stride);
      mf_pack *to = (mf_pack *)(jacobian->weighted + p * MF_ENTRY_STRIDE);
      for (int e = 0; e < MF_PACKS(columns.parts * MF_PART); e++)
        to[e] = values[p] * from[e];
    }
    int nodes[2];
    for (int r = 0; r < count; r++)
      nodes[r] = rows[r].first + rows[r].stencil->nodes[test];
    mf_assembly_add_rows(jacobian, count, nodes, columns);
  }
}

void mf_assembly_add_sides(mf_jacobian *jacobian, const mf_macro *macro,
                           const mf_side_matrices *matrices) {
  const mf_reference *reference = macro->reference;
  const int copies = mf_side_copies(macro), unknowns = mf_side_unknowns(macro);
  const int count = unknowns * mf_side_groups(copies); // of the columns of an equation
  size_t column = 0;
  for (int s = 0; s < reference->side_count; s++)
    for (int f = 0; f < reference->sides[s].patch->sub_count; f++) {
      const mf_facet *facet = &reference->sides[s].facets[f];
      const int equations = mf_side_equations(&macro->sides[s]);
      // Inside, the nodes and the trace test the same flux, and mostly with the same functions.
      const int together = equations == 1 && facet->element.basis == facet->trace.basis ? 2 : 1;
      for (int i = 0; i < facet->trace.basis->packs; i++, column += equations * count) {
        transpose(jacobian, matrices, column, copies, 0, unknowns, i);
        transpose(jacobian, matrices, column + (equations - 1) * count, copies, 1,
                  together == 2 ? 1 : unknowns, i);
        hold_traces(jacobian, copies,
                    matrices->pseudo.trace_speed * mf_macro_facet_frame(macro, s, f, i).weight, i);
      }
      const mf_columns groups[2] = {{&facet->element, 0, jacobian->parts},
                                    {&facet->trace, reference->node_count, 1}};
      for (int equation = 0; equation < 2; equation += together)
        add_block(jacobian, matrices_of(jacobian, equation, 0), together, &groups[equation],
                  groups[0]);
      for (int equation = 0; equation < 2; equation++)
        add_block(jacobian, matrices_of(jacobian, equation, 1), 1, &groups[equation], groups[1]);
    }
}
