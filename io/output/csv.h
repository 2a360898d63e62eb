// CSV files as RFC 4180 has them: text for a cell, and a whole file read back by columns.
#ifndef MF_OUTPUT_CSV_H
#define MF_OUTPUT_CSV_H

#include "components/base/pool.h"
#include "components/base/status.h"

// A cell that no reader takes for anything but this text. It is empty if the pool fails.
const char *mf_csv_text(mf_pool *pool, const char *text);

typedef struct {
  int column_count;
  size_t row_count;
  const char **names;
  double **columns;    // NaN where a cell holds no number
  const char ***texts; // the same cells as they were written
} mf_csv_table;

// The arrays belong to the pool. A last row that is still being written is left out.
mf_status mf_csv_table_read(const char *path, mf_pool *pool, mf_csv_table *table, mf_error *error);

// The column whose name is these two joined, or null.
const double *mf_csv_table_find(const mf_csv_table *table, const char *owner, const char *suffix);

#endif
