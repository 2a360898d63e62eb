#include "components/condensation/blocks.h"

#include <string.h>

#include "components/base/lanes.h"

// Returns the bytes that this adds.
static size_t connect(mf_blocks *matrix, mf_precision precision, int row, int column) {
  if (mf_blocks_find(matrix, row, column))
    return 0;
  const int height = matrix->space->variables * matrix->space->faces[row].node_count;
  const int width = matrix->space->variables * matrix->space->faces[column].node_count;
  mf_block_row *blocks = &matrix->rows[row];
  blocks->faces[blocks->count] = column;
  blocks->blocks[blocks->count++] = mf_dense_view(NULL, precision, height, width);
  return mf_dense_bytes(precision, height, width);
}

mf_blocks mf_blocks_create(mf_pool *pool, const mf_space *space, mf_precision precision) {
  mf_blocks matrix = {.space = space,
                      .rows = MF_ALLOCATE(pool, mf_block_row, space->face_count),
                      .filled = MF_ALLOCATE(pool, uint8_t, space->face_count)};
  if (!matrix.rows)
    return matrix;
  size_t bytes = 0;
  for (int f = 0; f < space->face_count; f++)
    bytes += connect(&matrix, precision, f, f);
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    for (int s = 0; s < macro->reference->side_count; s++)
      for (int t = 0; t < macro->reference->side_count; t++)
        bytes += connect(&matrix, precision, macro->sides[s].face, macro->sides[t].face);
  char *memory = mf_pool_allocate(pool, 1, bytes);
  for (int f = 0; memory && f < space->face_count; f++)
    for (int b = 0; b < matrix.rows[f].count; b++) {
      mf_dense *block = &matrix.rows[f].blocks[b];
      block->data = memory;
      memory += mf_dense_bytes(precision, block->rows, block->columns);
    }
  return matrix;
}

void mf_blocks_begin(const mf_blocks *matrix) {
  memset(matrix->filled, 0, matrix->space->face_count);
}

void mf_blocks_weigh(const mf_space *space, const double *equations, double *weighted) {
  double ones[MF_MAX_VARIABLES];
  for (int v = 0; v < space->variables; v++)
    ones[v] = 1;
  mf_space_scale_traces(space, ones, 1, equations, weighted);
  memset(weighted + space->owned_trace_size, 0,
         (space->trace_size - space->owned_trace_size) * sizeof *weighted);
}

// The block that is about to be added to. If it is stale, it is for the caller to overwrite.
MF_INLINE mf_dense claim(const mf_blocks *matrix, int row, int column, bool *is_stale) {
  const mf_dense *block = mf_blocks_find(matrix, row, column);
  const unsigned bit = 1U << (block - matrix->rows[row].blocks);
  *is_stale = !(matrix->filled[row] & bit);
  matrix->filled[row] |= bit;
  return *block;
}

static void clear(mf_dense block) {
  memset(block.data, 0, mf_dense_bytes(block.precision, block.rows, block.columns));
}

void mf_block_turn(mf_dense block, int variables, const mf_side *of_rows,
                   const mf_side *of_columns) {
  enum { longest = MF_MAX_VARIABLES * MF_MAX_FACE_NODES };
  const int rows = block.rows / variables, columns = block.columns / variables;
  for (int i = 0; (of_rows->rotation || of_columns->rotation) && i < rows; i++) {
    double lines[MF_MAX_VARIABLES * longest] = {0};
    for (int v = 0; v < variables; v++) {
      mf_dense_get_row(block, v * rows + i, lines + v * longest);
      for (int j = 0; j < columns; j++)
        mf_side_turn(of_columns, -1, lines + v * longest + j, columns);
    }
    for (int j = 0; j < block.columns; j++)
      mf_side_turn(of_rows, -1, lines + j, longest);
    for (int v = 0; v < variables; v++)
      mf_dense_set_row(block, v * rows + i, lines + v * longest);
  }
}

// The part of a macro-element's condensed matrix for two of its sides.
static mf_dense part_for(const mf_blocks *matrix, const mf_macro *macro, mf_dense condensed, int s,
                         int t) {
  int starts[1 + 4] = {0};
  for (int i = 0; i < macro->reference->side_count; i++)
    starts[i + 1] = starts[i] + matrix->rows[macro->sides[i].face].blocks[0].rows;
  return mf_dense_part(condensed, starts[s], starts[t], starts[s + 1] - starts[s],
                       starts[t + 1] - starts[t]);
}

void mf_blocks_turn_condensed(const mf_blocks *matrix, const mf_macro *macro, mf_dense condensed) {
  for (int s = 0; s < macro->reference->side_count; s++)
    for (int t = 0; t < macro->reference->side_count; t++)
      if (macro->sides[s].rotation || macro->sides[t].rotation)
        mf_block_turn(part_for(matrix, macro, condensed, s, t), matrix->space->variables,
                      &macro->sides[s], &macro->sides[t]);
}

void mf_blocks_add_condensed(const mf_blocks *matrix, const mf_macro *macro, mf_dense condensed) {
  for (int s = 0; s < macro->reference->side_count; s++)
    for (int t = 0; t < macro->reference->side_count; t++) {
      bool is_stale;
      const mf_dense block = claim(matrix, macro->sides[s].face, macro->sides[t].face, &is_stale);
      if (is_stale)
        clear(block);
      mf_dense_add(block, macro->surface, part_for(matrix, macro, condensed, s, t));
    }
}

// For each lane, where the entries of a face's [variable][node] are in a bundle's condensed matrix:
// as rows in packs, and as columns in doubles. The lists end in zeros, up to a whole pack.
typedef struct {
  int rows[MF_LANES][3 * MF_MAX_VARIABLES];
  int columns[MF_LANES][MF_PACKS(3 * MF_MAX_VARIABLES) * MF_LANES];
} lane_places;

static void list_places(const mf_space *space, const mf_bundle *bundle, int s, int stride,
                        lane_places *places) {
  const int nodes = space->layout.mesh->dimension;
  memset(places, 0, sizeof *places);
  for (int lane = 0; lane < bundle->count; lane++)
    for (int i = 0; i < nodes; i++) {
      const int node =
          bundle->traces[s][i][lane] - (int)space->face_offsets[bundle->faces[s][lane]];
      for (int v = 0; v < space->variables; v++) {
        const int place = (s * nodes + i) * space->variables + v;
        places->rows[lane][v * nodes + node] = place;
        places->columns[lane][v * nodes + node] = place * stride * MF_LANES;
      }
    }
}

// As mf_dense_add_selected, to a square block in single precision from one in double. It does not
// wait for the memory of a stale block.
static void add_narrowed(mf_dense block, bool is_stale, double factor, mf_dense from,
                         const int *rows, const int *columns) {
  const int size = block.rows;
  for (int first = 0; first < size; first += MF_LANES) {
    int at[MF_LANES];
    memcpy(at, columns + first, sizeof at);
    float *to = (float *)block.data + first;
    for (int i = 0; i < size; i++, to += size) {
      mf_pack sum = factor * mf_gather((const double *)from.data + rows[i] * from.stride, at);
      if (!is_stale)
        sum += mf_load_first(to, MF_SINGLE, size - first);
      mf_store_first(to, MF_SINGLE, size - first, sum);
    }
  }
}

static void add_lane(const mf_blocks *matrix, const mf_bundle *bundle, const mf_pack *condensed,
                     const lane_places *places, int s, int t, int lane) {
  bool is_stale;
  const mf_dense block = claim(matrix, bundle->faces[s][lane], bundle->faces[t][lane], &is_stale);
  const mf_dense from = {(double *)condensed + lane, .stride = MF_LANES, MF_DOUBLE};
  const int *rows = places[s].rows[lane], *columns = places[t].columns[lane];
  if (block.precision == MF_SINGLE) {
    add_narrowed(block, is_stale, bundle->surface[lane], from, rows, columns);
    return;
  }
  if (is_stale)
    clear(block);
  mf_dense_add_selected(block, bundle->surface[lane], from, rows, columns);
}

void mf_blocks_add_bundle(const mf_blocks *matrix, const mf_bundle *bundle,
                          const mf_pack *condensed, int stride) {
  const int sides = matrix->space->layout.mesh->dimension + 1;
  lane_places places[4];
  for (int s = 0; s < sides; s++) {
    for (int lane = 0; lane < bundle->count; lane++)
      mf_prefetch(&matrix->rows[bundle->faces[s][lane]], sizeof *matrix->rows);
    list_places(matrix->space, bundle, s, stride, &places[s]);
  }
  for (int s = 0; s < sides; s++)
    for (int t = 0; t < sides; t++)
      for (int lane = 0; lane < bundle->count; lane++)
        add_lane(matrix, bundle, condensed, places, s, t, lane);
}
