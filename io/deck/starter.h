// A first deck for a mesh: commented, and runnable as it stands.
#ifndef MF_DECK_STARTER_H
#define MF_DECK_STARTER_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "components/base/status.h"
#include "io/deck/side_names.h"

typedef struct {
  int64_t id;
  const char *name; // empty if it has none
  int64_t face_count;
  bool on_boundary;  // all its faces are
  bool overlaps;     // it shares a face with an earlier set on the boundary
  mf_side_role role; // unknown, unless it is on the boundary and overlaps no other
  int partner;       // of a periodic set
  double area;
  double inward[3]; // its mean normal, which is of unit length only if it is flat
} mf_starter_side_set;

typedef struct {
  const char *path; // as the deck is to name it
  int dimension;
  int side_set_count;
  const mf_starter_side_set *side_sets;
  bool has_unclaimed_faces; // some boundary face is in no side set
  double size;              // of the body, or else of the inlet, or else of the domain
  int subdivisions, degree;
  double bytes;         // that a run at these is expected to need
  bool flattened;       // by mesh.dimension, which the deck must then have
  bool one_cell_thick;  // as it is described, so that mesh.dimension could flatten it
  unsigned coarsenings; // a bit for each value of mesh.coarsen that fits
  bool faceted;         // mesh.curve would change it
} mf_starter_mesh;

// Tells `notes`, which may be null, of the sides whose condition it could not guess.
// MF_SYSTEM_ERROR if the file cannot be written.
mf_status mf_starter_write(const mf_starter_mesh *mesh, FILE *file, FILE *notes, mf_error *error);

#endif
