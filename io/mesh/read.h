// Reads a mesh file of any supported kind, told by its content. Nothing here is collective.
#ifndef MF_IO_MESH_READ_H
#define MF_IO_MESH_READ_H

#include "components/mesh/build.h"

// What was set aside or put right, for the user: whole lines, each with its line end.
typedef struct {
  char text[4096];
  // What the options could still do with the grid.
  bool structured, one_cell_thick;
  unsigned coarsenings; // a bit for each factor that fits
} mf_mesh_notes;

// `path` is a file in one of the formats of formats.h, or a decomposed Exodus set by its name
// without .N.r or by any piece. `options` and `notes` may be null. Every refusal starts with the
// file's name.
mf_status mf_mesh_read(const char *path, const mf_mesh_options *options, mf_mesh **mesh,
                       mf_mesh_notes *notes, mf_error *error);

// The cells as the file has them, not yet checked. The caller clears the grid, also after a
// failure. Adds to the notes.
mf_status mf_grid_read(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error);

#endif
