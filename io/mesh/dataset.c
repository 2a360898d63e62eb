#include "io/mesh/dataset.h"

#include <errno.h>
#include <inttypes.h>
#include <netcdf.h>
#include <stdlib.h>
#include <string.h>

#include "io/exodus/classic.h"
#include "io/mesh/compression.h"

// Far above any mesh that fits a rank, and low enough that no product of two counts is in doubt.
static const double max_values = 4e9;

mf_dataset_name mf_numbered(const char *stem, mf_global number) {
  mf_dataset_name name;
  snprintf(name.text, sizeof name.text, "%s%" PRId64, stem, number);
  return name;
}

mf_status mf_dataset_open(mf_dataset *dataset, const char *path, mf_error *error) {
  *dataset = (mf_dataset){.error = error};
  FILE *file = fopen(path, "rb");
  if (!file)
    return mf_error_set(error, MF_BAD_INPUT, "cannot be opened: %s", strerror(errno));
  const mf_status length = mf_classic_check_length(file, error);
  fseek(file, 0, SEEK_END);
  dataset->most_bytes = mf_compression_limit(ftell(file));
  fclose(file);
  MF_TRY(length);
  // netCDF takes some relative paths for URLs, and no absolute one.
  char *absolute = realpath(path, NULL);
  const int code = absolute ? nc_open(absolute, NC_NOWRITE, &dataset->id) : errno;
  free(absolute);
  if (code == NC_NOERR)
    return MF_OK;
  return mf_error_set(error, MF_BAD_INPUT,
                      "the file is cut short or damaged, or another program is writing it (%s)",
                      nc_strerror(code));
}

void mf_dataset_close(mf_dataset *dataset) {
  nc_close(dataset->id);
  mf_pool_clear(&dataset->pool);
}

mf_global mf_dataset_dimension(const mf_dataset *dataset, const char *name) {
  int id;
  size_t length;
  if (nc_inq_dimid(dataset->id, name, &id) != NC_NOERR ||
      nc_inq_dimlen(dataset->id, id, &length) != NC_NOERR)
    return 0;
  return (double)length < max_values ? (mf_global)length : (mf_global)max_values;
}

// -1 if there is none.
static int variable_id(const mf_dataset *dataset, const char *variable) {
  int id;
  return nc_inq_varid(dataset->id, variable, &id) == NC_NOERR ? id : -1;
}

bool mf_dataset_has(const mf_dataset *dataset, const char *variable) {
  return variable_id(dataset, variable) >= 0;
}

bool mf_dataset_is_single(const mf_dataset *dataset, const char *variable) {
  nc_type type;
  return nc_inq_vartype(dataset->id, variable_id(dataset, variable), &type) == NC_NOERR &&
         type == NC_FLOAT;
}

// How many values a variable has; -1 if it is missing or has more than two dimensions.
static double size_of(const mf_dataset *dataset, int id) {
  int rank, dimensions[2];
  if (id < 0 || nc_inq_varndims(dataset->id, id, &rank) != NC_NOERR || rank > 2 ||
      nc_inq_vardimid(dataset->id, id, dimensions) != NC_NOERR)
    return -1;
  double size = 1;
  for (int i = 0; i < rank; i++) {
    size_t length = 0;
    nc_inq_dimlen(dataset->id, dimensions[i], &length);
    size *= (double)length;
  }
  return size;
}

static mf_status damaged(const mf_dataset *dataset, const char *variable, const char *cause) {
  mf_error_set(dataset->error, MF_BAD_INPUT, "the file is damaged: its variable %s %s", variable,
               cause);
  return MF_BAD_INPUT;
}

static mf_status read_values(mf_dataset *dataset, const char *variable, mf_global count,
                             nc_type type, void **values) {
  const int id = variable_id(dataset, variable);
  if (count > 0 && id < 0)
    return damaged(dataset, variable, "is missing");
  if (count > 0 && (size_of(dataset, id) != (double)count || (double)count >= max_values))
    return damaged(dataset, variable, "has the wrong size");
  if (count > dataset->most_bytes / (type == NC_CHAR ? 1 : (int64_t)sizeof(float)))
    return damaged(dataset, variable, "has more values than the file has room for");
  *values = mf_pool_allocate(&dataset->pool, count, type == NC_CHAR ? 1 : sizeof(double));
  if (!*values)
    return mf_error_no_memory(dataset->error, "the mesh");
  const int code = count == 0          ? NC_NOERR
                   : type == NC_CHAR   ? nc_get_var_text(dataset->id, id, *values)
                   : type == NC_DOUBLE ? nc_get_var_double(dataset->id, id, *values)
                                       : nc_get_var_longlong(dataset->id, id, *values);
  return code == NC_NOERR ? MF_OK : damaged(dataset, variable, "cannot be read");
}

mf_status mf_dataset_integers(mf_dataset *dataset, const char *variable, mf_global count,
                              long long **values) {
  void *read;
  MF_TRY(read_values(dataset, variable, count, NC_INT64, &read));
  *values = read;
  return MF_OK;
}

mf_status mf_dataset_reals(mf_dataset *dataset, const char *variable, mf_global count,
                           double **values) {
  void *read;
  MF_TRY(read_values(dataset, variable, count, NC_DOUBLE, &read));
  *values = read;
  return MF_OK;
}

mf_status mf_dataset_ids(mf_dataset *dataset, const char *variable, mf_global count,
                         long long **ids) {
  if (mf_dataset_has(dataset, variable))
    return mf_dataset_integers(dataset, variable, count, ids);
  *ids = MF_ALLOCATE(&dataset->pool, long long, count);
  if (!*ids)
    return mf_error_no_memory(dataset->error, "the mesh");
  for (mf_global i = 0; i < count; i++)
    (*ids)[i] = i + 1;
  return MF_OK;
}

mf_status mf_dataset_names(mf_dataset *dataset, const char *variable, mf_global count,
                           const char ***names) {
  const double size = size_of(dataset, variable_id(dataset, variable));
  const mf_global width = size > 0 && size < max_values && count > 0 ? (mf_global)size / count : 0;
  void *rows;
  MF_TRY(read_values(dataset, variable, count * width, NC_CHAR, &rows));
  char *texts = mf_pool_allocate(&dataset->pool, count, width + 1);
  *names = MF_ALLOCATE(&dataset->pool, const char *, count);
  if (!texts || !*names)
    return mf_error_no_memory(dataset->error, "the mesh");
  for (mf_global i = 0; i < count; i++) {
    char *name = memcpy(texts + i * (width + 1), (char *)rows + i * width, width);
    for (size_t length = strlen(name); length > 0 && name[length - 1] == ' ';)
      name[--length] = '\0';
    (*names)[i] = name;
  }
  return MF_OK;
}

mf_dataset_name mf_dataset_attribute(mf_dataset *dataset, const char *variable,
                                     const char *attribute) {
  mf_dataset_name value = {""};
  const int id = variable_id(dataset, variable);
  nc_type type;
  size_t length;
  if (id < 0 || nc_inq_att(dataset->id, id, attribute, &type, &length) != NC_NOERR)
    return value;
  char *text = NULL;
  if (type == NC_STRING && length == 1) { // as Python writes it to netCDF-4
    if (nc_get_att_string(dataset->id, id, attribute, &text) == NC_NOERR && text)
      snprintf(value.text, sizeof value.text, "%s", text);
    nc_free_string(1, &text);
    return value;
  }
  text = mf_pool_allocate(&dataset->pool, length + 1, 1);
  if (text && nc_get_att_text(dataset->id, id, attribute, text) == NC_NOERR)
    snprintf(value.text, sizeof value.text, "%s", text);
  return value;
}
