// Words for the user about a mesh file.
#ifndef MF_IO_MESH_NOTES_H
#define MF_IO_MESH_NOTES_H

#include "io/mesh/read.h"

// Adds a line, unless it is there already or there is no room for it. `notes` may be null.
void mf_mesh_note(mf_mesh_notes *notes, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Says that the mesh is solved on a plane across this axis.
void mf_mesh_note_plane(mf_mesh_notes *notes, int axis);

// Puts the file's name before the message of a failure, and returns `status`.
static inline mf_status mf_name_file(mf_status status, const char *path, mf_error *error) {
  if (status != MF_OK)
    mf_error_set(error, status, "%s: %s", path, error->text);
  return status;
}

#endif
