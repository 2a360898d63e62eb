// The low level: traces that are linear on each face. The condensed matrix restricted to them is
// as small as that of m = p = 1, whatever the resolution.
#ifndef MF_CONDENSATION_LOW_LEVEL_H
#define MF_CONDENSATION_LOW_LEVEL_H

#include "components/base/dense.h"
#include "components/hdg/space.h"

// From the corners of a face to its nodes, and the transpose: each has a block for every variable.
typedef struct {
  mf_dense spread, gather;
} mf_face_transfer;

typedef struct {
  const mf_space *fine;
  mf_space
      space; // a view of that with linear faces, which serves only for trace vectors and blocks
  mf_face_transfer transfers[MF_MAX_FACE_NODES + 1]; // [nodes of a face]
  mf_precision precision;
  void *rows, *matrix; // work space
} mf_low_level;

// Of no use if the pool fails.
mf_low_level *mf_low_level_create(mf_pool *pool, const mf_space *space, mf_precision precision);

// A macro-element's condensed matrix on the low level, until the next call. It is made from the
// rows [C D] of its traces and from S^-1 B, as condensed.h names them.
mf_dense mf_low_level_condense(const mf_low_level *low, const mf_macro *macro, mf_dense trace_rows,
                               mf_dense solved);

// From the owned faces of a residual to equations with the weights of blocks, and 0 on the ghosts.
void mf_low_level_restrict(const mf_low_level *low, const double *fine, double *coarse);

// On the owned faces.
void mf_low_level_prolong(const mf_low_level *low, const double *coarse, double *fine);

#endif
