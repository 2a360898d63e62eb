#include "components/condensation/one_layer.h"

#include <string.h>

#include "components/hdg/lifting.h"
#include "components/hdg/residual.h"

// Rows and columns are [part][variable][node]: the state, then its gradient times the element's
// size along each direction.
struct mf_one_layer {
  mf_pool pool;
  const mf_space *space;
  const mf_local_lu *lu;
  int parts;
  void **factors;     // [macro], sparse
  mf_dense *inverses; // [macro], dense
  double *mass, *weak, *values, *b, *x;
  mf_global *starts, *columns;
  void *work;
};

static bool is_dense(const mf_macro *macro) {
  return macro->reference->kind.subdivisions == 1;
}

static int size_of(const mf_one_layer *solver, const mf_macro *macro) {
  return solver->parts * solver->space->variables * macro->reference->node_count;
}

mf_one_layer *mf_one_layer_create(const mf_space *space, const mf_local_lu *lu,
                                  mf_precision precision) {
  const int variables = space->variables;
  mf_one_layer *solver = mf_pool_create_owner(sizeof *solver);
  if (!solver)
    return NULL;
  mf_pool *pool = &solver->pool;
  const mf_extent most = mf_space_largest(space);
  const int dimension = space->layout.mesh->dimension;
  const int rows = (1 + dimension) * variables * most.nodes;
  const size_t entries =
      (size_t)most.pairs * ((1 + dimension) * variables * variables + 6 * variables);
  solver->space = space;
  solver->lu = lu;
  solver->parts = mf_gas_is_viscous(&space->problem->gas) ? 1 + dimension : 1;
  solver->factors = MF_ALLOCATE(pool, void *, space->macro_count);
  solver->inverses = MF_ALLOCATE(pool, mf_dense, space->macro_count);
  solver->mass = MF_ALLOCATE(pool, double, most.nodes *most.nodes);
  solver->weak = MF_ALLOCATE(pool, double, dimension *(most.nodes + most.traces) * most.nodes);
  solver->values = MF_ALLOCATE(pool, double, entries);
  solver->columns = MF_ALLOCATE(pool, mf_global, entries);
  solver->starts = MF_ALLOCATE(pool, mf_global, rows + 1);
  solver->b = MF_ALLOCATE(pool, double, rows);
  solver->x = MF_ALLOCATE(pool, double, rows);
  solver->work = mf_pool_allocate(pool, 1, mf_dense_work_bytes(rows));
  for (int e = 0; e < space->macro_count && !pool->failed; e++) {
    const int size = is_dense(&space->macros[e]) ? size_of(solver, &space->macros[e]) : 0;
    void *data = mf_pool_allocate(pool, 1, mf_dense_bytes(precision, size, size));
    solver->inverses[e] = mf_dense_view(data, precision, size, size);
  }
  if (!pool->failed)
    return solver;
  mf_pool_clear(pool);
  return NULL;
}

void mf_one_layer_destroy(mf_one_layer *solver) {
  if (!solver)
    return;
  for (int e = 0; e < solver->space->macro_count; e++)
    solver->lu->destroy(solver->factors[e]);
  mf_pool_clear(&solver->pool);
}

static void append(mf_one_layer *solver, int row, int column, double value) {
  const mf_global at = solver->starts[row + 1]++;
  solver->columns[at] = column;
  solver->values[at] = value;
}

static void append_pair(mf_one_layer *solver, const mf_macro *macro, int row, int j,
                        const double *entry) {
  const int variables = solver->space->variables;
  const int n = macro->reference->node_count, columns = n + macro->reference->trace_count;
  const int i = row % n, r = row / n % variables, direction = row / n / variables - 1;
  if (direction >= 0) {
    append(solver, row, row - i + j, solver->mass[i * n + j] / macro->map.volume);
    append(solver, row, r * n + j,
           -solver->weak[(direction * columns + j) * n + i] * macro->size / macro->map.volume);
    return;
  }
  // Mass does not diffuse: only SUPG makes its equation depend on the gradient.
  const int parts = r == MF_DENSITY && !macro->problem->supg ? 1 : solver->parts;
  const double weight = mf_residual_weight(solver->space, r, macro->surface);
  for (int part = 0; part < parts; part++)
    for (int c = 0; c < variables; c++)
      append(solver, row, (part * variables + c) * n + j,
             weight * solver->space->units[c] / (part > 0 ? macro->size : 1) *
                 entry[part * variables * variables + r * variables + c]);
}

static mf_sparse_matrix assemble(mf_one_layer *solver, const mf_macro *macro,
                                 const mf_jacobian *jacobian) {
  const int n = macro->reference->node_count, size = size_of(solver, macro);
  mf_lifting_mass(macro, NULL, NULL, solver->mass);
  mf_lifting_weak_gradient(macro, solver->weak);
  for (int row = 0; row < size; row++) {
    solver->starts[row + 1] = solver->starts[row];
    for (int j = 0; j < n; j++) {
      const double *entry = mf_jacobian_find(jacobian, row % n, j);
      if (entry)
        append_pair(solver, macro, row, j, entry);
    }
  }
  return (mf_sparse_matrix){
      .rows = size, .starts = solver->starts, .columns = solver->columns, .values = solver->values};
}

mf_status mf_one_layer_factor(mf_one_layer *solver, const mf_macro *macro,
                              const mf_jacobian *jacobian, mf_error *error) {
  const ptrdiff_t e = macro - solver->space->macros;
  const mf_sparse_matrix matrix = assemble(solver, macro, jacobian);
  if (!is_dense(macro))
    return solver->lu->factor(&matrix, &solver->factors[e], error);
  for (int row = 0; row < matrix.rows; row++) {
    memset(solver->x, 0, matrix.rows * sizeof *solver->x);
    for (mf_global at = matrix.starts[row]; at < matrix.starts[row + 1]; at++)
      solver->x[matrix.columns[at]] = matrix.values[at];
    mf_dense_set_row(solver->inverses[e], row, solver->x);
  }
  return mf_dense_invert(solver->inverses[e], solver->work) ? MF_OK : MF_RETRY;
}

void mf_one_layer_solve(const mf_one_layer *solver, const mf_macro *macro, const double *b,
                        double *x) {
  const ptrdiff_t e = macro - solver->space->macros;
  const int size = solver->space->variables * macro->reference->node_count;
  if (is_dense(macro)) {
    memset(x, 0, size * sizeof *x);
    mf_dense_apply(mf_dense_part(solver->inverses[e], 0, 0, size, size), 1, b, x);
    return;
  }
  memset(solver->b, 0, size_of(solver, macro) * sizeof *b);
  memcpy(solver->b, b, size * sizeof *b);
  solver->lu->solve(solver->factors[e], solver->b, solver->x);
  memcpy(x, solver->x, size * sizeof *x);
}
