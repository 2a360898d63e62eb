// A field is the model's variables at a list of nodes or points, as an array of mf_conserved: entry
// i is lane i % MF_LANES of element i / MF_LANES. Pointwise physics reads it as it lies, and every
// linear map between fields is one small matrix product with a table.
#ifndef MF_ELEMENT_FIELD_H
#define MF_ELEMENT_FIELD_H

#include "components/element/basis.h"
#include "components/physics/conserved.h"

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
// row. A library's GEMM cannot gather its operands, and with so few rows it would spend as long
// packing them as multiplying.
void mf_field_combine_apart(const mf_terms *terms, const mf_rows *table, mf_conserved *sum,
                            int apart);

MF_INLINE void mf_field_combine(const mf_terms *terms, const mf_rows *table, mf_conserved *sum) {
  mf_field_combine_apart(terms, table, sum, 1);
}

// From nodes to points.
MF_INLINE void mf_stencil_interpolate(const mf_stencil *stencil, int derivative,
                                      const mf_conserved *nodal, mf_conserved *points) {
  const mf_basis *basis = stencil->basis;
  const mf_terms terms = mf_field_terms(nodal, stencil->offsets, basis->functions);
  const mf_rows table = {.packs = mf_basis_row(basis, derivative, 0), .width = basis->packs};
  mf_field_combine(&terms, &table, points);
}

// The transpose, added to `nodal`: points[derivative][packs] are tested with the derivatives from
// `first` to `last`. The weights are the caller's business.
void mf_stencil_integrate(const mf_stencil *stencil, int first, int last,
                          const mf_conserved *points, mf_conserved *nodal);

#endif
