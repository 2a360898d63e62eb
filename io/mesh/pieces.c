#include "io/mesh/pieces.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "io/mesh/dataset.h"
#include "io/mesh/formats.h"

enum { max_digits = 6 };

typedef struct {
  const char *path;
  int stem_length; // of the path without .N.r
  int count;       // N; 0 if the name is not that of a piece
} set_name;

// Steps back over a dot and digits, and returns their value; -1 if they are not there.
static long take_last_number(const char *path, int *length) {
  int start = *length;
  while (start > 0 && isdigit((unsigned char)path[start - 1]))
    start--;
  if (start == *length || *length - start > max_digits || start < 2 || path[start - 1] != '.')
    return -1;
  *length = start - 1;
  return strtol(path + start, NULL, 10);
}

static set_name parse_name(const char *path) {
  set_name name = {path, (int)strlen(path), 0};
  const long rank = take_last_number(path, &name.stem_length);
  const long count = take_last_number(path, &name.stem_length);
  name.count = rank >= 0 && rank < count ? (int)count : 0;
  return name;
}

// Writers pad the rank with zeros, most of them to the width of N. False if there is no such file.
static bool find_piece(set_name name, int rank, char path[PATH_MAX]) {
  const int widest = snprintf(NULL, 0, "%d", name.count);
  for (int width = 1; width <= widest; width++) {
    snprintf(path, PATH_MAX, "%.*s.%d.%0*d", name.stem_length, name.path, name.count, width, rank);
    if (access(path, F_OK) == 0)
      return true;
  }
  return false;
}

// A whole mesh may well be called wing.2.0.
static bool is_piece(set_name name) {
  mf_error unused;
  mf_file_format format;
  mf_dataset dataset;
  if (name.count < 2 || mf_file_format_of(name.path, &format, &unused) != MF_OK ||
      format != MF_NETCDF || mf_dataset_open(&dataset, name.path, &unused) != MF_OK)
    return false;
  const bool declared = mf_dataset_dimension(&dataset, "num_processors") > 1;
  mf_dataset_close(&dataset);
  char path[PATH_MAX];
  int found = 0;
  for (int rank = 0; !declared && rank < name.count && found < 2; rank++)
    found += find_piece(name, rank, path);
  return declared || found > 1;
}

// The N of the pieces PATH.N.r that lie where PATH would: the first two that differ, or 0.
static void find_counts(const char *path, int counts[2]) {
  const char *slash = strrchr(path, '/'), *base = slash ? slash + 1 : path;
  char folder[PATH_MAX];
  snprintf(folder, sizeof folder, "%.*s.", (int)(base - path), path);
  DIR *directory = opendir(folder);
  if (!directory)
    return;
  for (const struct dirent *entry; (entry = readdir(directory));) {
    const set_name name = parse_name(entry->d_name);
    if (name.count > 0 && name.count != counts[0] && name.stem_length == (int)strlen(base) &&
        strncmp(entry->d_name, base, name.stem_length) == 0)
      counts[counts[0] > 0] = name.count;
  }
  closedir(directory);
}

static mf_status list_pieces(set_name name, mf_pieces *pieces, mf_error *error) {
  pieces->paths = MF_ALLOCATE(&pieces->pool, const char *, name.count + 1);
  if (pieces->paths && name.count == 0)
    pieces->paths[pieces->count++] = mf_pool_copy_string(&pieces->pool, name.path);
  for (int rank = 0; pieces->paths && rank < name.count; rank++) {
    char path[PATH_MAX];
    if (!find_piece(name, rank, path))
      return mf_error_set(error, MF_BAD_INPUT,
                          "the mesh is decomposed into %d pieces, and %s is missing", name.count,
                          path);
    pieces->paths[pieces->count++] = mf_pool_copy_string(&pieces->pool, path);
  }
  return pieces->pool.failed ? mf_error_no_memory(error, "the names of the pieces") : MF_OK;
}

mf_status mf_pieces_find(const char *path, mf_pieces *pieces, mf_error *error) {
  if (access(path, F_OK) == 0) {
    const set_name name = parse_name(path);
    return list_pieces(is_piece(name) ? name : (set_name){.path = path}, pieces, error);
  }
  const int cause = errno;
  int counts[2] = {0};
  find_counts(path, counts);
  if (counts[0] == 0)
    return mf_error_set(error, MF_BAD_INPUT, "cannot be opened: %s", strerror(cause));
  if (counts[1] > 0)
    return mf_error_set(error, MF_BAD_INPUT,
                        "there is a decomposition into %d pieces and one into %d; name a piece of "
                        "the one that you mean",
                        counts[0], counts[1]);
  return list_pieces((set_name){path, (int)strlen(path), counts[0]}, pieces, error);
}
