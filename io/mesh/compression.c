#include "io/mesh/compression.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

// Meshes shrink to a third or a tenth. Only a regular box shrinks by more than the ratio, so a
// small one is allowed for too.
static const int64_t largest_ratio = 100, always_allowed = 64000000;
enum { chunk_bytes = 1 << 16 };

int64_t mf_compression_limit(int64_t file_bytes) {
  return largest_ratio * file_bytes > always_allowed ? largest_ratio * file_bytes : always_allowed;
}

bool mf_file_is_gzip(const char *path) {
  gzFile file = gzopen(path, "rb");
  const bool compressed = file && !gzdirect(file);
  gzclose(file);
  return compressed;
}

static mf_status refuse_opening(mf_error *error) {
  return mf_error_set(error, MF_BAD_INPUT, "cannot be opened: %s", strerror(errno));
}

// Closes the file, and words what has gone wrong with it.
static mf_status finish(gzFile file, mf_error *error) {
  const int cause = errno;
  int code;
  gzerror(file, &code);
  gzclose(file);
  if (code == Z_ERRNO)
    return mf_error_set(error, MF_SYSTEM_ERROR, "cannot be read: %s", strerror(cause));
  if (code == Z_MEM_ERROR)
    return mf_error_no_memory(error, "the mesh file");
  if (code != Z_OK)
    return mf_error_set(error, MF_BAD_INPUT, "the compressed file is %s",
                        code == Z_BUF_ERROR ? "cut short" : "damaged");
  return MF_OK;
}

// Counts the content's bytes, and writes them to `copy` unless that is null.
static mf_status pass_through(const char *path, FILE *copy, int64_t *bytes, mf_error *error) {
  struct stat about;
  gzFile file = stat(path, &about) == 0 ? gzopen(path, "rb") : NULL;
  if (!file)
    return refuse_opening(error);
  const int64_t limit = mf_compression_limit(about.st_size);
  const bool plain = !copy && gzdirect(file);
  char chunk[chunk_bytes];
  *bytes = plain ? about.st_size : 0;
  for (int count; !plain && *bytes <= limit && (count = gzread(file, chunk, sizeof chunk)) > 0;) {
    *bytes += count;
    if (copy && fwrite(chunk, count, 1, copy) != 1)
      break;
  }
  MF_TRY(finish(file, error));
  if (*bytes <= limit)
    return MF_OK;
  return mf_error_set(error, MF_BAD_INPUT,
                      "unpacks to more than the limit for compressed input, which is %d times the "
                      "file's size or %d MB, whichever is more; if it is sound, gunzip it first",
                      (int)largest_ratio, (int)(always_allowed / 1000000));
}

mf_status mf_file_measure(const char *path, int64_t *bytes, mf_error *error) {
  return pass_through(path, NULL, bytes, error);
}

mf_status mf_file_read(const char *path, char *content, int64_t *bytes, mf_error *error) {
  gzFile file = gzopen(path, "rb");
  if (!file)
    return refuse_opening(error);
  *bytes = (int64_t)gzfread(content, 1, *bytes, file);
  return finish(file, error);
}

static mf_status refuse_copy(const char *folder, mf_error *error) {
  return mf_error_set(error, MF_SYSTEM_ERROR,
                      "cannot be unpacked into %s: %s; set TMPDIR, or gunzip the file first",
                      folder, strerror(errno));
}

mf_status mf_file_unpack(const char *path, char copy[PATH_MAX], mf_error *error) {
  int64_t bytes;
  MF_TRY(mf_file_measure(path, &bytes, error));
  const char *folder = getenv("TMPDIR");
  folder = folder && *folder ? folder : "/tmp";
  snprintf(copy, PATH_MAX, "%s/macroflow-mesh-XXXXXX", folder);
  const int descriptor = mkstemp(copy);
  if (descriptor < 0)
    return refuse_copy(folder, error);
  FILE *file = fdopen(descriptor, "wb");
  mf_status status = file ? pass_through(path, file, &bytes, error) : refuse_copy(folder, error);
  const bool failed = file && ferror(file);
  if (((file ? fclose(file) : close(descriptor)) != 0 || failed) && status == MF_OK)
    status = refuse_copy(folder, error);
  if (status != MF_OK)
    unlink(copy);
  return status;
}
