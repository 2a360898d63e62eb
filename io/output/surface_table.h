// surface-NAME.csv: a row for each point of a surface.
#ifndef MF_OUTPUT_SURFACE_TABLE_H
#define MF_OUTPUT_SURFACE_TABLE_H

#include "io/output/types.h"

enum { MF_SURFACE_MOST_COLUMNS = 24 };

typedef struct {
  const mf_part *part;
  // Where a side continues the one before, its first row and the last of that become one, which has
  // the sum of their areas and the means of all else.
  const mf_surface *surface;
  const char *directory, *name;
  int column_count;
  const char *const *columns;
  int area_column;
  mf_element_source source;                         // gives [row][column] of a side
  int (*count_rows)(void *context, mf_global side); // with the source's context
} mf_surface_table;

// Collective. The file is replaced in one step.
mf_status mf_surface_table_write(const mf_surface_table *table, mf_error *error);

#endif
