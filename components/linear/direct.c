#include "components/linear/direct.h"

// Collective. Each rank numbers the rows that it owns, after those of the ranks before it.
static void number_rows(const mf_space *space, double *numbers, mf_global *row_ids) {
  const double first = space->comm->sum_before(space->comm, (double)space->owned_trace_size);
  for (size_t i = 0; i < space->owned_trace_size; i++)
    numbers[i] = first + (double)i;
  mf_halo_exchange(&space->halo, MF_TO_GHOSTS, numbers);
  for (size_t i = 0; i < space->trace_size; i++)
    row_ids[i] = (mf_global)numbers[i];
}

static mf_status compress(mf_pool *pool, const mf_blocks *matrix, mf_sparse_matrix *sparse,
                          mf_error *error) {
  const mf_space *space = matrix->space;
  size_t entries = 0;
  for (const mf_block_row *row = matrix->rows; row < matrix->rows + space->face_count; row++)
    for (int b = 0; b < row->count; b++)
      entries += (size_t)row->blocks[b].rows * row->blocks[b].columns;
  double *numbers = MF_ALLOCATE(pool, double, space->trace_size);
  mf_global *row_ids = MF_ALLOCATE(pool, mf_global, space->trace_size);
  mf_global *starts = MF_ALLOCATE(pool, mf_global, space->trace_size + 1);
  mf_global *columns = MF_ALLOCATE(pool, mf_global, entries);
  double *values = MF_ALLOCATE(pool, double, entries);
  MF_TRY(mf_comm_check_pool(space->comm, pool, "the assembled trace matrix", error));
  number_rows(space, numbers, row_ids);
  mf_global at = 0, *end = starts + 1;
  for (const mf_block_row *row = matrix->rows; row < matrix->rows + space->face_count; row++)
    for (int i = 0; i < row->blocks[0].rows; i++) {
      for (int b = 0; b < row->count; b++) {
        mf_dense_get_row(row->blocks[b], i, values + at);
        for (int j = 0; j < row->blocks[b].columns; j++)
          columns[at++] = row_ids[space->face_offsets[row->faces[b]] + j];
      }
      *end++ = at;
    }
  *sparse = (mf_sparse_matrix){(int)space->trace_size, row_ids, starts, columns, values};
  return MF_OK;
}

mf_status mf_direct_factor(const mf_distributed_lu *lu, const mf_blocks *matrix, void **factors,
                           mf_error *error) {
  const mf_comm *comm = matrix->space->comm;
  mf_pool pool = {0};
  mf_sparse_matrix sparse;
  mf_status status = compress(&pool, matrix, &sparse, error);
  if (status == MF_OK)
    status = lu->factor(comm, &sparse, factors, error);
  mf_pool_clear(&pool);
  return status;
}
