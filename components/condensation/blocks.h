// A matrix on this rank's faces, with a dense block for each face and, if it is coupled, for each
// two faces of one macro-element. It holds only what this rank's macro-elements contribute.
// Columns are in units of space->units; rows are weighted as for a face of unit area.
#ifndef MF_CONDENSATION_BLOCKS_H
#define MF_CONDENSATION_BLOCKS_H

#include "components/base/dense.h"
#include "components/hdg/space.h"
#include "components/linearization/jacobian.h"

enum { MF_MAX_ROW_BLOCKS = 7 };

// The first block is the face's own.
typedef struct {
  int count;
  int faces[MF_MAX_ROW_BLOCKS];
  mf_dense blocks[MF_MAX_ROW_BLOCKS];
} mf_block_row;

typedef struct {
  const mf_space *space;
  bool coupled;
  mf_block_row *rows; // [face]
  void *memory;
  size_t bytes;
} mf_blocks;

mf_blocks mf_blocks_create(mf_pool *pool, const mf_space *space, mf_precision precision,
                           bool coupled);
void mf_blocks_clear(const mf_blocks *matrix);

// Null if the two faces are not coupled.
const mf_dense *mf_blocks_find(const mf_blocks *matrix, int row, int column);

// Adds a macro-element's condensed matrix, laid out and weighted as by mf_eliminate_gradient.
void mf_blocks_add_condensed(const mf_blocks *matrix, const mf_macro *macro, mf_dense condensed);

// The same for a bundle, as mf_bundle_setup has it.
void mf_blocks_add_bundle(const mf_blocks *matrix, const mf_bundle *bundle,
                          const mf_pack *condensed, int stride);

// Adds the derivative of its trace equations by the traces, at a fixed state and gradient.
void mf_blocks_add_faces(const mf_blocks *matrix, const mf_macro *macro,
                         const mf_jacobian *jacobian);

#endif
