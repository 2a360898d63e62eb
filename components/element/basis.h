// The Lagrange polynomials on the lattice nodes of one simplex, tabulated at a rule's points.
#ifndef MF_ELEMENT_BASIS_H
#define MF_ELEMENT_BASIS_H

#include "components/element/field.h"
#include "components/element/quadrature.h"

enum {
  MF_MAX_DEGREE = 6,
  MF_MAX_FUNCTIONS = 84, // of that degree on a tetrahedron
  MF_MAX_POINTS = 512,   // of any rule that a basis is tabulated at
  MF_MAX_POINT_PACKS = MF_PACKS(MF_MAX_POINTS),
};

// Derivative 0 is the value, and derivative 1 + a is by reference coordinate a.
typedef struct {
  int dimension, functions;
  mf_quadrature rule;
  int packs;        // of points; the lanes past the last repeat it
  mf_pack *weights; // [packs], and zero in those lanes
  mf_pack *values;  // [derivative][function][packs]
  mf_pack *tests;   // the same transposed: [derivative][point][MF_PACKS(functions)]
  int *offsets;     // [derivative][point]: into fields of points that lie one after the other
} mf_basis;

// Null if the pool fails.
const mf_basis *mf_basis_create(mf_pool *pool, int dimension, int degree, mf_quadrature rule);

// Fills values[function][derivative].
void mf_basis_evaluate(int dimension, int degree, const double barycentric[4], double (*values)[4]);

// One derivative of one function at all points.
static inline const mf_pack *mf_basis_row(const mf_basis *basis, int derivative, int function) {
  return basis->values + (derivative * basis->functions + function) * basis->packs;
}

// A basis on one sub-element, with the nodes of a field that its functions belong to.
typedef struct {
  const mf_basis *basis;
  const int *nodes;
  const int *offsets; // mf_field_offset of each
} mf_stencil;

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
