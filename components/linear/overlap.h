// A rank's condensed matrix with that of its ghost macro-elements, for restricted additive Schwarz
// (Cai and Sarkis, SIAM J. Sci. Comput. 21, 1999). All calls are collective.
#ifndef MF_LINEAR_OVERLAP_H
#define MF_LINEAR_OVERLAP_H

#include "components/condensation/blocks.h"

typedef struct mf_overlap mf_overlap;

// Of a coupled matrix. It lives in the pool.
mf_status mf_overlap_create(mf_pool *pool, const mf_blocks *own, mf_precision precision,
                            mf_overlap **overlap, mf_error *error);

// It has the blocks of `own`, in the same memory. Its space is a view in which the ghosts' other
// faces follow this rank's, and of which only the faces may be read. Not collective.
const mf_blocks *mf_overlap_matrix(const mf_overlap *overlap);

// Fetches the ghosts' blocks, once the diagonal ones are whole on every rank.
void mf_overlap_fetch_blocks(const mf_overlap *overlap);

// Fills the further faces of a trace vector of that view, which is whole on this rank's.
void mf_overlap_fetch_values(const mf_overlap *overlap, double *values);

#endif
