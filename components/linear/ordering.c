#include "components/linear/ordering.h"

// A tournament over the faces: entry 1 is the winner, and the faces themselves start at `leaves`.
struct mf_ordering {
  int leaves;
  int *winners;
  double *fill;                           // [leaves]: infinite once a face is eliminated
  double (*strengths)[MF_MAX_ROW_BLOCKS]; // of each block, relative to its row's diagonal
};

mf_ordering *mf_ordering_create(mf_pool *pool, int face_count) {
  mf_ordering *ordering = MF_ALLOCATE(pool, mf_ordering, 1);
  if (!ordering)
    return NULL;
  ordering->leaves = 1;
  while (ordering->leaves < face_count)
    ordering->leaves *= 2;
  ordering->winners = MF_ALLOCATE(pool, int, 2 * ordering->leaves);
  ordering->fill = MF_ALLOCATE(pool, double, ordering->leaves);
  ordering->strengths = mf_pool_allocate(pool, face_count, sizeof *ordering->strengths);
  return ordering;
}

static void enter(mf_ordering *ordering, int face, double fill) {
  int *winners = ordering->winners;
  ordering->fill[face] = fill;
  winners[ordering->leaves + face] = face;
  for (int i = (ordering->leaves + face) / 2; i > 0; i /= 2)
    winners[i] =
        winners[2 * i + (ordering->fill[winners[2 * i + 1]] < ordering->fill[winners[2 * i]])];
}

static bool remains(const mf_ordering *ordering, int face) {
  return ordering->fill[face] < INFINITY;
}

static double discarded_fill(const mf_ordering *ordering, const mf_blocks *matrix, int face) {
  const mf_block_row *row = &matrix->rows[face];
  double sum = 0;
  for (int a = 1; a < row->count; a++) {
    const int from = row->faces[a];
    const double lower =
        ordering->strengths[from][mf_blocks_find(matrix, from, face) - matrix->rows[from].blocks];
    for (int b = 1; remains(ordering, from) && b < row->count; b++)
      if (remains(ordering, row->faces[b]) && !mf_blocks_find(matrix, from, row->faces[b]))
        sum += pow(lower * ordering->strengths[face][b], 2);
  }
  return sum < INFINITY ? sum : 0; // a broken matrix still gets an order
}

void mf_ordering_find(mf_ordering *ordering, const mf_blocks *matrix, int *order) {
  const int count = matrix->space->face_count;
  for (int f = 0; f < ordering->leaves; f++)
    enter(ordering, f, f < count ? 0 : INFINITY);
  for (int f = 0; f < count; f++) {
    const mf_block_row *row = &matrix->rows[f];
    const double diagonal = mf_dense_norm(row->blocks[0]);
    for (int b = 1; b < row->count; b++)
      ordering->strengths[f][b] = mf_dense_norm(row->blocks[b]) / diagonal;
  }
  for (int f = 0; f < count; f++)
    enter(ordering, f, discarded_fill(ordering, matrix, f));
  for (int i = 0; i < count; i++) {
    order[i] = ordering->winners[1];
    enter(ordering, order[i], INFINITY);
    const mf_block_row *row = &matrix->rows[order[i]];
    for (int b = 1; b < row->count; b++)
      if (remains(ordering, row->faces[b]))
        enter(ordering, row->faces[b], discarded_fill(ordering, matrix, row->faces[b]));
  }
}
