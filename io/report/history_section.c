#include <math.h>

#include "io/report/columns.h"
#include "io/report/sections.h"

bool mf_report_is_steady(const mf_csv_table *history) {
  const double *time = mf_csv_table_find(history, "", "time");
  return !time || history->row_count == 0 || time[history->row_count - 1] == time[0];
}

// Null for a column that hardly changes, as do the means over the large domain around a body.
static const double *find_varying(const mf_csv_table *history, const char *name) {
  const double least_change = 1e-3;
  const double *column = mf_csv_table_find(history, "", name);
  double low = INFINITY, high = -INFINITY;
  for (size_t i = 0; column && i < history->row_count; i++) {
    low = fmin(low, column[i]);
    high = fmax(high, column[i]);
  }
  return high - low > least_change * fabs(high) ? column : NULL;
}

static void draw_energies(FILE *page, const mf_csv_table *history, mf_chart chart) {
  static const char *const energies[][2] = {{"kinetic_energy", "Kinetic energy"},
                                            {"dissipation_rate", "Dissipation rate"},
                                            {"total_energy", "Total energy"}};
  bool any = false;
  for (size_t i = 0; i < sizeof energies / sizeof *energies; i++) {
    chart.title = energies[i][1];
    chart.lines[0].y = find_varying(history, energies[i][0]);
    if (!chart.lines[0].y)
      continue;
    fputs(any ? "" : "<h2>Energy</h2><div class=charts>\n", page);
    any = true;
    mf_chart_draw(page, &chart);
  }
  fputs(any ? "</div>\n" : "", page);
}

static void draw_residual(FILE *page, const mf_csv_table *history, mf_chart chart) {
  chart.title = "Residual";
  chart.logarithmic = true;
  chart.lines[0].y = mf_csv_table_find(history, "", "residual");
  fputs("<h2>Convergence</h2><div class=charts>\n", page);
  mf_chart_draw(page, &chart);
  fputs("</div>\n", page);
}

// The energies of iterates mean nothing, and nor does the residual of each time step.
void mf_report_put_history(FILE *page, const mf_csv_table *history) {
  const bool steady = mf_report_is_steady(history);
  mf_chart chart = {.x_label = steady ? "iteration" : "time",
                    .count = history->row_count,
                    .x = mf_csv_table_find(history, "", steady ? "step" : "time")};
  (steady ? draw_residual : draw_energies)(page, history, chart);
  // An impulsive start would leave no room for what follows it.
  chart.unsettled = chart.count < 4 ? 0 : 1 + chart.count / 10;
  mf_columns_draw(page, history, chart);
}
