#include "components/element/field.h"

#include <string.h>

// As many packs of a row as leave the sums in registers.
enum { widest = MF_LANES == 8 ? 4 : 2 };

// The lanes past the end repeat the last entry, so that they hold a physical state.
void mf_field_load(mf_conserved *field, int count, const double *values) {
  const int whole = count / MF_LANES;
  for (int v = 0; v < MF_VARIABLES; v++, values += count) {
    for (int k = 0; k < whole; k++)
      memcpy(&field[k].at[v], values + k * MF_LANES, sizeof(mf_pack));
    for (int i = whole * MF_LANES; i < MF_PACKS(count) * MF_LANES; i++)
      field[whole].at[v][i % MF_LANES] = values[i < count ? i : count - 1];
  }
}

void mf_field_store(const mf_conserved *field, int count, double *values) {
  const int whole = count / MF_LANES;
  for (int v = 0; v < MF_VARIABLES; v++, values += count) {
    for (int k = 0; k < whole; k++)
      memcpy(values + k * MF_LANES, &field[k].at[v], sizeof(mf_pack));
    for (int i = whole * MF_LANES; i < count; i++)
      values[i] = field[whole].at[v][i % MF_LANES];
  }
}

void mf_field_clear(mf_conserved *field, int count) {
  memset(field, 0, MF_PACKS(count) * sizeof *field);
}

static _Thread_local struct {
  const char *next;
  size_t bytes;
} wanted;

void mf_field_read_ahead(const void *start, size_t bytes) {
  wanted.next = start;
  wanted.bytes = bytes;
}

MF_INLINE void combine(const mf_terms *terms, const mf_rows *table, int first, int width,
                       mf_conserved *sum, int apart) {
  mf_pack sums[widest][MF_VARIABLES];
  for (int k = 0; k < width; k++)
    for (int v = 0; v < MF_VARIABLES; v++)
      sums[k][v] = mf_splat(0);
  // About what memory delivers in the time of one term.
  const size_t share = (size_t)(width + 1) / 2 * 64, total = share * terms->count;
  const char *ahead = wanted.bytes >= total ? wanted.next : NULL;
  if (ahead)
    mf_field_read_ahead(ahead + total, wanted.bytes - total);
  for (int t = 0; t < terms->count; t++) {
    for (size_t line = 0; ahead && line < share; line += 64)
      __builtin_prefetch(ahead + t * share + line, 0, 2);
    const double *term = terms->values + terms->offsets[t];
    const mf_pack *row = table->packs + (table->rows ? table->rows[t] : t) * table->width + first;
#pragma GCC unroll 5
    for (int v = 0; v < MF_VARIABLES; v++)
#pragma GCC unroll 4
      for (int k = 0; k < width; k++)
        sums[k][v] += term[v * terms->stride] * row[k];
  }
  for (int k = 0; k < width; k++)
    for (int v = 0; v < MF_VARIABLES; v++)
      sum[(first + k) * apart].at[v] = sums[k][v];
}

void mf_field_combine_apart(const mf_terms *terms, const mf_rows *table, mf_conserved *sum,
                            int apart) {
  int first = 0;
  for (; first + widest <= table->width; first += widest)
    combine(terms, table, first, widest, sum, apart);
  const int rest = table->width - first;
  if (widest > 3 && rest == 3)
    combine(terms, table, first, widest - 1, sum, apart);
  else if (rest == 2)
    combine(terms, table, first, 2, sum, apart);
  else if (rest == 1)
    combine(terms, table, first, 1, sum, apart);
}
