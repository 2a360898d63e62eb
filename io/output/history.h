// A CSV file with one row a step. Its first column is `step`; the caller names the others.
#ifndef MF_OUTPUT_HISTORY_H
#define MF_OUTPUT_HISTORY_H

#include "io/output/types.h"

typedef struct mf_history mf_history;

typedef struct {
  const char *path;
  const mf_comm *comm;
  int column_count;
  const char *const *columns; // those after `step`; any text
  int64_t last_step;          // the checkpoint's step; -1 for a new run
} mf_history_options;

// Collective. Keeps the file's rows up to last_step and drops the later ones, or creates the file.
// It keeps all its columns and gains the new ones; a cell that has no value holds nan.
mf_status mf_history_open(const mf_history_options *options, mf_history **history, mf_note *note,
                          mf_error *error);

// Collective. Adds a row from rank 0's values[column_count], which other programs see at once.
mf_status mf_history_write(mf_history *history, int64_t step, const double *values,
                           mf_error *error);

// Collective. Returns once the rows are on disk: call it before a checkpoint that counts on them.
mf_status mf_history_sync(mf_history *history, mf_error *error);

void mf_history_destroy(mf_history *history);

#endif
