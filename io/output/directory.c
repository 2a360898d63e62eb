#include "io/output/directory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "io/output/file.h"

enum {
  checkpoint,
  solution,
  history,
  summary,
  progress,
  report,
  surface,
  series,
  long_series,
  name_count
};

static const char *const names[name_count] = {MF_CHECKPOINT_NAME,
                                              "solution.exo",
                                              MF_HISTORY_NAME,
                                              MF_SUMMARY_NAME,
                                              MF_PROGRESS_NAME,
                                              MF_REPORT_NAME,
                                              "surface-*.csv",
                                              "solution.exo-s[0-9][0-9][0-9][0-9]",
                                              "solution.exo-s[0-9][0-9][0-9][0-9][0-9]"};

static mf_status make_one(const char *folder, const char *whole, mf_error *error) {
  struct stat entry;
  if (stat(folder, &entry) != 0 && mkdir(folder, 0777) != 0 && errno != EEXIST)
    return mf_file_error(error, "create the output directory", whole);
  if (stat(folder, &entry) != 0 || !S_ISDIR(entry.st_mode))
    return mf_error_set(error, MF_BAD_INPUT,
                        "cannot use %s as the output directory: %s exists and is not a directory",
                        whole, folder);
  return MF_OK;
}

static mf_status make_with_parents(const char *path, mf_error *error) {
  char folder[PATH_MAX];
  for (size_t i = 0; path[i]; i++) {
    folder[i] = path[i];
    folder[i + 1] = '\0';
    if (path[i + 1] == '/' || path[i + 1] == '\0')
      MF_TRY(make_one(folder, path, error));
  }
  return access(path, W_OK | X_OK) == 0 ? MF_OK : mf_file_error(error, "write in", path);
}

// The lock is on a file, because network file systems share no locks on directories. The file
// stays: removing it would let two runs lock two different files.
static mf_status lock(mf_directory *directory, mf_error *error) {
  char path[PATH_MAX];
  if (mf_file_join(directory->path, ".macroflow-lock", path))
    directory->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (directory->lock < 0)
    return mf_file_error(error, "write", path);
  // The ranks of a job that was just killed outlive their launcher by a second or two.
  for (int tenths = 0; tenths < 40; tenths++) {
    // Any other failure means that this file system has no locks.
    if (flock(directory->lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
      return MF_OK;
    nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
  }
  return mf_error_set(error, MF_BAD_INPUT,
                      "the output directory %s is in use by another run: let that one end, or "
                      "choose another directory",
                      directory->path);
}

static mf_status prepare(mf_directory *directory, const char *path, mf_error *error) {
  if (!path[0])
    return mf_error_set(error, MF_BAD_INPUT, "the name of the output directory is empty");
  const char **paths[] = {[checkpoint] = &directory->checkpoint,
                          [solution] = &directory->solution,
                          [history] = &directory->history,
                          [summary] = &directory->summary,
                          [progress] = &directory->progress};
  for (int i = 0; i <= progress; i++) {
    char joined[PATH_MAX];
    if (!mf_file_join(path, names[i], joined))
      return mf_error_set(error, MF_BAD_INPUT, "the output directory's name is too long: %s", path);
    *paths[i] = mf_pool_copy_string(&directory->pool, joined);
  }
  directory->series = MF_ALLOCATE(&directory->pool, char, PATH_MAX + sizeof(mf_series_name));
  directory->path = mf_pool_copy_string(&directory->pool, path);
  if (directory->pool.failed)
    return mf_error_no_memory(error, path);
  if (directory->comm->rank != 0)
    return MF_OK;
  MF_TRY(make_with_parents(path, error));
  MF_TRY(lock(directory, error));
  directory->has_checkpoint = access(directory->checkpoint, F_OK) == 0;
  return MF_OK;
}

mf_status mf_directory_open(const mf_comm *comm, const char *path, mf_directory **directory,
                            mf_error *error) {
  *directory = NULL;
  mf_directory *created = mf_pool_create_owner(sizeof *created);
  if (!created)
    return mf_comm_agree(comm, mf_error_no_memory(error, path), error);
  created->comm = comm;
  created->lock = -1;
  const mf_status status = mf_comm_agree(comm, prepare(created, path, error), error);
  if (status != MF_OK) {
    mf_directory_destroy(created);
    return status;
  }
  comm->broadcast(comm, 0, &created->has_checkpoint, sizeof created->has_checkpoint);
  *directory = created;
  return MF_OK;
}

static int has_our_name(const struct dirent *entry) {
  for (int i = 0; i < name_count; i++)
    if (fnmatch(names[i], entry->d_name, 0) == 0)
      return true;
  return false;
}

static mf_status move_earlier_files(const char *directory, mf_note *note, mf_error *error) {
  // In alphabetical order the checkpoint goes first, so it is never left without its history.
  struct dirent **entries;
  const int count = scandir(directory, &entries, has_our_name, alphasort);
  if (count < 0)
    return mf_file_error(error, "read", directory);
  char folder[PATH_MAX] = "", path[PATH_MAX];
  mf_note moved = {""};
  mf_status status = MF_OK;
  for (int i = 0; i < count && status == MF_OK; i++) {
    status = mf_file_join(directory, entries[i]->d_name, path)
                 ? mf_file_set_aside(path, folder, error)
                 : mf_file_error(error, "set aside", path);
    if (status == MF_OK) {
      mf_error_set(&moved, MF_OK, "%s%s%s", moved.text, i > 0 ? ", " : "", entries[i]->d_name);
      mf_error_set(note, MF_OK, "moved earlier files to %s: %s", folder, moved.text);
    }
  }
  for (int i = 0; i < count; i++)
    free(entries[i]);
  free(entries);
  return status;
}

mf_status mf_directory_set_aside(mf_directory *directory, mf_note *note, mf_error *error) {
  *note = (mf_note){""};
  const mf_comm *comm = directory->comm;
  const mf_status status =
      comm->rank == 0 ? move_earlier_files(directory->path, note, error) : MF_OK;
  MF_TRY(mf_note_agree(comm, status, note, error));
  directory->has_checkpoint = false;
  return MF_OK;
}

mf_file_name mf_directory_name(const char *prefix, const char *word, const char *suffix) {
  mf_file_name name;
  size_t length = snprintf(name.text, sizeof name.text, "%s", prefix);
  for (; *word && length + strlen("%00") + strlen(suffix) < sizeof name.text; word++) {
    const unsigned char byte = *word;
    const bool is_plain = byte >= ' ' && byte != 0x7F && !strchr("/\\%", byte);
    length += sprintf(name.text + length, is_plain ? "%c" : "%%%02X", byte);
  }
  snprintf(name.text + length, sizeof name.text - length, "%s", suffix);
  name.is_whole = !*word;
  return name;
}

mf_series_name mf_directory_series_name(int number) {
  mf_series_name name;
  snprintf(name.text, sizeof name.text, number == 1 ? "%s" : "%s-s%04d", names[solution], number);
  return name;
}

const char *mf_directory_series(mf_directory *directory, int number) {
  snprintf(directory->series, PATH_MAX + sizeof(mf_series_name), "%s%s", directory->solution,
           mf_directory_series_name(number).text + strlen(names[solution]));
  return directory->series;
}

// From the last one back, so that an interruption leaves no gap.
mf_status mf_directory_cut_series(mf_directory *directory, int number, mf_error *error) {
  mf_status status = MF_OK;
  int end = number;
  while (directory->comm->rank == 0 && access(mf_directory_series(directory, end), F_OK) == 0)
    end++;
  while (end > number && status == MF_OK) {
    const char *path = mf_directory_series(directory, --end);
    status = unlink(path) == 0 ? MF_OK : mf_file_error(error, "remove", path);
  }
  return mf_comm_agree(directory->comm, status, error);
}

void mf_directory_destroy(mf_directory *directory) {
  if (!directory)
    return;
  if (directory->lock >= 0)
    close(directory->lock);
  mf_pool_clear(&directory->pool);
}
