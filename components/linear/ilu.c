#include "components/linear/ilu.h"

#include <string.h>

#include "components/base/compact.h"
#include "components/base/narrow.h"
#include "components/linear/ordering.h"

_Static_assert(MF_MAX_VARIABLES *MF_MAX_FACE_NODES <= MF_COMPACT_MOST, "a block can be compacted");

// The order of elimination jumps about in memory, so small blocks are asked for this many ahead.
enum { lead = 24, small_block_bytes = 1024, most_sized = 15 };

// With small blocks, finding the order costs as much as eliminating, and a flow changes it slowly.
// So it is found at the first few factorizations, and then at one in so many.
enum { early_orders = 2, order_interval = 4 };

static int common_size(const mf_blocks *matrix) {
  const int count = matrix->space->face_count,
            size = count > 0 ? matrix->rows[0].blocks[0].rows : 0;
  for (int f = 0; f < count; f++)
    if (matrix->rows[f].blocks[0].rows != size)
      return 0;
  return size;
}

static int largest_block(const mf_blocks *matrix) {
  int most = 0;
  for (const mf_block_row *row = matrix->rows; row < matrix->rows + matrix->space->face_count;
       row++)
    most = row->blocks[0].rows > most ? row->blocks[0].rows : most;
  return most;
}

mf_ilu mf_ilu_create(mf_pool *pool, const mf_blocks *own, const mf_overlap *overlap,
                     mf_linear_options options) {
  const mf_blocks *matrix = overlap ? mf_overlap_matrix(overlap) : own;
  const mf_space *space = matrix->space;
  size_t *offsets = MF_ALLOCATE(pool, size_t, space->face_count + 1);
  if (pool->failed)
    return (mf_ilu){0};
  const int most = largest_block(matrix);
  size_t blocks = 0;
  for (int f = 0; f < space->face_count; f++)
    blocks += matrix->rows[f].count;
  for (int f = 0; f < space->face_count; f++) {
    const size_t size = space->faces[f].shared ? matrix->rows[f].blocks[0].rows : 0;
    offsets[f + 1] = offsets[f] + size * size;
  }
  return (mf_ilu){
      .matrix = matrix,
      .overlap = overlap,
      .compact = mf_options_compact(options),
      .common_size = options.precision == MF_SINGLE ? common_size(matrix) : 0,
      .products = MF_ALLOCATE(pool, mf_ilu_product, blocks + lead),
      .order = MF_ALLOCATE(pool, int, space->face_count),
      .place = MF_ALLOCATE(pool, int, space->face_count),
      .halo = mf_halo_create(pool, space->halo, offsets),
      .shared = MF_ALLOCATE(pool, double, offsets[space->face_count]),
      .product = mf_pool_allocate(pool, 1, mf_dense_bytes(options.precision, most, most)),
      .inversion_work = mf_pool_allocate(pool, 1, mf_dense_work_bytes(most)),
      .ordering = mf_ordering_create(pool, matrix),
  };
}

static void complete_diagonal(const mf_ilu *ilu, double damping) {
  const mf_space *space = ilu->matrix->space;
  if (space->comm->size == 1 && damping == 0)
    return;
  for (int f = 0; f < space->face_count; f++) {
    const mf_dense block = ilu->matrix->rows[f].blocks[0];
    for (int i = 0; space->faces[f].shared && i < block.rows; i++)
      mf_dense_get_row(block, i, ilu->shared + ilu->halo.offsets[f] + i * block.rows);
  }
  mf_halo_exchange(&ilu->halo, MF_TO_BOTH, ilu->shared);
  for (int f = 0; f < space->face_count; f++) {
    const mf_dense block = ilu->matrix->rows[f].blocks[0];
    for (int i = 0; (space->faces[f].shared || damping != 0) && i < block.rows; i++) {
      double own[MF_MAX_VARIABLES * MF_MAX_FACE_NODES], *line = own;
      if (space->faces[f].shared)
        line = ilu->shared + ilu->halo.offsets[f] + i * block.rows;
      else
        mf_dense_get_row(block, i, line);
      for (int j = 0; j < block.rows; j++)
        line[j] *= 1 + damping;
      mf_dense_set_row(block, i, line);
    }
  }
}

// Leaves the inverse of the pivot on the diagonal, and that times the blocks to its right.
static bool eliminate(const mf_ilu *ilu, int pivot) {
  const mf_block_row *row = &ilu->matrix->rows[pivot];
  if (!mf_dense_invert(row->blocks[0], ilu->inversion_work))
    return false;
  for (int b = 1; b < row->count; b++) {
    if (ilu->place[row->faces[b]] < ilu->place[pivot])
      continue;
    const mf_dense upper = row->blocks[b];
    const mf_dense product =
        mf_dense_view(ilu->product, upper.precision, upper.rows, upper.columns);
    mf_dense_multiply(0, product, 1, row->blocks[0], upper);
    mf_dense_copy(product, upper);
    for (int a = 1; a < row->count; a++) {
      const mf_dense *target = mf_blocks_find(ilu->matrix, row->faces[a], row->faces[b]);
      if (target && ilu->place[row->faces[a]] > ilu->place[pivot])
        mf_dense_multiply(1, *target, -1, *mf_blocks_find(ilu->matrix, row->faces[a], pivot),
                          upper);
    }
  }
  return true;
}

// Lists the blocks of a row that lie before its diagonal, or after it.
static mf_ilu_product *list_row(const mf_ilu *ilu, int face, bool before, mf_ilu_product *next) {
  const mf_block_row *row = &ilu->matrix->rows[face];
  const size_t *offsets = ilu->matrix->space->face_offsets;
  for (int b = 1; b < row->count; b++)
    if ((ilu->place[row->faces[b]] < ilu->place[face]) == before)
      *next++ = (mf_ilu_product){row->blocks[b], (int)offsets[row->faces[b]], (int)offsets[face]};
  if (before)
    *next++ = (mf_ilu_product){row->blocks[0], (int)offsets[face], (int)offsets[face]};
  return next;
}

static void schedule(const mf_ilu *ilu) {
  const int count = ilu->matrix->space->face_count;
  mf_ilu_product *next = ilu->products;
  for (int i = 0; i < count; i++)
    next = list_row(ilu, ilu->order[i], true, next);
  for (int i = count - 1; i >= 0; i--)
    next = list_row(ilu, ilu->order[i], false, next);
  *next = (mf_ilu_product){0};
}

static bool is_compact(const mf_ilu *ilu, mf_dense block) {
  return ilu->compact && mf_compact_pays(block.rows, block.columns);
}

// Once a face is eliminated, no later one reads or changes its row.
static void compact_row(const mf_ilu *ilu, int face) {
  const mf_block_row *row = &ilu->matrix->rows[face];
  for (int b = 0; b < row->count; b++)
    if (is_compact(ilu, row->blocks[b]))
      mf_compact_convert(row->blocks[b], ilu->product);
}

MF_INLINE void prefetch_block(mf_dense block) {
  const size_t bytes = mf_dense_bytes(block.precision, block.rows, block.columns);
  mf_prefetch(block.data, bytes < small_block_bytes ? bytes : small_block_bytes);
}

// An elimination changes the rows of the face's neighbours too. A row says where its neighbours and
// its blocks are, so it is asked for before them.
MF_INLINE void prefetch_rows(const mf_ilu *ilu, const int *coming) {
  const mf_block_row *rows = ilu->matrix->rows;
  const mf_block_row *later = &rows[coming[lead / 4]], *soon = &rows[coming[lead / 8]];
  mf_prefetch(&rows[coming[lead / 2]], sizeof *rows);
  for (int b = 1; b < later->count; b++)
    mf_prefetch(&rows[later->faces[b]], sizeof *rows);
  for (int b = 0; b < soon->count; b++) {
    prefetch_block(soon->blocks[b]);
    if (b > 0 && ilu->place[soon->faces[b]] > ilu->place[soon->faces[0]]) {
      prefetch_block(rows[soon->faces[b]].blocks[0]);
      prefetch_block(*mf_blocks_find(ilu->matrix, soon->faces[b], soon->faces[0]));
    }
  }
}

static void choose_order(mf_ilu *ilu) {
  const int count = ilu->matrix->space->face_count, turn = ilu->factorizations++;
  const int size = count > 0 ? ilu->matrix->rows[0].blocks[0].rows : 0;
  if (!mf_compact_pays(size, size) && turn >= early_orders && turn % order_interval != 0)
    return;
  mf_ordering_find(ilu->ordering, ilu->order);
  for (int i = 0; i < count; i++)
    ilu->place[ilu->order[i]] = i;
  schedule(ilu);
}

mf_status mf_ilu_factor(mf_ilu *ilu, double damping, mf_error *error) {
  const mf_space *space = ilu->matrix->space;
  complete_diagonal(ilu, damping);
  if (ilu->overlap)
    mf_overlap_fetch_blocks(ilu->overlap);
  choose_order(ilu);
  mf_status status = MF_OK;
  for (int i = 0; i < space->face_count && status == MF_OK; i++) {
    if (i + lead < space->face_count)
      prefetch_rows(ilu, ilu->order + i);
    if (eliminate(ilu, ilu->order[i]))
      compact_row(ilu, ilu->order[i]);
    else
      status = mf_error_set(error, MF_RETRY, "the preconditioner is singular");
  }
  return mf_comm_agree(space->comm, status, error);
}

static void apply(const mf_ilu *ilu, const mf_ilu_product *product, double factor, const double *x,
                  double *y) {
  const mf_ilu_product *next = product[1].block.data ? product + 1 : product;
  if (is_compact(ilu, product->block))
    mf_compact_apply(product->block, factor, x, y, next->block.data);
  else
    mf_dense_apply(product->block, factor, x, y);
}

static void sweep(const mf_ilu *ilu, double *b) {
  for (const mf_ilu_product *product = ilu->products; product->block.data; product++) {
    double *own = b + product->to, sum[MF_MAX_VARIABLES * MF_MAX_FACE_NODES];
    prefetch_block(product[lead / 4].block);
    mf_prefetch(b + product[lead].to, 1);
    if (product->from != product->to) {
      apply(ilu, product, -1, b + product->from, own);
      continue;
    }
    memcpy(sum, own, product->block.rows * sizeof *sum);
    memset(own, 0, product->block.rows * sizeof *own);
    apply(ilu, product, 1, sum, own);
  }
}

// The same where all blocks are small, in single precision, and of one size, which is a constant.
MF_INLINE void sweep_sized(const mf_ilu *ilu, int size, double *b) {
  for (const mf_ilu_product *product = ilu->products; product->block.data; product++) {
    const mf_dense block = mf_dense_view(product->block.data, MF_SINGLE, size, size);
    double *own = b + product->to;
    mf_pack sums[MF_PACKS(most_sized)];
    mf_prefetch(product[lead].block.data, mf_dense_bytes(MF_SINGLE, size, size));
    mf_prefetch(b + product[lead].to, size * sizeof *b);
    for (int i = 0; i < size; i += MF_LANES)
      sums[i / MF_LANES] = mf_narrow_products(block, i, b + product->from);
    for (int i = 0; i < size; i += MF_LANES)
      mf_narrow_store(own + i, size - i,
                      mf_select((mf_mask){0} - (product->from == product->to), sums[i / MF_LANES],
                                mf_load_first(own + i, MF_DOUBLE, size - i) - sums[i / MF_LANES]));
  }
}

void mf_ilu_solve(const mf_ilu *ilu, double *b) {
  const mf_space *space = ilu->matrix->space;
  if (ilu->overlap)
    mf_overlap_fetch_values(ilu->overlap, b);
  // Those of triangles at degrees 1 and 2, with and without turbulence, and of linear tetrahedra.
  if (ilu->common_size == 8)
    sweep_sized(ilu, 8, b);
  else if (ilu->common_size == 10)
    sweep_sized(ilu, 10, b);
  else if (ilu->common_size == 12)
    sweep_sized(ilu, 12, b);
  else if (ilu->common_size == most_sized)
    sweep_sized(ilu, most_sized, b);
  else
    sweep(ilu, b);
  mf_halo_exchange(&space->halo, MF_TO_OWNERS, b);
  for (int f = 0; f < space->owned_face_count; f++)
    for (size_t i = space->face_offsets[f];
         space->faces[f].shared && i < space->face_offsets[f + 1]; i++)
      b[i] *= 0.5;
}
