// Writing a netCDF file of the classic kind. After a call has failed the later ones do nothing, so
// a row of them needs one look at `status`.
#ifndef MF_EXODUS_NETCDF_FILE_H
#define MF_EXODUS_NETCDF_FILE_H

#include <netcdf.h>
#include <stdbool.h>
#include <stdint.h>

#include "components/base/status.h"

// Starts as {0}.
typedef struct {
  bool is_open;
  int id;
  int status; // netCDF's own
} mf_netcdf;

// The name of a dimension or a variable, by value.
typedef struct {
  char text[64];
} mf_netcdf_name;

mf_netcdf_name mf_netcdf_name_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Each starts afresh, whatever failed before. `mode` is that of nc_create or nc_open.
void mf_netcdf_create(mf_netcdf *file, const char *path, int mode);
void mf_netcdf_open(mf_netcdf *file, const char *path, int mode);

// Hands the data to the system, and only then the header that counts it.
void mf_netcdf_flush(mf_netcdf *file);

// Closes it after a failure too. Accepts a file that is not open.
void mf_netcdf_close(mf_netcdf *file);

// The first failure, if any, as one to write `path`.
mf_status mf_netcdf_check(const mf_netcdf *file, const char *path, mf_error *error);

// Definitions. `rows` and `columns` are dimensions, and `columns` is -1 for a vector.
int mf_netcdf_add_dimension(mf_netcdf *file, const char *name, size_t length);
int mf_netcdf_add_variable(mf_netcdf *file, const char *name, nc_type type, int rows, int columns);
int mf_netcdf_add_array(mf_netcdf *file, const char *name, nc_type type, int rank,
                        const int *dimensions);
void mf_netcdf_set_text(mf_netcdf *file, int variable, const char *name, const char *text);
void mf_netcdf_set_number(mf_netcdf *file, const char *name, nc_type type, double value);
void mf_netcdf_end_definitions(mf_netcdf *file);

double mf_netcdf_number(mf_netcdf *file, const char *name);
size_t mf_netcdf_record_count(mf_netcdf *file);
int mf_netcdf_variable(mf_netcdf *file, const char *name);

// A block of a variable. Entries beyond the variable's dimensions are not used.
typedef struct {
  size_t start[3], count[3];
} mf_netcdf_slab;

void mf_netcdf_put_text(mf_netcdf *file, int variable, mf_netcdf_slab slab, const char *text);
void mf_netcdf_put_integers(mf_netcdf *file, int variable, mf_netcdf_slab slab,
                            const long long *values);
void mf_netcdf_put_doubles(mf_netcdf *file, int variable, mf_netcdf_slab slab,
                           const double *values);

// Sets the count of records in the header of a file that netCDF does not have open. False, with
// errno set, on failure.
bool mf_netcdf_set_record_count(int descriptor, uint64_t count);

#endif
