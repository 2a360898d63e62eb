// The plan of a multifrontal factorization (Duff and Reid, ACM Trans. Math. Softw. 9, 1983), from
// the pattern of a matrix alone. A front eliminates a run of rows that are coupled to the same
// later ones, its border. It takes over what its children have left on their borders.
#ifndef MF_LINEAR_FRONTS_H
#define MF_LINEAR_FRONTS_H

#include "components/base/pool.h"
#include "components/condensation/solvers.h"

// Rows are counted by their places in the order of elimination.
typedef struct {
  int first, own_count;
  int border_count, *border; // ascending
  int child_count;           // they are the latest fronts that no other has taken over
} mf_front;

typedef struct {
  int count;
  mf_front *fronts;
  int *rows, *places; // [place] and [row]: each is the other's inverse
} mf_fronts;

// The pattern must be symmetric. `order` lists its rows so that there is little fill. The caller
// checks the pool.
mf_fronts mf_fronts_find(mf_pool *pool, const mf_sparse_matrix *pattern, const int *order);

#endif
