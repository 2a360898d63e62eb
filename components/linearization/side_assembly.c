#include "components/linearization/assembly.h"

// The matrices are stored [point][equation: flux, condition][unknown: element, trace][entry].
enum { point_stride = 4 * MF_ENTRY_STRIDE };

static double *matrices_of(const mf_jacobian *jacobian, int equation, int unknown) {
  return jacobian->pointwise + (2 * equation + unknown) * MF_ENTRY_STRIDE;
}

// Copies the columns of one pack of points, from `first` on. `held` is the pseudo-time term.
static void transpose(mf_jacobian *jacobian, const mf_side_matrices *matrices, size_t first,
                      int equations, mf_pack held, int pack) {
  const int count = (1 + jacobian->parts) * MF_VARIABLES;
  for (int equation = 0; equation < 2; equation++)
    for (int c = 0; c < count; c++) {
      const int unknown = c / MF_VARIABLES, v = c % MF_VARIABLES;
      const bool by_trace = unknown == MF_BY_TRACE;
      mf_conserved column = mf_side_column(matrices->columns, matrices->precision,
                                           first + equation % equations * count + c);
      if (equation == 1 && by_trace)
        column.at[v] -= held;
      const int part = by_trace ? 0 : unknown - MF_BY_STATE;
      mf_assembly_put(matrices_of(jacobian, equation, by_trace) + pack * MF_LANES * point_stride +
                          part * MF_PART,
                      point_stride, v, column);
    }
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
  size_t column = 0;
  for (int s = 0; s < reference->side_count; s++)
    for (int f = 0; f < reference->sides[s].patch->sub_count; f++) {
      const mf_facet *facet = &reference->sides[s].facets[f];
      const int equations = mf_side_equations(&macro->sides[s]);
      for (int i = 0; i < facet->trace.basis->packs; i++) {
        transpose(jacobian, matrices, column, equations,
                  matrices->pseudo.trace_speed * mf_macro_facet_frame(macro, s, f, i).weight, i);
        column += equations * mf_side_unknowns(macro) * MF_VARIABLES;
      }
      const mf_columns groups[2] = {{&facet->element, 0, jacobian->parts},
                                    {&facet->trace, reference->node_count, 1}};
      // Inside, the nodes and the trace test the same flux, and mostly with the same functions.
      const int together = equations == 1 && facet->element.basis == facet->trace.basis ? 2 : 1;
      for (int equation = 0; equation < 2; equation += together)
        add_block(jacobian, matrices_of(jacobian, equation, 0), together, &groups[equation],
                  groups[0]);
      for (int equation = 0; equation < 2; equation++)
        add_block(jacobian, matrices_of(jacobian, equation, 1), 1, &groups[equation], groups[1]);
    }
}
