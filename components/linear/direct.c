#include "components/linear/direct.h"

static void number_rows(const mf_space *space, mf_global *first_of_face, mf_global *row_ids) {
  for (mf_global f = 1; f < space->layout.mesh->face_count; f++)
    first_of_face[f] =
        first_of_face[f - 1] + space->variables * mf_layout_face_nodes(&space->layout, f - 1);
  for (int f = 0; f < space->face_count; f++)
    for (int i = 0; i < space->variables * space->faces[f].node_count; i++)
      *row_ids++ = first_of_face[space->faces[f].id] + i;
}

static mf_sparse_matrix compress(mf_pool *pool, const mf_blocks *matrix) {
  const mf_space *space = matrix->space;
  size_t entries = 0;
  for (const mf_block_row *row = matrix->rows; row < matrix->rows + space->face_count; row++)
    for (int b = 0; b < row->count; b++)
      entries += (size_t)row->blocks[b].rows * row->blocks[b].columns;
  mf_global *first_of_face = MF_ALLOCATE(pool, mf_global, space->layout.mesh->face_count);
  mf_global *row_ids = MF_ALLOCATE(pool, mf_global, space->trace_size);
  mf_global *starts = MF_ALLOCATE(pool, mf_global, space->trace_size + 1);
  mf_global *columns = MF_ALLOCATE(pool, mf_global, entries);
  double *values = MF_ALLOCATE(pool, double, entries);
  if (pool->failed)
    return (mf_sparse_matrix){0};
  number_rows(space, first_of_face, row_ids);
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
  return (mf_sparse_matrix){(int)space->trace_size, row_ids, starts, columns, values};
}

mf_status mf_direct_factor(const mf_distributed_lu *lu, const mf_blocks *matrix, void **factors,
                           mf_error *error) {
  const mf_comm *comm = matrix->space->comm;
  mf_pool pool = {0};
  const mf_sparse_matrix sparse = compress(&pool, matrix);
  mf_status status = mf_comm_agree(
      comm, pool.failed ? mf_error_no_memory(error, "the assembled trace matrix") : MF_OK, error);
  if (status == MF_OK)
    status = lu->factor(comm, &sparse, factors, error);
  mf_pool_clear(&pool);
  return status;
}
