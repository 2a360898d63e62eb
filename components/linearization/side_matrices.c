#include "components/linearization/side_matrices.h"

#include "components/hdg/sides.h"

size_t mf_side_matrices_bytes(const mf_macro *macro, mf_precision precision) {
  size_t count = 0;
  for (int s = 0; s < macro->reference->side_count; s++) {
    const mf_patch *patch = macro->reference->sides[s].patch;
    count += patch->sub_count * patch->basis->packs * mf_side_equations(&macro->sides[s]);
  }
  return count * mf_side_unknowns(macro) * MF_VARIABLES * mf_side_column_bytes(precision);
}

// At one pack of points. Returns the index of the column after them.
static size_t differentiate(const mf_side_matrices *matrices, size_t first, int unknowns,
                            const mf_face_law *law, const mf_face_point *point, mf_pack weight) {
  const int count = unknowns * MF_VARIABLES, equations = law->boundary == MF_INNER ? 1 : 2;
  for (int column = 0; column < count; column++) {
    const int unknown = column / MF_VARIABLES, v = column % MF_VARIABLES;
    const mf_face_point unit = {.trace = mf_unit(unknown == MF_BY_TRACE ? v : -1),
                                .state = mf_unit(unknown == MF_BY_STATE ? v : -1),
                                .gradient = mf_unit_gradient(unknown - MF_BY_GRADIENT, v)};
    const mf_face_terms terms = mf_face_change(law, point, &unit);
    for (int equation = 0; equation < equations; equation++)
      for (int r = 0; r < MF_VARIABLES; r++)
        mf_store_pack(matrices->columns, matrices->precision,
                      ((first + equation * count + column) * MF_VARIABLES + r) * MF_LANES,
                      weight * (equation == 0 ? terms.flux.at[r] : terms.condition.at[r]));
  }
  return first + equations * count;
}

void mf_side_matrices_fill(const mf_side_matrices *matrices, const mf_macro *macro,
                           const mf_macro_state *state) {
  size_t column = 0;
  for (int s = 0; s < macro->reference->side_count; s++) {
    const mf_reference_side *side = &macro->reference->sides[s];
    for (int f = 0; f < side->patch->sub_count; f++) {
      mf_face_point points[MF_MAX_FACET_PACKS];
      mf_sides_interpolate(&side->facets[f], state, points);
      for (int i = 0; i < side->patch->basis->packs; i++) {
        const mf_facet_frame frame = mf_macro_facet_frame(macro, s, f, i);
        const mf_face_law law = mf_sides_law(macro, state, s, f, i, frame.normal);
        column = differentiate(matrices, column, mf_side_unknowns(macro), &law, &points[i],
                               frame.weight);
      }
    }
  }
}

// Interpolates `count` fields at one pack of points. A facet's basis is so small that this is
// faster in registers than through a field of points.
MF_INLINE void values_at(const mf_stencil *stencil, int pack, int count,
                         const mf_conserved *const *fields, mf_conserved *values) {
  MF_EACH (k, count)
    values[k] = (mf_conserved){{{0}}};
  for (int j = 0; j < stencil->basis->functions; j++) {
    const mf_pack function = mf_basis_row(stencil->basis, 0, j)[pack];
    MF_EACH (k, count)
      MF_EACH (v, MF_VARIABLES)
        values[k].at[v] +=
            ((const double *)fields[k])[stencil->offsets[j] + v * MF_LANES] * function;
  }
}

// sum + the columns at `matrix` times x
MF_INLINE mf_conserved add_product(mf_conserved sum, const char *matrix, mf_precision precision,
                                   mf_conserved x) {
  mf_prefetch(matrix + MF_SIDE_LEAD, MF_VARIABLES * mf_side_column_bytes(precision));
  MF_EACH (v, MF_VARIABLES)
    sum = mf_add(sum, x.at[v], mf_side_column(matrix, precision, v));
  return sum;
}

// Returns where the next side's columns start.
MF_INLINE const char *apply_side(const char *columns, mf_precision precision, double pseudo_speed,
                                 const mf_macro *macro, int s, mf_change change,
                                 mf_conserved *of_nodes, mf_conserved *of_traces) {
  const mf_reference_side *side = &macro->reference->sides[s];
  const int unknowns = mf_side_unknowns(macro), equations = mf_side_equations(&macro->sides[s]);
  const size_t matrix_bytes = MF_VARIABLES * mf_side_column_bytes(precision);
  const int unknown = change.traces ? MF_BY_TRACE : MF_BY_STATE,
            directions = unknowns - MF_BY_GRADIENT;
  const mf_conserved *changed = change.traces ? change.traces : change.nodes;
  const mf_conserved *gradient[MF_DIMENSION];
  MF_EACH (k, MF_DIMENSION)
    gradient[k] = change.gradient->along[k];
  for (int f = 0; f < side->patch->sub_count; f++) {
    const mf_facet *facet = &side->facets[f];
    mf_conserved sums[2][MF_MAX_FACET_PACKS];
    for (int i = 0; i < side->patch->basis->packs; i++) {
      mf_conserved value, slopes[MF_DIMENSION] = {0}, sum = {0};
      values_at(change.traces ? &facet->trace : &facet->element, i, 1, &changed, &value);
      if (directions > 0)
        values_at(&facet->element, i, MF_DIMENSION, gradient, slopes);
      for (int equation = 0; equation < equations; equation++, columns += unknowns * matrix_bytes) {
        sum =
            add_product((mf_conserved){{{0}}}, columns + unknown * matrix_bytes, precision, value);
        MF_EACH (k, MF_DIMENSION)
          if (k < directions)
            sum = add_product(sum, columns + (MF_BY_GRADIENT + k) * matrix_bytes, precision,
                              slopes[k]);
        sums[equation][i] = sum;
      }
      if (change.traces && pseudo_speed != 0)
        sum = mf_add(sum, -pseudo_speed * mf_macro_facet_frame(macro, s, f, i).weight, value);
      sums[1][i] = sum;
    }
    if (change.traces)
      mf_stencil_integrate(&facet->element, 0, 0, sums[0], of_nodes);
    mf_stencil_integrate(&facet->trace, 0, 0, sums[1], of_traces);
  }
  return columns;
}

void mf_side_matrices_apply(const mf_side_matrices *matrices, const mf_macro *macro,
                            mf_change change, mf_conserved *of_nodes, mf_conserved *of_traces) {
  const char *columns = matrices->columns;
  const double speed = matrices->pseudo.trace_speed;
  for (int s = 0; s < macro->reference->side_count; s++)
    columns = matrices->precision == MF_SINGLE
                  ? apply_side(columns, MF_SINGLE, speed, macro, s, change, of_nodes, of_traces)
                  : apply_side(columns, MF_DOUBLE, speed, macro, s, change, of_nodes, of_traces);
}
