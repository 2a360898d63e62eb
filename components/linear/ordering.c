#include "components/linear/ordering.h"

// A face, with an entry for each block of its row.
typedef struct {
  int count, faces[MF_MAX_ROW_BLOCKS];
  float outward[MF_MAX_ROW_BLOCKS];     // the block's norm, relative to its row's diagonal
  float inward[MF_MAX_ROW_BLOCKS];      // the same of the block across the diagonal from it
  uint8_t mirrors[MF_MAX_ROW_BLOCKS];   // where that one is in its row
  uint8_t uncoupled[MF_MAX_ROW_BLOCKS]; // a bit for each of `faces` that this one has no block with
} vertex;

// A tournament over the faces: entry 1 is the winner, and the faces themselves start at `leaves`.
struct mf_ordering {
  const mf_blocks *matrix;
  int leaves;
  int *winners;
  double *fill; // [leaves]: infinite once a face is eliminated
  vertex *vertices;
};

static vertex describe(const mf_blocks *matrix, int face) {
  const mf_block_row *row = &matrix->rows[face];
  vertex made = {.count = row->count};
  for (int a = 1; a < row->count; a++) {
    const int from = made.faces[a] = row->faces[a];
    made.mirrors[a] = (uint8_t)(mf_blocks_find(matrix, from, face) - matrix->rows[from].blocks);
    for (int b = 1; b < row->count; b++)
      made.uncoupled[a] |= !mf_blocks_find(matrix, from, row->faces[b]) << b;
  }
  return made;
}

mf_ordering *mf_ordering_create(mf_pool *pool, const mf_blocks *matrix) {
  const int count = matrix->space->face_count;
  mf_ordering *ordering = MF_ALLOCATE(pool, mf_ordering, 1);
  if (!ordering)
    return NULL;
  ordering->matrix = matrix;
  ordering->leaves = 1;
  while (ordering->leaves < count)
    ordering->leaves *= 2;
  ordering->winners = MF_ALLOCATE(pool, int, 2 * ordering->leaves);
  ordering->fill = MF_ALLOCATE(pool, double, ordering->leaves);
  ordering->vertices = MF_ALLOCATE(pool, vertex, count);
  for (int f = 0; ordering->vertices && f < count; f++)
    ordering->vertices[f] = describe(matrix, f);
  return ordering;
}

static int play(const mf_ordering *ordering, int match) {
  const int *players = ordering->winners + 2 * match;
  return players[ordering->fill[players[1]] < ordering->fill[players[0]]];
}

// Above a match that another face has won again, nothing changes.
static void enter(mf_ordering *ordering, int face, double fill) {
  ordering->fill[face] = fill;
  for (int match = (ordering->leaves + face) / 2; match > 0; match /= 2) {
    const int winner = play(ordering, match);
    if (winner != face && winner == ordering->winners[match])
      return;
    ordering->winners[match] = winner;
  }
}

static bool remains(const mf_ordering *ordering, int face) {
  return ordering->fill[face] < INFINITY;
}

static double discarded_fill(const mf_ordering *ordering, int face) {
  const vertex *own = &ordering->vertices[face];
  unsigned remaining = 0;
  for (int a = 1; a < own->count; a++)
    remaining |= (unsigned)remains(ordering, own->faces[a]) << a;
  double sum = 0;
  for (unsigned rows = remaining; rows; rows &= rows - 1) {
    const int a = __builtin_ctz(rows);
    for (unsigned columns = remaining & own->uncoupled[a]; columns; columns &= columns - 1)
      sum += pow((double)own->inward[a] * own->outward[__builtin_ctz(columns)], 2);
  }
  return sum < INFINITY ? sum : 0; // a broken matrix still gets an order
}

static void measure_blocks(const mf_ordering *ordering, int face) {
  const mf_block_row *row = &ordering->matrix->rows[face];
  vertex *own = &ordering->vertices[face];
  const double diagonal = mf_dense_norm(row->blocks[0]);
  for (int b = 1; b < row->count; b++)
    ordering->vertices[own->faces[b]].inward[own->mirrors[b]] = own->outward[b] =
        (float)(mf_dense_norm(row->blocks[b]) / diagonal);
}

void mf_ordering_find(mf_ordering *ordering, int *order) {
  const int count = ordering->matrix->space->face_count;
  for (int f = 0; f < ordering->leaves; f++) {
    ordering->winners[ordering->leaves + f] = f;
    ordering->fill[f] = f < count ? 0 : INFINITY;
  }
  for (int f = 0; f < count; f++)
    measure_blocks(ordering, f);
  for (int f = 0; f < count; f++)
    ordering->fill[f] = discarded_fill(ordering, f);
  for (int match = ordering->leaves - 1; match > 0; match--)
    ordering->winners[match] = play(ordering, match);
  for (int i = 0; i < count; i++) {
    order[i] = ordering->winners[1];
    enter(ordering, order[i], INFINITY);
    const vertex *gone = &ordering->vertices[order[i]];
    for (int b = 1; b < gone->count; b++)
      if (remains(ordering, gone->faces[b]))
        enter(ordering, gone->faces[b], discarded_fill(ordering, gone->faces[b]));
  }
}
