// The header of a classic netCDF file (CDF-1, 2 or 5). netCDF reads the missing part of such a file
// as zeros, and does not tell where the variables lie. So the header is read here.
#ifndef MF_EXODUS_CLASSIC_H
#define MF_EXODUS_CLASSIC_H

#include <stdint.h>
#include <stdio.h>

#include "components/base/pool.h"
#include "components/base/status.h"

// Refuses a file that is shorter than its header says. Files of other formats pass.
mf_status mf_classic_check_length(FILE *file, mf_error *error);

typedef struct {
  char name[64]; // a longer one is cut
  int64_t begin; // in the file; of its first record, if it has records
  int item_bytes;
} mf_classic_variable;

typedef struct {
  int count;
  mf_classic_variable *items;
} mf_classic_variables;

// They live in the pool. There are none if the header cannot be read, or if the pool fails.
mf_classic_variables mf_classic_list(const char *path, mf_pool *pool);

// Null if there is none of that name.
const mf_classic_variable *mf_classic_find(mf_classic_variables variables, const char *name);

#endif
