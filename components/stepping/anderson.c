#include "components/stepping/anderson.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

#include "components/base/dense.h"

// Tikhonov's: it keeps the weights small where changes are nearly dependent, as they are not exact.
static const double regularization = 1e-3;

// A steady solve keeps a Jacobian only while it gains about a digit in each iteration.
enum { steady_depth = 8 };

mf_anderson mf_anderson_create(mf_pool *pool, const mf_space *space) {
  const int depth = space->problem->steady ? steady_depth : MF_ANDERSON_DEPTH;
  return (mf_anderson){.space = space,
                       .depth = depth,
                       .updates = MF_ALLOCATE(pool, float, depth * space->size),
                       .changes = MF_ALLOCATE(pool, float, depth * space->size)};
}

static int equation_count(const mf_space *space) {
  return (int)(space->node_size + space->owned_trace_size);
}

static void multiply_changes(const mf_anderson *anderson, const double *vector, double *products) {
  const mf_space *space = anderson->space;
  const mf_dense changes = {anderson->changes, anderson->count, equation_count(space),
                            (int)space->size, MF_SINGLE};
  memset(products, 0, anderson->count * sizeof *products);
  mf_dense_apply(changes, 1, vector, products);
  space->comm->reduce(space->comm, MF_SUM, products, anderson->count);
}

static void add_multiples(const mf_anderson *anderson, const float *vectors, size_t length,
                          const double *weights, double *sum) {
  enum { stretch = 2048 }; // of the sum, which stays in the cache
  for (size_t first = 0; first < length; first += stretch)
    for (int k = 0; k < anderson->count; k++) {
      const float *vector = vectors + k * anderson->space->size;
      const double weight = weights[k];
      for (size_t i = first; i < (first + stretch < length ? first + stretch : length); i++)
        sum[i] += weight * vector[i];
    }
}

void mf_anderson_add(mf_anderson *anderson, double factor, const double *update, double *before,
                     const double *after) {
  const mf_space *space = anderson->space;
  const int newest = anderson->next, equations = equation_count(space);
  double *change = before, products[MF_ANDERSON_DEPTH];
  for (int i = 0; i < equations; i++)
    change[i] = after[i] - before[i];
  const double length =
      sqrt(mf_comm_reduce_one(space->comm, MF_SUM, cblas_ddot(equations, change, 1, change, 1)));
  if (!(length > 0))
    return;
  for (size_t i = 0; i < space->size; i++) {
    anderson->changes[newest * space->size + i] = (float)(change[i] / length);
    anderson->updates[newest * space->size + i] = (float)(factor / length * update[i]);
  }
  anderson->count += anderson->count < anderson->depth;
  anderson->next = (newest + 1) % anderson->depth;
  multiply_changes(anderson, change, products);
  for (int k = 0; k < anderson->count; k++)
    anderson->overlaps[newest][k] = anderson->overlaps[k][newest] = products[k] / length;
  anderson->overlaps[newest][newest] = 1 + regularization;
}

void mf_anderson_project(const mf_anderson *anderson, const double *residual,
                         double weights[MF_ANDERSON_DEPTH], double *rest) {
  const mf_space *space = anderson->space;
  memcpy(rest, residual, space->size * sizeof *rest);
  if (anderson->count == 0)
    return;
  double matrix[MF_ANDERSON_DEPTH][MF_ANDERSON_DEPTH];
  memcpy(matrix, anderson->overlaps, sizeof matrix);
  multiply_changes(anderson, residual, weights);
  LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', anderson->count, 1, *matrix, MF_ANDERSON_DEPTH, weights,
                     MF_ANDERSON_DEPTH);
  for (int k = 0; k < anderson->count; k++)
    weights[k] = -weights[k];
  add_multiples(anderson, anderson->changes, equation_count(space), weights, rest);
}

void mf_anderson_combine(const mf_anderson *anderson, const double weights[MF_ANDERSON_DEPTH],
                         double *update) {
  add_multiples(anderson, anderson->updates, anderson->space->size, weights, update);
}
