// The order in which ILU eliminates faces: always the one whose discarded fill is least, judged by
// the norms of the blocks (Persson and Peraire's minimum discarded fill). It follows the flow where
// that dominates, and the short direction of thin elements.
#ifndef MF_LINEAR_ORDERING_H
#define MF_LINEAR_ORDERING_H

#include "components/condensation/blocks.h"

typedef struct mf_ordering mf_ordering;

mf_ordering *mf_ordering_create(mf_pool *pool, const mf_blocks *matrix);

// For the values that the matrix has now.
void mf_ordering_find(mf_ordering *ordering, int *order);

#endif
