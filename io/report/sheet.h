// history.csv, read back by columns.
#ifndef MF_REPORT_SHEET_H
#define MF_REPORT_SHEET_H

#include "components/base/pool.h"
#include "components/base/status.h"

typedef struct {
  int column_count;
  size_t row_count;
  const char **names;
  double **columns; // NaN where a cell holds no number
} mf_sheet;

// The arrays belong to the pool. A last row that is still being written is left out.
mf_status mf_sheet_read(const char *path, mf_pool *pool, mf_sheet *sheet, mf_error *error);

// The column whose name is these two joined, or null.
const double *mf_sheet_find(const mf_sheet *sheet, const char *owner, const char *suffix);

#endif
