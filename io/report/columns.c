#include "io/report/columns.h"

#include <math.h>
#include <string.h>

bool mf_columns_next_owner(const mf_csv_table *table, const char *suffix, mf_column_owner *owner) {
  while (++owner->column < table->column_count) {
    const char *name = table->names[owner->column];
    const size_t length = strlen(name), cut = strlen(suffix);
    if (length > cut && strcmp(name + length - cut, suffix) == 0) {
      snprintf(owner->name, sizeof owner->name, "%.*s", (int)(length - cut), name);
      return true;
    }
  }
  return false;
}

// 0 for no column.
static double largest(const mf_csv_table *table, const double *column) {
  double found = 0;
  for (size_t i = 0; column && i < table->row_count; i++)
    found = fmax(found, fabs(column[i]));
  return found;
}

// A scalar has one column, and a vector three. What is always 0 is left out.
static void draw(FILE *page, const mf_csv_table *table, mf_chart chart, const char *title,
                 const char *suffix) {
  static const char *const components[] = {"x", "y", "z"};
  const double *scalar = mf_csv_table_find(table, chart.owner, suffix);
  chart.title = title;
  chart.lines[0].y = largest(table, scalar) > 0 ? scalar : NULL;
  for (int k = 0; k < 3; k++) {
    char whole[64];
    snprintf(whole, sizeof whole, "%s_%s", suffix, components[k]);
    const double *y = mf_csv_table_find(table, chart.owner, whole);
    if (largest(table, y) > 0) {
      chart.lines[k].label = components[k];
      chart.lines[k].y = y;
    }
  }
  mf_chart_draw(page, &chart);
}

static void draw_along_wind(FILE *page, const mf_csv_table *table, mf_chart chart) {
  draw(page, table, chart, "lift coefficient", "_lift_coefficient");
  draw(page, table, chart, "drag coefficient", "_drag_coefficient");
  if (chart.kind == MF_CHART_MARKED) {
    mf_chart polar = chart;
    polar.x = mf_csv_table_find(table, chart.owner, "_drag_coefficient");
    polar.x_label = "drag coefficient";
    draw(page, table, polar, "polar, lift against drag", "_lift_coefficient");
  }
  draw(page, table, chart, "pitching moment coefficient", "_pitching_moment_coefficient");
  draw(page, table, chart, "side force coefficient", "_side_force_coefficient");
}

static void draw_force(FILE *page, const mf_csv_table *table, mf_chart chart) {
  if (mf_csv_table_find(table, chart.owner, "_drag_coefficient")) {
    draw_along_wind(page, table, chart);
  } else if (mf_csv_table_find(table, chart.owner, "_coefficient_x")) {
    draw(page, table, chart, "force coefficient", "_coefficient");
    draw(page, table, chart, "moment coefficient", "_moment_coefficient");
  } else {
    draw(page, table, chart, "force", "_force");
    draw(page, table, chart, "moment", "_moment");
  }
}

// Through a wall, mass passes only as far as the equations are unsolved; through an inlet, hardly
// any heat. The larger of the two energy flows tells which this is.
static void draw_flow(FILE *page, const mf_csv_table *table, mf_chart chart) {
  const double *mass = mf_csv_table_find(table, chart.owner, "_mass_flow");
  const double *heat = mf_csv_table_find(table, chart.owner, "_heat_flow");
  const double *all_mass = mf_csv_table_find(table, "", "mass");
  const double *all_energy = mf_csv_table_find(table, "", "total_energy");
  if (!heat || !all_mass || !all_energy || table->row_count == 0)
    return;
  size_t last = table->row_count - 1;
  while (last > 0 && isnan(mass[last]))
    last--;
  if (fabs(heat[last]) > fabs(mass[last]) * all_energy[last] / all_mass[last]) {
    draw(page, table, chart, "heat flow", "_heat_flow");
    return;
  }
  draw(page, table, chart, "mass flow", "_mass_flow");
  draw(page, table, chart, "total pressure", "_total_pressure");
}

static void draw_probe(FILE *page, const mf_csv_table *table, mf_chart chart) {
  draw(page, table, chart, "velocity", "_velocity");
  draw(page, table, chart, "pressure", "_pressure");
  draw(page, table, chart, "temperature", "_temperature");
}

void mf_columns_draw(FILE *page, const mf_csv_table *table, mf_chart chart) {
  static const struct {
    const char *heading, *suffix;
    void (*draw)(FILE *, const mf_csv_table *, mf_chart);
  } groups[] = {{"Forces", MF_COLUMN_OF_FORCE, draw_force},
                {"Flows", MF_COLUMN_OF_FLOW, draw_flow},
                {"Probes", MF_COLUMN_OF_PROBE, draw_probe}};
  for (size_t g = 0; g < sizeof groups / sizeof *groups; g++) {
    mf_column_owner owner = {0};
    if (!mf_columns_next_owner(table, groups[g].suffix, &owner))
      continue;
    fprintf(page, "<h2>%s</h2><div class=charts>\n", groups[g].heading);
    chart.owner = owner.name;
    do
      groups[g].draw(page, table, chart);
    while (mf_columns_next_owner(table, groups[g].suffix, &owner));
    fputs("</div>\n", page);
  }
}
