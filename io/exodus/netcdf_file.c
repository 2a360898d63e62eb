#include "io/exodus/netcdf_file.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define ATTEMPT(file, call) ((file)->status = (file)->status == NC_NOERR ? (call) : (file)->status)

enum { buffer_bytes = 1 << 16 };

mf_netcdf_name mf_netcdf_name_of(const char *format, ...) {
  mf_netcdf_name name;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(name.text, sizeof name.text, format, arguments);
  va_end(arguments);
  return name;
}

// netCDF would drop leading spaces, and read a start like `file:` as an address.
static const char *plain_path(const char *path, char buffer[PATH_MAX + 2]) {
  snprintf(buffer, PATH_MAX + 2, "%s%s", path[0] == '/' ? "" : "./", path);
  return buffer;
}

static void finish_opening(mf_netcdf *file, int mode) {
  file->is_open = file->status == NC_NOERR;
  int was_filling;
  if (mode != NC_NOWRITE)
    ATTEMPT(file, nc_set_fill(file->id, NC_NOFILL, &was_filling));
}

void mf_netcdf_create(mf_netcdf *file, const char *path, int mode) {
  char buffer[PATH_MAX + 2];
  size_t bytes = buffer_bytes;
  file->status = nc__create(plain_path(path, buffer), mode, 0, &bytes, &file->id);
  finish_opening(file, NC_WRITE);
}

void mf_netcdf_open(mf_netcdf *file, const char *path, int mode) {
  char buffer[PATH_MAX + 2];
  size_t bytes = buffer_bytes;
  file->status = nc__open(plain_path(path, buffer), mode, &bytes, &file->id);
  finish_opening(file, mode);
}

void mf_netcdf_flush(mf_netcdf *file) {
  ATTEMPT(file, nc_sync(file->id));
}

void mf_netcdf_close(mf_netcdf *file) {
  if (!file->is_open)
    return;
  mf_netcdf_flush(file); // nc_close does not report that its last write failed
  const int status = nc_close(file->id);
  ATTEMPT(file, status);
  file->is_open = false;
}

mf_status mf_netcdf_check(const mf_netcdf *file, const char *path, mf_error *error) {
  if (file->status == NC_NOERR)
    return MF_OK;
  return mf_error_set(error, MF_SYSTEM_ERROR, "cannot write %s: %s", path,
                      nc_strerror(file->status));
}

int mf_netcdf_add_dimension(mf_netcdf *file, const char *name, size_t length) {
  int dimension = -1;
  ATTEMPT(file, nc_def_dim(file->id, name, length, &dimension));
  return dimension;
}

int mf_netcdf_add_array(mf_netcdf *file, const char *name, nc_type type, int rank,
                        const int *dimensions) {
  int variable = -1;
  ATTEMPT(file, nc_def_var(file->id, name, type, rank, dimensions, &variable));
  return variable;
}

int mf_netcdf_add_variable(mf_netcdf *file, const char *name, nc_type type, int rows, int columns) {
  return mf_netcdf_add_array(file, name, type, columns < 0 ? 1 : 2, (const int[]){rows, columns});
}

void mf_netcdf_set_text(mf_netcdf *file, int variable, const char *name, const char *text) {
  ATTEMPT(file, nc_put_att_text(file->id, variable, name, strlen(text) + 1, text));
}

void mf_netcdf_set_number(mf_netcdf *file, const char *name, nc_type type, double value) {
  ATTEMPT(file, nc_put_att_double(file->id, NC_GLOBAL, name, type, 1, &value));
}

void mf_netcdf_end_definitions(mf_netcdf *file) {
  ATTEMPT(file, nc_enddef(file->id));
}

double mf_netcdf_number(mf_netcdf *file, const char *name) {
  size_t length = 0;
  double value = 0;
  ATTEMPT(file, nc_inq_attlen(file->id, NC_GLOBAL, name, &length));
  ATTEMPT(file, length == 1 ? nc_get_att_double(file->id, NC_GLOBAL, name, &value) : NC_EINVAL);
  return value;
}

size_t mf_netcdf_record_count(mf_netcdf *file) {
  int format = 0, dimension = -1;
  size_t count = 0;
  ATTEMPT(file, nc_inq_format(file->id, &format));
  ATTEMPT(file,
          format == NC_FORMAT_64BIT_OFFSET || format == NC_FORMAT_CDF5 ? NC_NOERR : NC_ENOTNC3);
  ATTEMPT(file, nc_inq_unlimdim(file->id, &dimension));
  ATTEMPT(file, nc_inq_dimlen(file->id, dimension, &count));
  return count;
}

int mf_netcdf_variable(mf_netcdf *file, const char *name) {
  int variable = -1;
  ATTEMPT(file, nc_inq_varid(file->id, name, &variable));
  return variable;
}

void mf_netcdf_put_text(mf_netcdf *file, int variable, mf_netcdf_slab slab, const char *text) {
  ATTEMPT(file, nc_put_vara_text(file->id, variable, slab.start, slab.count, text));
}

void mf_netcdf_put_integers(mf_netcdf *file, int variable, mf_netcdf_slab slab,
                            const long long *values) {
  ATTEMPT(file, nc_put_vara_longlong(file->id, variable, slab.start, slab.count, values));
}

void mf_netcdf_put_doubles(mf_netcdf *file, int variable, mf_netcdf_slab slab,
                           const double *values) {
  ATTEMPT(file, nc_put_vara_double(file->id, variable, slab.start, slab.count, values));
}

// The file starts with "CDF", a version byte, and the count: big-endian, of 8 bytes in version 5.
bool mf_netcdf_set_record_count(int descriptor, uint64_t count) {
  unsigned char version, bytes[sizeof count];
  if (pread(descriptor, &version, 1, 3) != 1)
    return false;
  const int width = version == 5 ? 8 : 4;
  for (int b = 0; b < width; b++)
    bytes[b] = (unsigned char)(count >> 8 * (width - 1 - b));
  return pwrite(descriptor, bytes, width, 4) == width;
}
