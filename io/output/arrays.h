// Fills the variables of a classic netCDF file from any rank. netCDF defines the file, and its
// header says where they lie. So this needs no netCDF that is built for MPI. Private to io/output.
#ifndef MF_OUTPUT_ARRAYS_H
#define MF_OUTPUT_ARRAYS_H

#include "io/exodus/classic.h"
#include "io/output/shared_file.h"

// Collective. Rank 0 reads the header at `path`, and all get the list in their pools.
mf_status mf_arrays_list(const mf_comm *comm, const char *path, mf_pool *pool,
                         mf_classic_variables *variables, mf_error *error);

typedef struct {
  mf_shared_file file;
  mf_classic_variables variables;
  int64_t record_offset; // in bytes, from the first record to the one at hand
  int item_bytes;        // of the variable at hand
} mf_arrays;

// The values that are put next go to this variable, from this entry on.
void mf_arrays_seek(mf_arrays *out, const char *name, mf_global entry);

void mf_arrays_put_integer(mf_arrays *out, int64_t value);
void mf_arrays_put_doubles(mf_arrays *out, const double *values, int count);

#endif
