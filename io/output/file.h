// Ways of changing files that lose nothing if the process dies.
#ifndef MF_OUTPUT_FILE_H
#define MF_OUTPUT_FILE_H

#include <limits.h>
#include <stdio.h>

#include "io/output/types.h"

// "cannot VERB PATH: " and the cause in errno.
mf_status mf_file_error(mf_error *error, const char *verb, const char *path);

// False, with errno set, if the result is too long.
bool mf_file_join(const char *folder, const char *name, char path[PATH_MAX]);

// Like fsync, but a file system that has no such call is no failure.
mf_status mf_file_sync(int descriptor, const char *path, mf_error *error);

// A file that takes the place of `path` only when it is complete. Starts as {0}.
typedef struct {
  const char *path;
  char temporary[PATH_MAX];
  FILE *stream;
} mf_draft;

mf_status mf_draft_begin(mf_draft *draft, const char *path, mf_error *error);

// If `status` is MF_OK, puts the draft on disk and in its place; if not, or if that fails, removes
// it. Returns the first failure. A draft that was never begun only passes `status` on.
mf_status mf_draft_end(mf_draft *draft, mf_status status, mf_error *error);

// Moves `path` into `folder`. If that is empty, it first becomes a new previous-N beside `path`.
mf_status mf_file_set_aside(const char *path, char folder[PATH_MAX], mf_error *error);

// Collective. As mf_comm_agree, and every rank gets the note of rank 0.
mf_status mf_note_agree(const mf_comm *comm, mf_status status, mf_note *note, mf_error *error);

#endif
