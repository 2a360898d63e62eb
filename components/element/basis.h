// The Lagrange polynomials on the lattice nodes of one simplex, tabulated at a rule's points.
#ifndef MF_ELEMENT_BASIS_H
#define MF_ELEMENT_BASIS_H

#include "components/base/pack.h"
#include "components/element/quadrature.h"

enum {
  MF_MAX_DEGREE = 6,
  MF_MAX_FUNCTIONS = 84, // of that degree on a tetrahedron
  MF_MAX_POINTS = 512,   // of any rule that a basis is tabulated at
  MF_MAX_POINT_PACKS = MF_PACKS(MF_MAX_POINTS),
};

// Derivative 0 is the value, and derivative 1 + a is by reference coordinate a.
typedef struct {
  int dimension, functions, variables;
  mf_quadrature rule;
  int packs;        // of points; the lanes past the last repeat it
  mf_pack *weights; // [packs], and zero in those lanes
  mf_pack *values;  // [derivative][function][packs]
  mf_pack *tests;   // the same transposed: [derivative][point][MF_PACKS(functions)]
  int *offsets;     // [derivative][point]: into fields of points that lie one after the other
} mf_basis;

// Where the first variable of entry i of a field is, in doubles: see field.h.
static inline int mf_entry_offset(int variables, int i) {
  return i / MF_LANES * variables * MF_LANES + i % MF_LANES;
}

// For fields of so many variables. Null if the pool fails.
const mf_basis *mf_basis_create(mf_pool *pool, int dimension, int degree, mf_quadrature rule,
                                int variables);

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
  const int *offsets; // mf_entry_offset of each
} mf_stencil;

#endif
