// Block ILU(0), in place. Each rank factors its own faces, and those between ranks belong to both:
// additive Schwarz, with the least overlap or that of overlap.h.
#ifndef MF_LINEAR_ILU_H
#define MF_LINEAR_ILU_H

#include "components/condensation/blocks.h"
#include "components/condensation/options.h"
#include "components/linear/overlap.h"

// A block, with the offsets in a trace vector of its column and its row.
typedef struct {
  mf_dense block;
  int from, to;
} mf_ilu_product;

typedef struct {
  const mf_blocks *matrix; // with the overlap, if there is one
  const mf_overlap *overlap;
  bool compact;    // the factors are, which rounds their products: only flexible GMRES may use them
  int common_size; // of all blocks, if they have one and single precision; else 0
  mf_ilu_product *products; // of a solve, in turn, up to one without data
  int *order, *place;       // the faces as they are eliminated, and where each stands in that
  mf_halo halo;             // of the diagonal blocks of shared faces
  double *shared;
  void *product, *inversion_work;
  struct mf_ordering *ordering;
  int factorizations; // so far
} mf_ilu;

// `overlap` may be null. Else the vectors of a solve have the size of its view.
mf_ilu mf_ilu_create(mf_pool *pool, const mf_blocks *own, const mf_overlap *overlap,
                     mf_linear_options options);

// Collective. The diagonal blocks are first multiplied by 1 + damping. MF_RETRY if one is singular.
mf_status mf_ilu_factor(mf_ilu *ilu, double damping, mf_error *error);

// Collective. Replaces b, a trace vector whose ghosts hold their owners' values, by the solution.
void mf_ilu_solve(const mf_ilu *ilu, double *b);

#endif
