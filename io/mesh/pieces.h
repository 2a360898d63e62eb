// The files that a path stands for: itself, or the pieces NAME.N.r of a decomposed Exodus set.
#ifndef MF_IO_MESH_PIECES_H
#define MF_IO_MESH_PIECES_H

#include "components/base/pool.h"
#include "components/base/status.h"

// Starts as {0}. The caller clears the pool, also after a failure.
typedef struct {
  mf_pool pool;
  int count;
  const char **paths;
} mf_pieces;

// Refuses a path that leads to nothing, and a set that lacks a piece.
mf_status mf_pieces_find(const char *path, mf_pieces *pieces, mf_error *error);

#endif
