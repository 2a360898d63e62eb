// A matrix on this rank's faces, with a dense block for each two faces of one macro-element. It
// holds only what this rank's macro-elements contribute.
// Columns are in units of space->units; rows are weighted as for a face of unit area.
#ifndef MF_CONDENSATION_BLOCKS_H
#define MF_CONDENSATION_BLOCKS_H

#include "components/base/dense.h"
#include "components/hdg/space.h"

enum { MF_MAX_ROW_BLOCKS = 7 };

// The first block is the face's own.
typedef struct {
  int count;
  int faces[MF_MAX_ROW_BLOCKS];
  mf_dense blocks[MF_MAX_ROW_BLOCKS];
} mf_block_row;

typedef struct {
  const mf_space *space;
  mf_block_row *rows; // [face]
  uint8_t *filled;    // [face]: a bit for each block that has been added to; the others are stale
} mf_blocks;

mf_blocks mf_blocks_create(mf_pool *pool, const mf_space *space, mf_precision precision);

// All macro-elements must then be added, before any block is read.
void mf_blocks_begin(const mf_blocks *matrix);

// Null if the two faces are not coupled.
static inline const mf_dense *mf_blocks_find(const mf_blocks *matrix, int row, int column) {
  const mf_block_row *blocks = &matrix->rows[row];
  for (int b = 0; b < blocks->count; b++)
    if (blocks->faces[b] == column)
      return &blocks->blocks[b];
  return NULL;
}

// From the weights of a residual to those of the blocks, with zeros on the ghosts. The result may
// take the vector's place.
void mf_blocks_weigh(const mf_space *space, const double *equations, double *weighted);

// Makes a block in the variables of two sides one in those of their faces. They differ where sides
// are periodic by a rotation.
void mf_block_turn(mf_dense block, int variables, const mf_side *of_rows,
                   const mf_side *of_columns);

// Does that to a macro-element's condensed matrix, which is laid out as by mf_eliminate_gradient.
void mf_blocks_turn_condensed(const mf_blocks *matrix, const mf_macro *macro, mf_dense condensed);

// Adds such a matrix once it is turned. It is weighted as by mf_eliminate_gradient.
void mf_blocks_add_condensed(const mf_blocks *matrix, const mf_macro *macro, mf_dense condensed);

// The same for a bundle, as mf_bundle_setup has it.
void mf_blocks_add_bundle(const mf_blocks *matrix, const mf_bundle *bundle,
                          const mf_pack *condensed, int stride);

#endif
