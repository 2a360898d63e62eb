#include "components/condensation/blocks.h"

#include <string.h>

#include "components/base/lanes.h"
#include "components/hdg/residual.h"
#include "components/models/kernels.h"

const mf_dense *mf_blocks_find(const mf_blocks *matrix, int row, int column) {
  const mf_block_row *blocks = &matrix->rows[row];
  for (int b = 0; b < blocks->count; b++)
    if (blocks->faces[b] == column)
      return &blocks->blocks[b];
  return NULL;
}

static void connect(mf_blocks *matrix, mf_precision precision, int row, int column) {
  if (mf_blocks_find(matrix, row, column))
    return;
  const int height = matrix->space->variables * matrix->space->faces[row].node_count;
  const int width = matrix->space->variables * matrix->space->faces[column].node_count;
  mf_block_row *blocks = &matrix->rows[row];
  blocks->faces[blocks->count] = column;
  blocks->blocks[blocks->count++] = mf_dense_view(NULL, precision, height, width);
  matrix->bytes += mf_dense_bytes(precision, height, width);
}

mf_blocks mf_blocks_create(mf_pool *pool, const mf_space *space, mf_precision precision,
                           bool coupled) {
  mf_blocks matrix = {.space = space,
                      .coupled = coupled,
                      .rows = MF_ALLOCATE(pool, mf_block_row, space->face_count)};
  if (!matrix.rows)
    return matrix;
  for (int f = 0; f < space->face_count; f++)
    connect(&matrix, precision, f, f);
  for (int e = 0; coupled && e < space->macro_count; e++) {
    const mf_macro *macro = &space->macros[e];
    for (int s = 0; s < macro->reference->side_count; s++)
      for (int t = 0; t < macro->reference->side_count; t++)
        connect(&matrix, precision, macro->sides[s].face, macro->sides[t].face);
  }
  char *memory = matrix.memory = mf_pool_allocate(pool, 1, matrix.bytes);
  for (int f = 0; memory && f < space->face_count; f++)
    for (int b = 0; b < matrix.rows[f].count; b++) {
      mf_dense *block = &matrix.rows[f].blocks[b];
      block->data = memory;
      memory += mf_dense_bytes(precision, block->rows, block->columns);
    }
  return matrix;
}

void mf_blocks_clear(const mf_blocks *matrix) {
  memset(matrix->memory, 0, matrix->bytes);
}

// Makes a block in the variables of two faces one in those of their sides, so that a macro-element
// can add to it; with `way` -1, the reverse. They differ where sides are periodic by a rotation.
static void turn_block(mf_dense block, int variables, const mf_side *of_rows,
                       const mf_side *of_columns, int way) {
  enum { longest = MF_MAX_VARIABLES * MF_MAX_FACE_NODES };
  const int rows = block.rows / variables, columns = block.columns / variables;
  for (int i = 0; (of_rows->rotation || of_columns->rotation) && i < rows; i++) {
    double lines[MF_MAX_VARIABLES * longest] = {0};
    for (int v = 0; v < variables; v++) {
      mf_dense_get_row(block, v * rows + i, lines + v * longest);
      for (int j = 0; j < columns; j++)
        mf_side_turn(of_columns, way, lines + v * longest + j, columns);
    }
    for (int j = 0; j < block.columns; j++)
      mf_side_turn(of_rows, way, lines + j, longest);
    for (int v = 0; v < variables; v++)
      mf_dense_set_row(block, v * rows + i, lines + v * longest);
  }
}

void mf_blocks_add_condensed(const mf_blocks *matrix, const mf_macro *macro, mf_dense condensed) {
  const int variables = matrix->space->variables, sides = macro->reference->side_count;
  for (int s = 0, first_row = 0; s < sides; s++) {
    const mf_side *row = &macro->sides[s];
    for (int t = 0, first_column = 0; t < sides; t++) {
      const mf_side *column = &macro->sides[t];
      const mf_dense block = *mf_blocks_find(matrix, row->face, column->face);
      turn_block(block, variables, row, column, 1);
      mf_dense_add(block, macro->surface,
                   mf_dense_part(condensed, first_row, first_column, block.rows, block.columns));
      turn_block(block, variables, row, column, -1);
      first_column += block.columns;
    }
    first_row += matrix->rows[row->face].blocks[0].rows;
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
  memset(places->columns, 0, sizeof places->columns);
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

// As mf_dense_add_selected, to a square block in single precision from one in double.
static void add_narrowed(mf_dense block, double factor, mf_dense from, const int *rows,
                         const int *columns) {
  const int size = block.rows;
  for (int first = 0; first < size; first += MF_LANES) {
    int at[MF_LANES];
    memcpy(at, columns + first, sizeof at);
    float *to = (float *)block.data + first;
    for (int i = 0; i < size; i++, to += size)
      mf_store_first(to, MF_SINGLE, size - first,
                     mf_load_first(to, MF_SINGLE, size - first) +
                         factor * mf_gather((const double *)from.data + rows[i] * from.stride, at));
  }
}

void mf_blocks_add_bundle(const mf_blocks *matrix, const mf_bundle *bundle,
                          const mf_pack *condensed, int stride) {
  const int sides = matrix->space->layout.mesh->dimension + 1;
  lane_places places[4];
  for (int s = 0; s < sides; s++)
    list_places(matrix->space, bundle, s, stride, &places[s]);
  for (int s = 0; s < sides; s++)
    for (int t = 0; t < sides; t++)
      for (int lane = 0; lane < bundle->count; lane++) {
        const mf_dense block =
            *mf_blocks_find(matrix, bundle->faces[s][lane], bundle->faces[t][lane]);
        const mf_dense from = {(double *)condensed + lane, .stride = MF_LANES, MF_DOUBLE};
        (block.precision == MF_SINGLE ? add_narrowed : mf_dense_add_selected)(
            block, bundle->surface[lane], from, places[s].rows[lane], places[t].columns[lane]);
      }
}

// The Jacobian's entry for an equation at node i and a variable at node j, scaled; or that of the
// transpose, in a space that stands for it.
static double scaled_entry(const mf_space *space, const mf_jacobian *jacobian, int i, int equation,
                           int j, int variable) {
  const bool swaps = space->kernels->is_transposed;
  const int r = swaps ? variable : equation, c = swaps ? equation : variable;
  const double *entry = mf_jacobian_find(jacobian, swaps ? j : i, swaps ? i : j);
  return entry ? mf_residual_weight(space, r, 1) * entry[r * space->variables + c] * space->units[c]
               : 0;
}

void mf_blocks_add_faces(const mf_blocks *matrix, const mf_macro *macro,
                         const mf_jacobian *jacobian) {
  const int variables = matrix->space->variables;
  const mf_reference *reference = macro->reference;
  const int n = reference->node_count;
  for (int s = 0; s < reference->side_count; s++) {
    const int count = reference->sides[s].patch->node_count, first = reference->sides[s].first;
    const int *order = macro->sides[s].order;
    const mf_dense block = matrix->rows[macro->sides[s].face].blocks[0];
    turn_block(block, matrix->space->variables, &macro->sides[s], &macro->sides[s], 1);
    for (int r = 0; r < variables; r++)
      for (int i = 0; i < count; i++) {
        double line[MF_MAX_VARIABLES * MF_MAX_FACE_NODES];
        mf_dense_get_row(block, r * count + order[i], line);
        for (int j = 0; j < count; j++)
          for (int c = 0; c < variables; c++)
            line[c * count + order[j]] +=
                scaled_entry(matrix->space, jacobian, n + first + i, r, n + first + j, c);
        mf_dense_set_row(block, r * count + order[i], line);
      }
    turn_block(block, matrix->space->variables, &macro->sides[s], &macro->sides[s], -1);
  }
}
