#include "components/element/field.h"

#include <string.h>

#include "components/base/lanes.h"

// As many packs of a row as leave the sums in registers.
enum { widest = MF_LANES == 8 ? 4 : 2 };

// The lanes past the end repeat the last entry, so that they hold a physical state.
void mf_field_load(mf_conserved *field, int count, const double *values) {
  for (int left = count; left > 0; left -= MF_LANES, values += MF_LANES, field++)
    MF_EACH (v, MF_VARIABLES)
      field->at[v] =
          mf_select(mf_lane_numbers() < left, mf_load_first(values + v * count, MF_DOUBLE, left),
                    mf_splat(values[v * count + left - 1]));
}

void mf_field_store(const mf_conserved *field, int count, double *values) {
  for (int left = count; left > 0; left -= MF_LANES, values += MF_LANES, field++)
    MF_EACH (v, MF_VARIABLES)
      mf_store_first(values + v * count, MF_DOUBLE, left, field->at[v]);
}

void mf_field_clear(mf_conserved *field, int count) {
  memset(field, 0, MF_PACKS(count) * sizeof *field);
}

// `width` packs of the sum, from `first`. The width is a constant where this is used.
MF_INLINE void combine(mf_terms terms, mf_rows table, int first, int width, mf_conserved *sum,
                       int apart) {
  mf_pack sums[widest][MF_VARIABLES];
  MF_EACH (k, width)
    MF_EACH (v, MF_VARIABLES)
      sums[k][v] = mf_splat(0);
  for (int t = 0; t < terms.count; t++) {
    const double *term = terms.values + terms.offsets[t];
    const mf_pack *row =
        table.packs + (ptrdiff_t)(table.rows ? table.rows[t] : t) * table.width + first;
    MF_EACH (v, MF_VARIABLES)
      MF_EACH (k, width)
        sums[k][v] += term[v * terms.stride] * row[k];
  }
  MF_EACH (k, width)
    MF_EACH (v, MF_VARIABLES)
      sum[(first + k) * apart].at[v] = sums[k][v];
}

MF_INLINE void combine_all(mf_terms terms, mf_rows table, mf_conserved *sum, int apart) {
  int first = 0;
  for (; first + widest <= table.width; first += widest)
    combine(terms, table, first, widest, sum, apart);
  const int rest = table.width - first;
  if (widest > 3 && rest == 3)
    combine(terms, table, first, widest - 1, sum, apart);
  else if (rest == 2)
    combine(terms, table, first, 2, sum, apart);
  else if (rest == 1)
    combine(terms, table, first, 1, sum, apart);
}

void mf_field_combine_apart(const mf_terms *terms, const mf_rows *table, mf_conserved *sum,
                            int apart) {
  if (terms->stride == MF_LANES && !table->rows)
    combine_all((mf_terms){terms->values, terms->offsets, MF_LANES, terms->count},
                (mf_rows){table->packs, table->width, NULL}, sum, apart);
  else
    combine_all(*terms, *table, sum, apart);
}

void mf_stencil_integrate(const mf_stencil *stencil, int first, int last,
                          const mf_conserved *points, mf_conserved *nodal) {
  const mf_basis *basis = stencil->basis;
  const int count = basis->rule.count, width = MF_PACKS(basis->functions);
  const mf_terms terms =
      mf_field_terms(points, basis->offsets + first * count, (last - first + 1) * count);
  const mf_rows table = {.packs = basis->tests + first * count * width, .width = width};
  mf_conserved sums[MF_PACKS(MF_MAX_FUNCTIONS)];
  mf_field_combine(&terms, &table, sums);
  for (int i = 0; i < basis->functions; i++) {
    const double *from = (const double *)sums + mf_entry_offset(MF_VARIABLES, i);
    double *to = (double *)nodal + stencil->offsets[i];
    MF_EACH (v, MF_VARIABLES)
      // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): `width` covers all functions
      to[v * MF_LANES] += from[v * MF_LANES];
  }
}
