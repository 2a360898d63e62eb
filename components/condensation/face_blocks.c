#include "components/condensation/face_blocks.h"

#include <string.h>

#include "components/base/compact.h"

static int rows_of(const mf_space *space, int face) {
  return space->variables * space->faces[face].node_count;
}

size_t mf_face_block_bytes(int rows, mf_linear_options options) {
  return mf_options_compact(options) && mf_compact_pays(rows, rows)
             ? mf_compact_bytes(rows, rows)
             : mf_dense_bytes(options.precision, rows, rows);
}

mf_face_blocks mf_face_blocks_create(mf_pool *pool, const mf_space *space,
                                     mf_linear_options options) {
  const int most = space->variables * mf_space_largest(space).face_nodes;
  size_t *offsets = MF_ALLOCATE(pool, size_t, space->face_count + 1);
  size_t *shared = MF_ALLOCATE(pool, size_t, space->face_count + 1);
  if (pool->failed)
    return (mf_face_blocks){0};
  for (int f = 0; f < space->face_count; f++) {
    const int rows = rows_of(space, f);
    offsets[f + 1] =
        offsets[f] + (f < space->owned_face_count ? mf_face_block_bytes(rows, options) : 0);
    shared[f + 1] = shared[f] + (space->faces[f].shared ? rows * rows : 0);
  }
  return (mf_face_blocks){
      .space = space,
      .precision = options.precision,
      .compact = mf_options_compact(options),
      .memory = mf_pool_allocate(pool, 1, offsets[space->face_count]),
      .offsets = offsets,
      .awaited = MF_ALLOCATE(pool, int8_t, space->face_count),
      .halo = mf_halo_create(pool, space->halo, shared),
      .shared = MF_ALLOCATE(pool, double, shared[space->face_count]),
      .open = mf_pool_allocate(pool, 1, mf_dense_bytes(options.precision, most, most)),
      .inversion_work = mf_pool_allocate(pool, 1, mf_dense_work_bytes(most))};
}

static int8_t count_sides(const mf_face *face) {
  return face->boundary == MF_INNER ? 2 : 1;
}

void mf_face_blocks_begin(mf_face_blocks *blocks, const bool *holds) {
  const mf_space *space = blocks->space;
  for (int e = 0; e < space->macro_count; e++)
    for (int s = 0; !(holds && holds[e]) && s < space->macros[e].reference->side_count; s++) {
      const int face = space->macros[e].sides[s].face;
      blocks->awaited[face] = count_sides(&space->faces[face]);
    }
  memset(blocks->shared, 0, blocks->halo.offsets[space->face_count] * sizeof *blocks->shared);
  blocks->is_singular = false;
}

static mf_dense stored_block(const mf_face_blocks *blocks, int face) {
  const int rows = rows_of(blocks->space, face);
  return mf_dense_view(blocks->memory + blocks->offsets[face], blocks->precision, rows, rows);
}

static bool is_compact(const mf_face_blocks *blocks, mf_dense block) {
  return blocks->compact && mf_compact_pays(block.rows, block.columns);
}

// A compact block is worked on in a copy.
static mf_dense open_block(const mf_face_blocks *blocks, int face, bool is_empty) {
  const mf_dense stored = stored_block(blocks, face);
  mf_dense open = stored;
  if (is_compact(blocks, stored))
    open.data = blocks->open;
  if (is_empty)
    memset(open.data, 0, mf_dense_bytes(open.precision, open.rows, open.columns));
  else if (is_compact(blocks, stored))
    mf_compact_expand(stored.data, open);
  return open;
}

static void close_block(mf_face_blocks *blocks, int face, mf_dense open, bool is_complete) {
  if (is_complete)
    blocks->is_singular |= !mf_dense_invert(open, blocks->inversion_work);
  if (is_compact(blocks, open))
    mf_compact_store(open, stored_block(blocks, face).data);
}

void mf_face_blocks_add(mf_face_blocks *blocks, const mf_macro *macro, int side, mf_dense block) {
  const int f = macro->sides[side].face;
  const mf_face *face = &blocks->space->faces[f];
  for (int i = 0; face->shared && i < block.rows; i++) {
    double *row = blocks->shared + blocks->halo.offsets[f] + i * block.rows;
    mf_dense_get_row(block, i, row);
    for (int j = 0; j < block.rows; j++)
      row[j] *= macro->surface;
  }
  if (face->shared || blocks->awaited[f] == 0)
    return;
  const mf_dense open = open_block(blocks, f, blocks->awaited[f] == count_sides(face));
  mf_dense_add(open, macro->surface, block);
  close_block(blocks, f, open, --blocks->awaited[f] == 0);
}

mf_status mf_face_blocks_finish(mf_face_blocks *blocks, mf_error *error) {
  const mf_space *space = blocks->space;
  mf_halo_exchange(&blocks->halo, MF_TO_OWNERS, blocks->shared);
  for (int f = 0; f < space->owned_face_count; f++) {
    if (!space->faces[f].shared)
      continue;
    const mf_dense open = open_block(blocks, f, true);
    for (int i = 0; i < open.rows; i++)
      mf_dense_set_row(open, i, blocks->shared + blocks->halo.offsets[f] + i * open.rows);
    close_block(blocks, f, open, true);
  }
  return mf_comm_agree(
      space->comm,
      blocks->is_singular ? mf_error_set(error, MF_RETRY, "the preconditioner is singular") : MF_OK,
      error);
}

void mf_face_blocks_solve(const mf_face_blocks *blocks, const double *b, double least, double *x) {
  const mf_space *space = blocks->space;
  for (int f = 0; f < space->owned_face_count; f++) {
    const mf_dense block = stored_block(blocks, f);
    const size_t first = space->face_offsets[f];
    if (least > 0 && mf_square_of(b + first, block.rows) < least)
      continue;
    if (is_compact(blocks, block))
      mf_compact_apply(block, space->faces[f].area, b + first, x + first,
                       blocks->memory + blocks->offsets[f + 1]);
    else
      mf_dense_apply(block, space->faces[f].area, b + first, x + first);
  }
}
