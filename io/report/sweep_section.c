// The points of a sweep: a table of them, and their results against the key.
#include <math.h>
#include <string.h>

#include "io/report/columns.h"
#include "io/report/html.h"
#include "io/report/sections.h"

enum { key_column, status_column, first_result_column };

static bool is_done(const mf_csv_table *sweep, size_t row) {
  const char *status = sweep->texts[status_column][row];
  return strcmp(status, "converged") == 0 || strcmp(status, "finished") == 0;
}

static void put_cell(FILE *page, const mf_csv_table *sweep, long row, const char *owner,
                     const char *suffix, const char *label) {
  const double *column = mf_csv_table_find(sweep, owner, suffix);
  if (column && row < 0) {
    fputs("<th>", page);
    mf_html_text(page, owner);
    fprintf(page, "%s%s", *owner ? ": " : "", label);
  } else if (column) {
    fprintf(page, isnan(column[row]) ? "<td>" : "<td>%.6g", column[row]);
  }
}

// Row -1 has the headings.
static void put_row(FILE *page, const mf_csv_table *sweep, long row) {
  for (int c = key_column; c <= status_column; c++) {
    const bool stands_out = row >= 0 && !is_done(sweep, row);
    fputs(c == key_column ? "<tr>" : "", page);
    fputs(row < 0 ? "<th>" : stands_out ? "<td class=failed>" : "<td>", page);
    mf_html_text(page, row < 0 ? sweep->names[c] : sweep->texts[c][row]);
  }
  put_cell(page, sweep, row, "", "step", "steps");
  for (mf_column_owner force = {0}; mf_columns_next_owner(sweep, MF_COLUMN_OF_FORCE, &force);) {
    put_cell(page, sweep, row, force.name, "_lift_coefficient", "lift");
    put_cell(page, sweep, row, force.name, "_drag_coefficient", "drag");
    put_cell(page, sweep, row, force.name, "_pitching_moment_coefficient", "pitching moment");
    if (!mf_csv_table_find(sweep, force.name, "_drag_coefficient"))
      put_cell(page, sweep, row, force.name, "_force_x", "force along x");
  }
  for (mf_column_owner flow = {0}; mf_columns_next_owner(sweep, MF_COLUMN_OF_FLOW, &flow);)
    put_cell(page, sweep, row, flow.name, "_mass_flow", "mass flow");
}

void mf_report_put_sweep(FILE *page, const mf_csv_table *sweep) {
  bool is_numeric = true;
  for (size_t i = 0; i < sweep->row_count; i++) {
    is_numeric &= isfinite(sweep->columns[key_column][i]);
    for (int c = first_result_column; !is_done(sweep, i) && c < sweep->column_count; c++)
      sweep->columns[c][i] = NAN;
  }
  fputs("<h2>Sweep</h2><div class=wide><table>", page);
  for (long row = -1; row < (long)sweep->row_count; row++)
    put_row(page, sweep, row);
  fputs("</table></div>\n", page);
  for (size_t i = 0; !is_numeric && i < sweep->row_count; i++)
    sweep->columns[key_column][i] = (double)i + 1;
  mf_columns_draw(page, sweep,
                  (mf_chart){.kind = MF_CHART_MARKED,
                             .x_label = is_numeric ? sweep->names[key_column] : "point",
                             .count = sweep->row_count,
                             .x = sweep->columns[key_column]});
}
