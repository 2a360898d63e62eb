#include "components/condensation/coarse.h"

#include <stdlib.h>
#include <string.h>

#include "components/condensation/aggregates.h"

// The coarse unknowns are [group][variable].
struct mf_coarse {
  mf_pool pool;
  const mf_blocks *matrix;
  const mf_distributed_lu *lu;
  void *factors;
  int *firsts;     // [face]: the first row of its group, among this rank's
  float *products; // [face][block][variable][equation]: the block times a constant in one variable
  mf_sparse_matrix sparse;
  double *values, *b, *x;
};

// Gives the faces their rows, and returns the number of rows on all ranks; 0 if there is no memory.
static mf_global number_rows(mf_coarse *coarse, mf_pool *scratch) {
  const mf_space *space = coarse->matrix->space;
  int count = 0;
  const int *groups = mf_aggregates_find(scratch, &space->layout, space->comm->size, &count);
  int *ends = MF_ALLOCATE(scratch, int, count); // of each group's rows, or 0
  mf_global *ids = MF_ALLOCATE(&coarse->pool, mf_global, MF_VARIABLES * space->face_count);
  coarse->firsts = MF_ALLOCATE(&coarse->pool, int, space->face_count);
  if (scratch->failed || coarse->pool.failed)
    return 0;
  for (int f = 0; f < space->face_count; f++) {
    const int group = groups[space->faces[f].id];
    if (ends[group] == 0) {
      for (int v = 0; v < MF_VARIABLES; v++)
        ids[coarse->sparse.rows++] = MF_VARIABLES * group + v;
      ends[group] = coarse->sparse.rows;
    }
    coarse->firsts[f] = ends[group] - MF_VARIABLES;
  }
  coarse->sparse.row_ids = ids;
  return (mf_global)MF_VARIABLES * count;
}

static int ascending(const void *left, const void *right) {
  const mf_global a = *(const mf_global *)left, b = *(const mf_global *)right;
  return (a > b) - (a < b);
}

// Lists each coupled pair of groups once, as its first row times `span` plus its first column.
static size_t list_pairs(const mf_coarse *coarse, mf_global span, mf_global *pairs) {
  const mf_blocks *matrix = coarse->matrix;
  size_t count = 0, kept = 0;
  for (int f = 0; f < matrix->space->face_count; f++)
    for (int b = 0; b < matrix->rows[f].count; b++)
      pairs[count++] = coarse->firsts[f] * span +
                       coarse->sparse.row_ids[coarse->firsts[matrix->rows[f].faces[b]]];
  qsort(pairs, count, sizeof *pairs, ascending);
  for (size_t i = 0; i < count; i++)
    if (kept == 0 || pairs[i] != pairs[kept - 1])
      pairs[kept++] = pairs[i];
  return kept;
}

static void find_pattern(mf_coarse *coarse, mf_global span, mf_pool *scratch) {
  const mf_space *space = coarse->matrix->space;
  const int rows = coarse->sparse.rows;
  mf_global *pairs = MF_ALLOCATE(scratch, mf_global, (size_t)space->face_count * MF_MAX_ROW_BLOCKS);
  const size_t count = pairs ? list_pairs(coarse, span, pairs) : 0;
  mf_global *starts = MF_ALLOCATE(&coarse->pool, mf_global, rows + 1);
  mf_global *columns = MF_ALLOCATE(&coarse->pool, mf_global, MF_PART * count);
  coarse->values = MF_ALLOCATE(&coarse->pool, double, MF_PART *count);
  if (!pairs || coarse->pool.failed)
    return;
  size_t first = 0;
  for (int row = 0; row < rows; row++) {
    const int group_row = row - row % MF_VARIABLES;
    while (pairs[first] / span < group_row)
      first++;
    starts[row + 1] = starts[row];
    for (size_t i = first; i < count && pairs[i] / span == group_row; i++)
      for (int v = 0; v < MF_VARIABLES; v++)
        columns[starts[row + 1]++] = pairs[i] % span + v;
  }
  coarse->sparse =
      (mf_sparse_matrix){rows, coarse->sparse.row_ids, starts, columns, coarse->values};
}

mf_coarse *mf_coarse_create(const mf_blocks *matrix, const mf_distributed_lu *lu) {
  mf_coarse *coarse = mf_pool_create_owner(sizeof *coarse);
  if (!coarse)
    return NULL;
  mf_pool scratch = {0}, *pool = &coarse->pool;
  coarse->matrix = matrix;
  coarse->lu = lu;
  const mf_global span = number_rows(coarse, &scratch);
  if (span > 0)
    find_pattern(coarse, span, &scratch);
  coarse->products =
      MF_ALLOCATE(pool, float, matrix->space->trace_size *MF_MAX_ROW_BLOCKS *MF_VARIABLES);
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
      bsearch(&sparse->row_ids[coarse->firsts[column_face]], sparse->columns + sparse->starts[row],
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
  return coarse->lu->factor(space->comm, &coarse->sparse, &coarse->factors, error);
}

void mf_coarse_solve(mf_coarse *coarse, double *b) {
  const mf_space *space = coarse->matrix->space;
  memset(coarse->b, 0, coarse->sparse.rows * sizeof *coarse->b);
  for (int f = 0; f < space->face_count; f++)
    add_sums(space->faces[f].node_count, b + space->face_offsets[f], coarse->b + coarse->firsts[f]);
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
