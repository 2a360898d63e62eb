#include <string.h>

#include "io/report/chart.h"
#include "io/report/sections.h"

bool mf_report_is_steady(const mf_csv_table *history) {
  const double *time = mf_csv_table_find(history, "", "time");
  return !time || history->row_count == 0 || time[history->row_count - 1] == time[0];
}

// A scalar has one column, and a vector three. Components that are always 0 are left out.
static void draw(FILE *page, const mf_csv_table *history, mf_chart chart, const char *quantity) {
  static const char *const components[] = {"x", "y", "z"};
  const char *owner = chart.owner ? chart.owner : "";
  char suffix[64];
  snprintf(suffix, sizeof suffix, "%s%s", chart.owner ? "_" : "", quantity);
  chart.lines[0].y = mf_csv_table_find(history, owner, suffix);
  for (int k = 0; k < 3; k++) {
    snprintf(suffix, sizeof suffix, "_%s_%s", quantity, components[k]);
    const double *y = mf_csv_table_find(history, owner, suffix);
    for (size_t i = 0; y && i < history->row_count; i++)
      if (k == 0 || y[i] != 0) {
        chart.lines[k].label = components[k];
        chart.lines[k].y = y;
      }
  }
  mf_chart_draw(page, &chart);
}

// Every force has a column NAME_moment_x, and every probe NAME_temperature.
static bool find_owner(const char *column, const char *suffix, char *owner, size_t size) {
  const size_t length = strlen(column), cut = strlen(suffix);
  if (length <= cut || strcmp(column + length - cut, suffix) != 0)
    return false;
  snprintf(owner, size, "%.*s", (int)(length - cut), column);
  return true;
}

static mf_chart titled(mf_chart chart, const char *title) {
  chart.title = title;
  return chart;
}

// An impulsive start would leave no room for the forces that follow it.
static void draw_forces(FILE *page, const mf_csv_table *history, mf_chart chart) {
  char owner[4096];
  const char *heading = "</div><h2>Forces</h2><div class=charts>\n";
  chart.owner = owner;
  chart.unsettled = chart.count < 4 ? 0 : 1 + chart.count / 10;
  for (int c = 0; c < history->column_count; c++)
    if (find_owner(history->names[c], "_moment_x", owner, sizeof owner)) {
      fputs(heading, page);
      heading = "";
      const bool scaled = mf_csv_table_find(history, owner, "_coefficient_x");
      draw(page, history, titled(chart, scaled ? "force coefficient" : "force"),
           scaled ? "coefficient" : "force");
      draw(page, history, titled(chart, scaled ? "moment coefficient" : "moment"),
           scaled ? "moment_coefficient" : "moment");
    }
}

static void draw_probes(FILE *page, const mf_csv_table *history, mf_chart chart) {
  static const char *const quantities[] = {"velocity", "pressure", "temperature"};
  char owner[4096];
  const char *heading = "</div><h2>Probes</h2><div class=charts>\n";
  chart.owner = owner;
  for (int c = 0; c < history->column_count; c++)
    if (find_owner(history->names[c], "_temperature", owner, sizeof owner)) {
      fputs(heading, page);
      heading = "";
      for (size_t i = 0; i < sizeof quantities / sizeof *quantities; i++)
        draw(page, history, titled(chart, quantities[i]), quantities[i]);
    }
}

void mf_report_put_history(FILE *page, const mf_csv_table *history) {
  const bool steady = mf_report_is_steady(history);
  const mf_chart chart = {.x_label = steady ? "iteration" : "time",
                          .count = history->row_count,
                          .x = mf_csv_table_find(history, "", steady ? "step" : "time")};
  mf_chart residual = titled(chart, "Residual");
  residual.logarithmic = true;
  fputs("<h2>Residual and energy</h2><div class=charts>\n", page);
  draw(page, history, residual, "residual");
  draw(page, history, titled(chart, "Kinetic energy"), "kinetic_energy");
  draw(page, history, titled(chart, "Dissipation rate"), "dissipation_rate");
  draw(page, history, titled(chart, "Total energy"), "total_energy");
  draw_forces(page, history, chart);
  draw_probes(page, history, chart);
  fputs("</div>\n", page);
}
