// Charts of the columns that a history and the table of a sweep have in common. Private to
// io/report.
#ifndef MF_REPORT_COLUMNS_H
#define MF_REPORT_COLUMNS_H

#include "io/output/csv.h"
#include "io/report/chart.h"

// A column that every force has, every flow, and every probe, after its name.
#define MF_COLUMN_OF_FORCE "_moment_x"
#define MF_COLUMN_OF_FLOW "_mass_flow"
#define MF_COLUMN_OF_PROBE "_velocity_z"

typedef struct {
  int column; // starts as 0
  char name[4096];
} mf_column_owner;

// Goes to the next owner of a column with this suffix. False if there is none.
bool mf_columns_next_owner(const mf_csv_table *table, const char *suffix, mf_column_owner *owner);

// Draws the forces, flows and probes, each under its heading. `chart` has all but its lines and
// names.
void mf_columns_draw(FILE *page, const mf_csv_table *table, mf_chart chart);

#endif
