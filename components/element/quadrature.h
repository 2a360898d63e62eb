// Quadrature on a simplex of dimension 1 to 3, with positive weights and interior points.
#ifndef MF_ELEMENT_QUADRATURE_H
#define MF_ELEMENT_QUADRATURE_H

#include "components/base/pool.h"

typedef struct {
  int count;
  double (*points)[4]; // barycentric, padded with zeros
  double *weights;     // they sum to 1
} mf_quadrature;

// A rule that is exact to `degree` (any from 0 to 31). If the pool fails the rule is empty.
// Up to degree 13, and always on a line, a permutation of the vertices maps the rule onto itself.
mf_quadrature mf_quadrature_create(mf_pool *pool, int dimension, int degree);

#endif
