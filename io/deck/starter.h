// A first deck for a mesh: commented, and runnable as it stands.
#ifndef MF_DECK_STARTER_H
#define MF_DECK_STARTER_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "components/base/status.h"

typedef struct {
  int64_t id;
  const char *name; // empty if it has none
  int64_t face_count;
  bool on_boundary; // all its faces are
  bool overlaps;    // it shares a face with an earlier set on the boundary
} mf_starter_side_set;

typedef struct {
  const char *path; // as the deck is to name it
  int dimension;
  int side_set_count;
  const mf_starter_side_set *side_sets;
  bool has_unclaimed_faces; // some boundary face is in no side set
} mf_starter_mesh;

// MF_SYSTEM_ERROR if the file cannot be written.
mf_status mf_starter_write(const mf_starter_mesh *mesh, FILE *file, mf_error *error);

#endif
