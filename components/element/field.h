// A field is the five variables at a list of nodes or points, as an array of mf_conserved: entry i
// is lane i % MF_LANES of element i / MF_LANES. Pointwise physics reads it as it lies, and every
// linear map between fields is one small matrix product with a table.
#ifndef MF_ELEMENT_FIELD_H
#define MF_ELEMENT_FIELD_H

#include "components/physics/conserved.h"

// Where the first variable of entry i is, in doubles. The others follow MF_LANES apart.
MF_INLINE int mf_field_offset(int i) {
  return i / MF_LANES * MF_VARIABLES * MF_LANES + i % MF_LANES;
}

// From and to plain values, [variable][count].
void mf_field_load(mf_conserved *field, int count, const double *values);
void mf_field_store(const mf_conserved *field, int count, double *values);

void mf_field_clear(mf_conserved *field, int count);

// Variable v of term t is values[offsets[t] + v * stride].
typedef struct {
  const double *values;
  const int *offsets;
  int stride, count;
} mf_terms;

// Row t starts at packs[t * width], or at packs[rows[t] * width] if `rows` is given.
typedef struct {
  const mf_pack *packs;
  int width;
  const int *rows;
} mf_rows;

MF_INLINE mf_terms mf_field_terms(const mf_conserved *field, const int *offsets, int count) {
  return (mf_terms){(const double *)field, offsets, MF_LANES, count};
}

// Sets a field of table.width packs, which lie `apart` in `sum`, to the sum of each term times its
// row. A library's GEMM cannot gather its operands, and with five rows it would spend as long
// packing them as multiplying.
void mf_field_combine_apart(const mf_terms *terms, const mf_rows *table, mf_conserved *sum,
                            int apart);

MF_INLINE void mf_field_combine(const mf_terms *terms, const mf_rows *table, mf_conserved *sum) {
  mf_field_combine_apart(terms, table, sum, 1);
}

#endif
