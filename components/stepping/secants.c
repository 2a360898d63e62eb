#include "components/stepping/secants.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

#include "components/base/dense.h"

mf_secants mf_secants_create(mf_pool *pool, const mf_space *space) {
  return (mf_secants){.space = space,
                      .updates = MF_ALLOCATE(pool, float, MF_SECANTS * space->size),
                      .changes = MF_ALLOCATE(pool, float, MF_SECANTS * space->size)};
}

static int equation_count(const mf_space *space) {
  return (int)(space->node_size + space->owned_trace_size);
}

static void multiply_changes(const mf_secants *secants, const double *vector, double *products) {
  const mf_space *space = secants->space;
  const mf_dense changes = {secants->changes, secants->count, equation_count(space),
                            (int)space->size, MF_SINGLE};
  memset(products, 0, secants->count * sizeof *products);
  mf_dense_apply(changes, 1, vector, products);
  space->comm->reduce(space->comm, MF_SUM, products, secants->count);
}

static void add_multiples(const mf_secants *secants, const float *vectors, size_t length,
                          const double *weights, double *sum) {
  enum { stretch = 2048 }; // of the sum, which stays in the cache
  for (size_t first = 0; first < length; first += stretch)
    for (int k = 0; k < secants->count; k++) {
      const float *vector = vectors + k * secants->space->size;
      const double weight = weights[k];
      for (size_t i = first; i < (first + stretch < length ? first + stretch : length); i++)
        sum[i] += weight * vector[i];
    }
}

void mf_secants_add(mf_secants *secants, double factor, const double *update, double *before,
                    const double *after) {
  const mf_space *space = secants->space;
  const int newest = secants->next, equations = equation_count(space);
  double *change = before, products[MF_SECANTS];
  for (int i = 0; i < equations; i++)
    change[i] = after[i] - before[i];
  const double length =
      sqrt(mf_comm_reduce_one(space->comm, MF_SUM, cblas_ddot(equations, change, 1, change, 1)));
  if (!(length > 0))
    return;
  for (size_t i = 0; i < space->size; i++) {
    secants->changes[newest * space->size + i] = (float)(change[i] / length);
    secants->updates[newest * space->size + i] = (float)(factor / length * update[i]);
  }
  secants->count += secants->count < MF_SECANTS;
  secants->next = (newest + 1) % MF_SECANTS;
  multiply_changes(secants, change, products);
  for (int k = 0; k < secants->count; k++)
    secants->overlaps[newest][k] = secants->overlaps[k][newest] = products[k] / length;
  // The excess keeps the weights small where changes are nearly dependent: they are not exact.
  secants->overlaps[newest][newest] = 1 + 1e-3;
}

void mf_secants_project(const mf_secants *secants, const double *residual,
                        double weights[MF_SECANTS], double *rest) {
  const mf_space *space = secants->space;
  memcpy(rest, residual, space->size * sizeof *rest);
  if (secants->count == 0)
    return;
  double matrix[MF_SECANTS][MF_SECANTS];
  memcpy(matrix, secants->overlaps, sizeof matrix);
  multiply_changes(secants, residual, weights);
  LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', secants->count, 1, *matrix, MF_SECANTS, weights,
                     MF_SECANTS);
  for (int k = 0; k < secants->count; k++)
    weights[k] = -weights[k];
  add_multiples(secants, secants->changes, equation_count(space), weights, rest);
}

void mf_secants_combine(const mf_secants *secants, const double weights[MF_SECANTS],
                        double *update) {
  add_multiples(secants, secants->updates, secants->space->size, weights, update);
}
