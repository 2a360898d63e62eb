#include "components/linearization/side_matrices.h"

#include "components/base/lanes.h"
#include "components/hdg/sides.h"

size_t mf_side_matrices_bytes(const mf_macro *macro, mf_precision precision) {
  size_t count = 0;
  for (int s = 0; s < macro->reference->side_count; s++) {
    const mf_patch *patch = macro->reference->sides[s].patch;
    count += patch->sub_count * patch->basis->packs * mf_side_equations(&macro->sides[s]);
  }
  return count * mf_side_unknowns(macro) * mf_side_groups(mf_side_copies(macro)) *
         mf_side_column_bytes(precision);
}

// Which copy of the points each lane belongs to.
MF_INLINE mf_mask copy_numbers(int copies) {
  return mf_lane_numbers() >> __builtin_ctz(MF_LANES / copies);
}

// Fills the other copies from the first.
MF_INLINE mf_pack repeat(mf_pack a, int copies) {
  return copies == 1 ? a : mf_permute(a, mf_lane_numbers() & (MF_LANES / copies - 1));
}

// Of a struct of nothing but packs.
MF_INLINE void repeat_members(void *packs, size_t bytes, int copies) {
  for (size_t i = 0; copies > 1 && i < bytes / sizeof(mf_pack); i++)
    ((mf_pack *)packs)[i] = repeat(((mf_pack *)packs)[i], copies);
}

// In each copy, a change of 1 in its own variable of a group.
MF_INLINE mf_conserved unit_change(int group, int copies) {
  mf_conserved unit;
  MF_EACH (v, MF_VARIABLES)
    unit.at[v] = mf_keep(copy_numbers(copies) == v - group * copies, mf_splat(1));
  return unit;
}

MF_INLINE void store_column(const mf_side_matrices *matrices, size_t index, mf_conserved column) {
  MF_EACH (r, MF_VARIABLES)
    mf_store_pack(matrices->columns, matrices->precision, (index * MF_VARIABLES + r) * MF_LANES,
                  column.at[r]);
}

// At one pack of points, which it repeats. Returns the index of the column after them.
static size_t differentiate(const mf_side_matrices *matrices, size_t first, const mf_macro *macro,
                            mf_face_law law, mf_face_point *point, mf_pack weight) {
  const int copies = mf_side_copies(macro), groups = mf_side_groups(copies);
  const int count = mf_side_unknowns(macro) * groups, equations = law.boundary == MF_INNER ? 1 : 2;
  mf_boundary_values values;
  if (law.values) {
    values = *law.values;
    repeat_members(&values, sizeof values, copies);
    law.values = &values;
  }
  repeat_members(&law.normal, sizeof law.normal, copies);
  repeat_members(point, sizeof *point, copies);
  weight = repeat(weight, copies);
  mf_conserved units[MF_VARIABLES];
  mf_face_changes fluxes[MF_VARIABLES], conditions[MF_VARIABLES];
  for (int group = 0; group < groups; group++)
    units[group] = unit_change(group, copies);
  mf_face_differentiate(&law, point, groups, units, fluxes, conditions);
  for (int equation = 0; equation < equations; equation++)
    for (int column = 0; column < count; column++)
      store_column(
          matrices, first + equation * count + column,
          mf_scale(weight,
                   (equation == 0 ? fluxes : conditions)[column % groups].by[column / groups]));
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
        column = differentiate(matrices, column, macro, law, &points[i], frame.weight);
      }
    }
  }
}

// Interpolates `count` fields at one pack of points. A facet's basis is so small that this is
// faster in registers than through a field of points.
MF_INLINE void values_at(const mf_stencil *stencil, int pack, int copies, int count,
                         const mf_conserved *const *fields, mf_conserved *values) {
  MF_EACH (k, count)
    values[k] = (mf_conserved){{{0}}};
  for (int j = 0; j < stencil->basis->functions; j++) {
    const mf_pack function = repeat(mf_basis_row(stencil->basis, 0, j)[pack], copies);
    MF_EACH (k, count)
      MF_EACH (v, MF_VARIABLES)
        values[k].at[v] +=
            ((const double *)fields[k])[stencil->offsets[j] + v * MF_LANES] * function;
  }
}

// sum + the columns at `matrix` times x. Each copy gets the terms of its own variables.
MF_INLINE mf_conserved add_product(mf_conserved sum, const char *matrix, mf_precision precision,
                                   int copies, mf_conserved x) {
  const int groups = mf_side_groups(copies);
  mf_prefetch(matrix + MF_SIDE_LEAD, groups * mf_side_column_bytes(precision));
  MF_EACH (group, groups) {
    mf_pack factor = x.at[group * copies];
    MF_EACH (v, MF_VARIABLES)
      if (v > group * copies && v < (group + 1) * copies)
        factor = mf_select(copy_numbers(copies) == v - group * copies, x.at[v], factor);
    sum = mf_add(sum, factor, mf_side_column(matrix, precision, group));
  }
  return sum;
}

MF_INLINE mf_conserved sum_copies(mf_conserved a, int copies) {
  MF_EACH (v, MF_VARIABLES)
    MF_EACH (level, copies / 2)
      a.at[v] += mf_exchange(a.at[v], MF_LANES / 2 >> level);
  return a;
}

// Returns where the next side's columns start.
MF_INLINE const char *apply_side(const char *columns, mf_precision precision, int copies,
                                 double pseudo_speed, const mf_macro *macro, int s,
                                 mf_change change, mf_conserved *of_nodes,
                                 mf_conserved *of_traces) {
  const mf_reference_side *side = &macro->reference->sides[s];
  const int unknowns = mf_side_unknowns(macro), equations = mf_side_equations(&macro->sides[s]);
  const size_t matrix_bytes = mf_side_groups(copies) * mf_side_column_bytes(precision);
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
      values_at(change.traces ? &facet->trace : &facet->element, i, copies, 1, &changed, &value);
      if (directions > 0)
        values_at(&facet->element, i, copies, MF_DIMENSION, gradient, slopes);
      for (int equation = 0; equation < equations; equation++, columns += unknowns * matrix_bytes) {
        sum = add_product((mf_conserved){{{0}}}, columns + unknown * matrix_bytes, precision,
                          copies, value);
        MF_EACH (k, MF_DIMENSION)
          if (k < directions)
            sum = add_product(sum, columns + (MF_BY_GRADIENT + k) * matrix_bytes, precision, copies,
                              slopes[k]);
        sums[equation][i] = sum = sum_copies(sum, copies);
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

// The copies are a constant where this is used.
MF_INLINE void apply_sides(const mf_side_matrices *matrices, mf_precision precision, int copies,
                           const mf_macro *macro, mf_change change, mf_conserved *of_nodes,
                           mf_conserved *of_traces) {
  const char *columns = matrices->columns;
  for (int s = 0; s < macro->reference->side_count; s++)
    columns = apply_side(columns, precision, copies, matrices->pseudo.trace_speed, macro, s, change,
                         of_nodes, of_traces);
}

void mf_side_matrices_apply(const mf_side_matrices *matrices, const mf_macro *macro,
                            mf_change change, mf_conserved *of_nodes, mf_conserved *of_traces) {
  const int copies = mf_side_copies(macro);
  if (MF_LANES >= 8 && MF_DIMENSION == 2 && copies == 4)
    apply_sides(matrices, matrices->precision, 4, macro, change, of_nodes, of_traces);
  else if (MF_LANES >= 4 && copies == 2)
    apply_sides(matrices, matrices->precision, 2, macro, change, of_nodes, of_traces);
  else if (matrices->precision == MF_SINGLE)
    apply_sides(matrices, MF_SINGLE, 1, macro, change, of_nodes, of_traces);
  else
    apply_sides(matrices, MF_DOUBLE, 1, macro, change, of_nodes, of_traces);
}
