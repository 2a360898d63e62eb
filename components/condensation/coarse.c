#include "components/condensation/coarse.h"

#include <stdlib.h>
#include <string.h>

#include "components/condensation/aggregates.h"

// The coarse unknowns are [group][variable].
struct mf_coarse {
  mf_pool pool;
  const mf_blocks *matrix;
  const mf_local_lu *lu;
  void *factors;
  int *firsts;     // [face]: the first row of its group
  float *products; // [face][block][variable][equation]: the block times a constant in one variable
  mf_sparse_matrix sparse;
  double *values, *b, *x;
};

static int ascending(const void *left, const void *right) {
  const mf_global a = *(const mf_global *)left, b = *(const mf_global *)right;
  return (a > b) - (a < b);
}

// Lists each coupled pair of groups once, as the first times `span` plus the second.
static size_t list_pairs(const mf_mesh *mesh, const int *groups, mf_global span, mf_global *pairs) {
  size_t count = 0, kept = 0;
  for (mf_global group = 0; group < span; group++)
    pairs[count++] = group * span + group;
  for (mf_global e = 0; e < mesh->element_count; e++)
    for (int s = 0; s <= mesh->dimension; s++)
      for (int t = 0; t <= mesh->dimension; t++) {
        const int row = groups[mesh->elements[e].faces[s]],
                  column = groups[mesh->elements[e].faces[t]];
        if (row != column)
          pairs[count++] = row * span + column;
      }
  qsort(pairs, count, sizeof *pairs, ascending);
  for (size_t i = 0; i < count; i++)
    if (kept == 0 || pairs[i] != pairs[kept - 1])
      pairs[kept++] = pairs[i];
  return kept;
}

static void find_pattern(mf_coarse *coarse, const int *groups, int group_count, mf_pool *scratch) {
  const mf_mesh *mesh = coarse->matrix->space->layout.mesh;
  const int rows = MF_VARIABLES * group_count;
  mf_global *pairs = MF_ALLOCATE(scratch, mf_global, group_count + 12 * mesh->element_count);
  const size_t count = pairs ? list_pairs(mesh, groups, group_count, pairs) : 0;
  mf_global *starts = MF_ALLOCATE(&coarse->pool, mf_global, rows + 1);
  mf_global *columns = MF_ALLOCATE(&coarse->pool, mf_global, MF_PART * count);
  coarse->values = MF_ALLOCATE(&coarse->pool, double, MF_PART *count);
  if (!pairs || coarse->pool.failed)
    return;
  size_t first = 0;
  for (int row = 0; row < rows; row++) {
    while (pairs[first] / group_count < row / MF_VARIABLES)
      first++;
    starts[row + 1] = starts[row];
    for (size_t i = first; i < count && pairs[i] / group_count == row / MF_VARIABLES; i++)
      for (int v = 0; v < MF_VARIABLES; v++)
        columns[starts[row + 1]++] = MF_VARIABLES * (pairs[i] % group_count) + v;
  }
  coarse->sparse = (mf_sparse_matrix){rows, NULL, starts, columns, coarse->values};
}

mf_coarse *mf_coarse_create(const mf_blocks *matrix, const mf_local_lu *lu) {
  mf_coarse *coarse = mf_pool_create_owner(sizeof *coarse);
  if (!coarse)
    return NULL;
  const mf_space *space = matrix->space;
  mf_pool scratch = {0}, *pool = &coarse->pool;
  coarse->matrix = matrix;
  coarse->lu = lu;
  coarse->firsts = MF_ALLOCATE(pool, int, space->face_count);
  int count = 0;
  const int *groups = mf_aggregates_find(&scratch, &space->layout, space->comm->size, &count);
  if (groups && coarse->firsts) {
    for (int f = 0; f < space->face_count; f++)
      coarse->firsts[f] = MF_VARIABLES * groups[space->faces[f].id];
    find_pattern(coarse, groups, count, &scratch);
  }
  coarse->products = MF_ALLOCATE(pool, float, space->trace_size *MF_MAX_ROW_BLOCKS *MF_VARIABLES);
  coarse->b = MF_ALLOCATE(pool, double, coarse->sparse.rows);
  coarse->x = MF_ALLOCATE(pool, double, coarse->sparse.rows);
  const bool failed = scratch.failed || pool->failed;
  mf_pool_clear(&scratch);
  if (failed)
    mf_pool_clear(pool);
  return failed ? NULL : coarse;
}

void mf_coarse_destroy(mf_coarse *coarse) {
  if (!coarse)
    return;
  coarse->lu->destroy(coarse->factors);
  mf_pool_clear(&coarse->pool);
}

// Adds each variable's sum over values[variable][node].
static void add_sums(int nodes, const double *values, double sums[MF_VARIABLES]) {
  for (int i = 0; i < nodes; i++)
    for (int v = 0; v < MF_VARIABLES; v++)
      sums[v] += values[v * nodes + i];
}

static double *entries_of(const mf_coarse *coarse, int row, int column_face) {
  const mf_sparse_matrix *sparse = &coarse->sparse;
  const mf_global *found =
      bsearch(&(mf_global){coarse->firsts[column_face]}, sparse->columns + sparse->starts[row],
              sparse->starts[row + 1] - sparse->starts[row], sizeof *found, ascending);
  return coarse->values + (found - sparse->columns);
}

static void add_block(const mf_coarse *coarse, int face, int other, mf_dense block,
                      float *product) {
  const int nodes = block.rows / MF_VARIABLES;
  for (int r = 0; r < MF_VARIABLES; r++) {
    double *entries = entries_of(coarse, coarse->firsts[face] + r, other);
    for (int i = r * nodes; i < (r + 1) * nodes; i++) {
      double line[MF_VARIABLES * MF_MAX_FACE_NODES], sums[MF_VARIABLES] = {0};
      mf_dense_get_row(block, i, line);
      add_sums(block.columns / MF_VARIABLES, line, sums);
      for (int v = 0; v < MF_VARIABLES; v++) {
        product[v * block.rows + i] = (float)sums[v];
        entries[v] += sums[v];
      }
    }
  }
}

mf_status mf_coarse_factor(mf_coarse *coarse, mf_error *error) {
  const mf_space *space = coarse->matrix->space;
  float *product = coarse->products;
  memset(coarse->values, 0, coarse->sparse.starts[coarse->sparse.rows] * sizeof *coarse->values);
  for (int f = 0; f < space->face_count; f++) {
    const mf_block_row *row = &coarse->matrix->rows[f];
    for (int b = 0; b < row->count; b++, product += MF_VARIABLES * row->blocks[0].rows)
      add_block(coarse, f, row->faces[b], row->blocks[b], product);
  }
  space->comm->reduce(space->comm, MF_SUM, coarse->values,
                      coarse->sparse.starts[coarse->sparse.rows]);
  const mf_status status = coarse->lu->factor(&coarse->sparse, &coarse->factors, error);
  if (status == MF_RETRY)
    mf_error_set(error, status, "the coarse level is singular");
  return mf_comm_agree(space->comm, status, error);
}

void mf_coarse_solve(mf_coarse *coarse, double *b) {
  const mf_space *space = coarse->matrix->space;
  memset(coarse->b, 0, coarse->sparse.rows * sizeof *coarse->b);
  for (int f = 0; f < space->face_count; f++)
    add_sums(space->faces[f].node_count, b + space->face_offsets[f], coarse->b + coarse->firsts[f]);
  space->comm->reduce(space->comm, MF_SUM, coarse->b, coarse->sparse.rows);
  coarse->lu->solve(coarse->factors, coarse->b, coarse->x);
  const float *product = coarse->products;
  for (int f = 0; f < space->face_count; f++) {
    const mf_block_row *row = &coarse->matrix->rows[f];
    const int size = row->blocks[0].rows;
    double *rest = b + space->face_offsets[f];
    for (int k = 0; k < row->count; k++)
      for (int v = 0; v < MF_VARIABLES; v++, product += size) {
        const double value = coarse->x[coarse->firsts[row->faces[k]] + v];
        for (int i = 0; i < size; i++)
          rest[i] -= value * product[i];
      }
  }
}

void mf_coarse_add(const mf_coarse *coarse, double *x) {
  const mf_space *space = coarse->matrix->space;
  for (int f = 0; f < space->owned_face_count; f++)
    for (int v = 0; v < MF_VARIABLES; v++)
      for (int i = 0; i < space->faces[f].node_count; i++)
        *x++ += coarse->x[coarse->firsts[f] + v];
}
