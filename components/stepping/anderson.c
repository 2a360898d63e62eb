#include "components/stepping/anderson.h"

#include <lapacke.h>
#include <string.h>

enum { depth = MF_ANDERSON_DEPTH };

mf_anderson mf_anderson_create(mf_pool *pool, const mf_space *space) {
  mf_anderson anderson = {.space = space, .proposed = MF_ALLOCATE(pool, double, space->size)};
  for (int i = 0; i < depth; i++) {
    anderson.steps[i] = MF_ALLOCATE(pool, double, space->size);
    anderson.changes[i] = MF_ALLOCATE(pool, double, space->size);
  }
  return anderson;
}

void mf_anderson_forget(mf_anderson *anderson) {
  anderson->count = 0;
}

void mf_anderson_improve(mf_anderson *anderson, double *update) {
  const mf_space *space = anderson->space;
  const int known = anderson->count < depth ? anderson->count : depth;
  double *newest = anderson->changes[(anderson->count + depth - 1) % depth];
  for (size_t i = 0; known > 0 && i < space->size; i++)
    newest[i] = update[i] - anderson->proposed[i];
  memcpy(anderson->proposed, update, space->size * sizeof *update);
  if (known == 0)
    return;

  // The normal equations for the combination of changes that is nearest to the update.
  double sums[depth + 1][depth] = {0}, *weights = sums[depth];
  for (int a = 0; a < known; a++) {
    for (int b = a; b < known; b++)
      sums[a][b] = mf_space_local_product(space, anderson->changes[a], anderson->changes[b]);
    sums[a][a] *= 1 + 1e-8;
    weights[a] = mf_space_local_product(space, anderson->changes[a], update);
  }
  space->comm->reduce(space->comm, MF_SUM, sums[0], sizeof sums / sizeof(double));
  if (LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', known, 1, sums[0], depth, weights, depth) != 0)
    return;
  for (int a = 0; a < known; a++)
    for (size_t i = 0; i < space->size; i++)
      update[i] -= weights[a] * (anderson->steps[a][i] + anderson->changes[a][i]);
}

void mf_anderson_record(mf_anderson *anderson, double fraction, const double *update) {
  double *step = anderson->steps[anderson->count++ % depth];
  for (size_t i = 0; i < anderson->space->size; i++)
    step[i] = fraction * update[i];
}
