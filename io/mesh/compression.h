// Files that gzip has compressed, and the limit on what any compressed data may grow to.
#ifndef MF_IO_MESH_COMPRESSION_H
#define MF_IO_MESH_COMPRESSION_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#include "components/base/status.h"

// The most bytes that a file of this size is believed to hold once it is unpacked.
int64_t mf_compression_limit(int64_t file_bytes);

bool mf_file_is_gzip(const char *path);

// The size of a file's content, unpacked if need be. That takes no memory, and refuses a compressed
// file that is damaged or exceeds the limit.
mf_status mf_file_measure(const char *path, int64_t *bytes, mf_error *error);

// Reads up to `*bytes` of the content, unpacked if need be, and sets how many there were.
mf_status mf_file_read(const char *path, char *content, int64_t *bytes, mf_error *error);

// Unpacks into a new file in TMPDIR, for a library that needs one. The caller removes it, unless
// this fails.
mf_status mf_file_unpack(const char *path, char copy[PATH_MAX], mf_error *error);

#endif
