// history.csv, read back by columns.
#ifndef MF_REPORT_CSV_TABLE_H
#define MF_REPORT_CSV_TABLE_H

#include "components/base/pool.h"
#include "components/base/status.h"

typedef struct {
  int column_count;
  size_t row_count;
  const char **names;
  double **columns; // NaN where a cell holds no number
} mf_csv_table;

// The arrays belong to the pool. A last row that is still being written is left out.
mf_status mf_csv_table_read(const char *path, mf_pool *pool, mf_csv_table *table, mf_error *error);

// The column whose name is these two joined, or null.
const double *mf_csv_table_find(const mf_csv_table *table, const char *owner, const char *suffix);

#endif
