// The output directory, which one live run holds at a time.
#ifndef MF_OUTPUT_DIRECTORY_H
#define MF_OUTPUT_DIRECTORY_H

#include <limits.h>

#include "io/output/types.h"

#define MF_CHECKPOINT_NAME "checkpoint.mfc"
#define MF_HISTORY_NAME "history.csv"
#define MF_PROGRESS_NAME "progress.json"
#define MF_REPORT_NAME "report.html"
#define MF_SUMMARY_NAME "summary.json"
#define MF_SWEEP_NAME "sweep.csv"

// A prefix, a user's word and a suffix as the name of one file. Slashes, control characters and
// the percent sign are written as in a URL, so that it stays in its directory.
typedef struct {
  char text[NAME_MAX + 1];
  bool is_whole; // nothing was cut off
} mf_file_name;

mf_file_name mf_directory_name(const char *prefix, const char *word, const char *suffix);

static inline mf_file_name mf_directory_surface_name(const char *surface) {
  return mf_directory_name("surface-", surface, ".csv");
}

// The name of a file of the solution's series, counting from 1.
typedef struct {
  char text[32];
} mf_series_name;

mf_series_name mf_directory_series_name(int number);

typedef struct {
  mf_pool pool;
  const mf_comm *comm;
  const char *path;
  const char *checkpoint, *solution, *history, *summary, *progress; // the paths of the run's files
  char *series;
  bool has_checkpoint; // there was one on opening, and it has not been set aside
  int lock;            // a file descriptor on rank 0, or -1
} mf_directory;

// Collective. Creates the directory with its parents, and locks it. MF_BAD_INPUT if the path is a
// file, or if another run still holds it after a few seconds.
mf_status mf_directory_open(const mf_comm *comm, const char *path, mf_directory **directory,
                            mf_error *error);

// Collective. For a run that is not a restart, before it opens any file: moves whatever has the
// name of one of the run's files into a new folder previous-N.
mf_status mf_directory_set_aside(mf_directory *directory, mf_note *note, mf_error *error);

// The path of a file of the solution's series. It lasts until the next call.
const char *mf_directory_series(mf_directory *directory, int number);

// Collective. Removes the files of the series from this number on.
mf_status mf_directory_cut_series(mf_directory *directory, int number, mf_error *error);

// Releases the lock.
void mf_directory_destroy(mf_directory *directory);

#endif
