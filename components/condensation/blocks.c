#include "components/condensation/blocks.h"

#include <string.h>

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

// For each entry of a face's [variable][node], where it is in [variable][trace node] around a
// macro-element.
static void list_sources(const mf_macro *macro, int s, int *sources) {
  const mf_reference *reference = macro->reference;
  const int count = reference->sides[s].patch->node_count;
  for (int v = 0; v < macro->reference->kind.variables; v++)
    for (int i = 0; i < count; i++)
      sources[v * count + macro->sides[s].order[i]] =
          v * reference->trace_count + reference->sides[s].first + i;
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
  const int sides = macro->reference->side_count;
  int sources[4][MF_MAX_VARIABLES * MF_MAX_FACE_NODES];
  for (int s = 0; s < sides; s++)
    list_sources(macro, s, sources[s]);
  for (int s = 0; s < sides; s++)
    for (int t = 0; t < sides; t++) {
      const mf_side *row = &macro->sides[s], *column = &macro->sides[t];
      const mf_dense block = *mf_blocks_find(matrix, row->face, column->face);
      turn_block(block, matrix->space->variables, row, column, 1);
      mf_dense_add_selected(block, macro->surface, condensed, sources[s], sources[t]);
      turn_block(block, matrix->space->variables, row, column, -1);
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
