// A dense block on each owned face, summed over its two sides and then inverted: block Jacobi.
// Rows and columns are as in blocks.h. A face can be made anew while the others stay as they are.
#ifndef MF_CONDENSATION_FACE_BLOCKS_H
#define MF_CONDENSATION_FACE_BLOCKS_H

#include "components/condensation/options.h"
#include "components/hdg/space.h"

typedef struct {
  const mf_space *space;
  mf_precision precision;
  bool compact; // all but small blocks are, and take only that room; see base/compact.h
  char *memory;
  size_t *offsets; // [face + 1]: in bytes
  int8_t *awaited; // [face]: the sides that are still to be added
  bool is_singular;
  mf_halo halo; // of the blocks of shared faces, which are summed in `shared`
  double *shared;
  void *open, *inversion_work;
} mf_face_blocks;

// The caller checks the pool.
mf_face_blocks mf_face_blocks_create(mf_pool *pool, const mf_space *space,
                                     mf_linear_options options);

// The room that a block of so many rows takes.
size_t mf_face_block_bytes(int rows, mf_linear_options options);

// Empties the faces of all macro-elements but those that `holds` marks, and those between ranks.
// `holds` may be null.
void mf_face_blocks_begin(mf_face_blocks *blocks, const bool *holds);

// Adds a macro-element's block for one side, in the variables of its face and weighted as by
// mf_eliminate_gradient. It passes over a face that has not been emptied.
void mf_face_blocks_add(mf_face_blocks *blocks, const mf_macro *macro, int side, mf_dense block);

// Collective. MF_RETRY if a block is singular.
mf_status mf_face_blocks_finish(mf_face_blocks *blocks, mf_error *error);

// Adds the solution for b to x, on the owned faces. It passes over those on which the square of b,
// as a residual, is below `least`.
void mf_face_blocks_solve(const mf_face_blocks *blocks, const double *b, double least, double *x);

#endif
