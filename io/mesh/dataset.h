// Reads netCDF variables, and checks the size of each before it does.
#ifndef MF_IO_MESH_DATASET_H
#define MF_IO_MESH_DATASET_H

#include "components/base/index.h"
#include "components/base/pool.h"
#include "components/base/status.h"

// What is read lives in the pool, until the dataset is closed.
typedef struct {
  mf_pool pool;
  int id;
  int64_t most_bytes; // that one variable can be believed to hold: netCDF-4 may compress it
  mf_error *error;
} mf_dataset;

// The name of a dimension or a variable.
typedef struct {
  char text[48];
} mf_dataset_name;

// Such as connect3.
mf_dataset_name mf_numbered(const char *stem, mf_global number);

// There is nothing to close after a failure.
mf_status mf_dataset_open(mf_dataset *dataset, const char *path, mf_error *error);
void mf_dataset_close(mf_dataset *dataset);

// 0 if there is no such dimension.
mf_global mf_dataset_dimension(const mf_dataset *dataset, const char *name);
bool mf_dataset_has(const mf_dataset *dataset, const char *variable);
bool mf_dataset_is_single(const mf_dataset *dataset, const char *variable);

// The variable must have exactly `count` values. If that is none it need not exist.
mf_status mf_dataset_integers(mf_dataset *dataset, const char *variable, mf_global count,
                              long long **values);
mf_status mf_dataset_reals(mf_dataset *dataset, const char *variable, mf_global count,
                           double **values);

// As mf_dataset_integers, but 1, 2, 3 and so on if the variable is missing.
mf_status mf_dataset_ids(mf_dataset *dataset, const char *variable, mf_global count,
                         long long **ids);

// Rows of text, whole and without trailing spaces. They are empty if the variable is missing.
mf_status mf_dataset_names(mf_dataset *dataset, const char *variable, mf_global count,
                           const char ***names);

// A variable's text attribute, cut to fit; empty if there is none.
mf_dataset_name mf_dataset_attribute(mf_dataset *dataset, const char *variable,
                                     const char *attribute);

#endif
