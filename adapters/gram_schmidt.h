// Modified Gram-Schmidt in two passes over the basis and two reductions, whatever its length.
//
// Projecting out v_0, v_1, ... in turn is the same as w -= V (I + L)^-1 V^T w, where L is the
// strictly lower triangle of V^T V. GMRES is as stable with this as with the plain form, so it
// needs no second orthogonalisation.
#ifndef MF_ADAPTERS_GRAM_SCHMIDT_H
#define MF_ADAPTERS_GRAM_SCHMIDT_H

#include "components/base/comm.h"

typedef struct {
  const mf_comm *comm;
  int size;         // this rank's entries of a vector
  double *overlaps; // [n (n + 3) / 2] for n vectors at most: L by rows, then work space
} mf_gram_schmidt;

// Collective. `basis` is [count][size], and since count was last 1 each call has added one vector.
// Makes w a unit vector orthogonal to them, and returns the length that it had before scaling;
// `coefficients` [count] gets what was taken out. If only round-off is left, it returns 0.
double mf_gram_schmidt_extend(const mf_gram_schmidt *self, const double *basis, int count,
                              double *w, double *coefficients);

#endif
