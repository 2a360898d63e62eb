#include "io/output/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char previous[] = "previous-";

mf_status mf_file_error(mf_error *error, const char *verb, const char *path) {
  mf_error_set(error, MF_SYSTEM_ERROR, "cannot %s %s: %s", verb, path, strerror(errno));
  return MF_SYSTEM_ERROR;
}

static bool path_fits(int length) {
  if (length >= PATH_MAX)
    errno = ENAMETOOLONG;
  return length < PATH_MAX;
}

bool mf_file_join(const char *folder, const char *name, char path[PATH_MAX]) {
  const size_t length = strlen(folder);
  const char *separator = length > 0 && folder[length - 1] != '/' ? "/" : "";
  return path_fits(snprintf(path, PATH_MAX, "%s%s%s", folder, separator, name));
}

static const char *name_of(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

static bool beside(const char *path, const char *name, char result[PATH_MAX]) {
  return path_fits(snprintf(result, PATH_MAX, "%.*s%s", (int)(name_of(path) - path), path, name));
}

mf_status mf_file_sync(int descriptor, const char *path, mf_error *error) {
  if (fsync(descriptor) != 0 && errno != EINVAL && errno != ENOTSUP)
    return mf_file_error(error, "write", path);
  return MF_OK;
}

// Makes a new name outlast a power cut, where the file system lets a folder be synchronised.
static void sync_folder_of(const char *path) {
  char folder[PATH_MAX];
  const int descriptor = beside(path, ".", folder) ? open(folder, O_RDONLY | O_CLOEXEC) : -1;
  if (descriptor >= 0) {
    fsync(descriptor);
    close(descriptor);
  }
}

mf_status mf_draft_begin(mf_draft *draft, const char *path, mf_error *error) {
  // The name is always the same, so a draft that a killed run left goes with the next one.
  char name[PATH_MAX];
  draft->path = path;
  if (path_fits(snprintf(name, sizeof name, ".%s.macroflow-draft", name_of(path))) &&
      beside(path, name, draft->temporary)) {
    unlink(draft->temporary);
    draft->stream = fopen(draft->temporary, "wxe");
  }
  return draft->stream ? MF_OK : mf_file_error(error, "write", path);
}

mf_status mf_draft_end(mf_draft *draft, mf_status status, mf_error *error) {
  if (!draft->stream)
    return status;
  if (status == MF_OK && (fflush(draft->stream) != 0 || ferror(draft->stream)))
    status = mf_file_error(error, "write", draft->path);
  if (status == MF_OK)
    status = mf_file_sync(fileno(draft->stream), draft->path, error);
  if (fclose(draft->stream) != 0 && status == MF_OK)
    status = mf_file_error(error, "write", draft->path);
  draft->stream = NULL;
  if (status == MF_OK && rename(draft->temporary, draft->path) != 0)
    status = mf_file_error(error, "replace", draft->path);
  if (status == MF_OK)
    sync_folder_of(draft->path);
  else
    unlink(draft->temporary);
  return status;
}

// The highest N of any previous-N beside `path`: a new one sorts last even if some were deleted.
static long last_previous(const char *path) {
  char folder[PATH_MAX];
  DIR *entries = beside(path, ".", folder) ? opendir(folder) : NULL;
  if (!entries)
    return 0;
  long last = 0;
  for (const struct dirent *entry; (entry = readdir(entries));) {
    if (strncmp(entry->d_name, previous, strlen(previous)) != 0)
      continue;
    const long number = strtol(entry->d_name + strlen(previous), NULL, 10);
    if (number > last && number < INT_MAX)
      last = number;
  }
  closedir(entries);
  return last;
}

static mf_status make_previous(const char *path, char folder[PATH_MAX], mf_error *error) {
  for (long number = last_previous(path) + 1;; number++) {
    char name[sizeof previous + 20];
    snprintf(name, sizeof name, "%s%ld", previous, number);
    if (beside(path, name, folder) && mkdir(folder, 0777) == 0)
      return MF_OK;
    if (errno != EEXIST)
      return mf_file_error(error, "create", folder);
  }
}

mf_status mf_file_set_aside(const char *path, char folder[PATH_MAX], mf_error *error) {
  if (!folder[0])
    MF_TRY(make_previous(path, folder, error));
  char target[PATH_MAX];
  if (!mf_file_join(folder, name_of(path), target) || rename(path, target) != 0)
    return mf_file_error(error, "set aside", path);
  sync_folder_of(target);
  return MF_OK;
}

mf_status mf_note_agree(const mf_comm *comm, mf_status status, mf_note *note, mf_error *error) {
  comm->broadcast(comm, 0, note, sizeof *note);
  return mf_comm_agree(comm, status, error);
}
