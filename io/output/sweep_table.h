// sweep.csv: a row for each point of a sweep, with the last row of that point's history.
#ifndef MF_OUTPUT_SWEEP_TABLE_H
#define MF_OUTPUT_SWEEP_TABLE_H

#include "io/output/csv.h"
#include "io/output/directory.h"

typedef struct {
  const char *value, *status;
  int column_count; // 0 while there are no results
  const char **names;
  double *values;
} mf_sweep_row;

typedef struct {
  mf_pool *pool;
  const char *directory, *key;
  int row_count;
  mf_sweep_row *rows;
} mf_sweep_table;

// The name of a point's output directory, within the sweep's. `values` are those of the points up
// to it.
mf_file_name mf_sweep_point_name(const char *key, const char *const *values, int point);

// Gives a row the results in an output directory, or none if it has no history.
void mf_sweep_table_fill(const mf_sweep_table *table, int row, const char *directory);

// Moves a file that has points which this table lacks into a new folder previous-N.
mf_status mf_sweep_table_set_aside(const mf_sweep_table *table, mf_note *note, mf_error *error);

// The file is replaced in one step.
mf_status mf_sweep_table_write(const mf_sweep_table *table, mf_error *error);

#endif
