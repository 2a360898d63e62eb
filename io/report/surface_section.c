// Pressure, friction and heat flux along a surface.
#include <math.h>

#include "io/output/directory.h"
#include "io/output/file.h"
#include "io/report/chart.h"
#include "io/report/html.h"
#include "io/report/sections.h"

enum { station_count = MF_CHART_LINES - 1 };

// The rows of a table as points of a chart, with a gap between one curve and the next.
typedef struct {
  const mf_csv_table *table;
  const double *positions[3], *normals[3], *area, *piece; // the last is null in 3-D
  int along, across;                                      // axes
  double low[3], high[3];
  mf_chart chart;
  long *rows; // [point]: -1 for a gap
  int *lines; // [point]: which it is on
  double *x, *y[MF_CHART_LINES];
  char labels[MF_CHART_LINES][32];
} surface_plot;

static const char *const axis_names[] = {"x", "y", "z"};

// A freestream runs along x, unless the surface stands across it.
static void choose_axes(surface_plot *plot, bool has_freestream) {
  double extents[3];
  for (int k = 0; k < 3; k++) {
    plot->low[k] = INFINITY;
    plot->high[k] = -INFINITY;
    for (size_t i = 0; i < plot->table->row_count; i++) {
      plot->low[k] = fmin(plot->low[k], plot->positions[k][i]);
      plot->high[k] = fmax(plot->high[k], plot->positions[k][i]);
    }
    extents[k] = (plot->high[k] - plot->low[k]) * (k > 0 ? 1 : has_freestream ? 20 : 2);
    plot->along = extents[k] > extents[plot->along] ? k : plot->along;
  }
  const int one = (plot->along + 1) % 3, other = (plot->along + 2) % 3;
  plot->across = extents[other] > extents[one] ? other : one;
}

// In 2-D a curve's two faces are told apart. In 3-D three narrow bands stand out from the rest.
static int line_of(const surface_plot *plot, size_t row) {
  const double band = 0.02; // of the span, to either side
  const int k = plot->across;
  if (plot->piece)
    return plot->normals[k][row] > 0;
  const double place = (plot->positions[k][row] - plot->low[k]) / (plot->high[k] - plot->low[k]);
  int line = 0;
  while (line < station_count && !(fabs(place - (line + 0.5) / station_count) < band))
    line++;
  return line;
}

static void name_lines(surface_plot *plot) {
  static const char *const faces[2][2] = {{"right side", "left side"},
                                          {"upper side", "lower side"}};
  const int k = plot->across;
  for (size_t i = 0; i < plot->chart.count; i++)
    plot->chart.lines[plot->lines[i]].y = plot->y[plot->lines[i]];
  for (int line = 0; line < station_count && !plot->piece; line++) {
    snprintf(plot->labels[line], sizeof plot->labels[line], "%s = %.3g", axis_names[k],
             plot->low[k] + (line + 0.5) / station_count * (plot->high[k] - plot->low[k]));
    plot->chart.lines[line].label = plot->labels[line];
  }
  for (int line = 0; line < 2 && plot->piece && plot->chart.lines[!line].y; line++)
    plot->chart.lines[line].label = faces[k == 1][line];
}

static void add_point(surface_plot *plot, long row, int line) {
  plot->rows[plot->chart.count] = row;
  plot->lines[plot->chart.count] = line;
  plot->x[plot->chart.count++] = row < 0 ? NAN : plot->positions[plot->along][row];
}

// Where a curve goes over to its other face, both lines have the point.
static void lay_out(surface_plot *plot) {
  for (long i = 0; i < (long)plot->table->row_count; i++) {
    const int line = line_of(plot, i);
    if (plot->piece && i > 0 && plot->piece[i] != plot->piece[i - 1])
      add_point(plot, -1, line);
    else if (plot->piece && i > 0 && line != line_of(plot, i - 1))
      add_point(plot, i - 1, line);
    add_point(plot, i, line);
  }
  name_lines(plot);
}

// Values that are all 0 are left out.
static void draw(FILE *page, const surface_plot *plot, mf_chart chart, const char *title,
                 const double *values) {
  bool any = false;
  for (size_t i = 0; values && i < chart.count; i++)
    for (int line = 0; line < MF_CHART_LINES; line++) {
      const bool is_on = plot->rows[i] >= 0 && plot->lines[i] == line;
      plot->y[line][i] = is_on ? values[plot->rows[i]] : NAN;
      any |= is_on && plot->y[line][i] != 0;
    }
  chart.title = title;
  if (any)
    mf_chart_draw(page, &chart);
}

// Its component along the chart's axis, in which separation shows.
static void draw_friction(FILE *page, const surface_plot *plot, const char *name,
                          const char *prefix) {
  const double room = 8; // times the mean: at a sharp leading edge there is no bound
  const double *values = mf_csv_table_find(plot->table, prefix, axis_names[plot->along]);
  double sum = 0, area = 0;
  for (size_t i = 0; i < plot->table->row_count; i++) {
    sum += values ? plot->area[i] * fabs(values[i]) : 0;
    area += plot->area[i];
  }
  char title[64];
  snprintf(title, sizeof title, "%s along %s", name, axis_names[plot->along]);
  mf_chart chart = plot->chart;
  chart.limit = room * sum / area;
  draw(page, plot, chart, title, values);
}

static void draw_all(FILE *page, surface_plot *plot) {
  const double *coefficient = mf_csv_table_find(plot->table, "", "pressure_coefficient");
  choose_axes(plot, coefficient);
  plot->chart.kind = plot->piece ? MF_CHART_CURVE : MF_CHART_CLOUD;
  plot->chart.x_label = axis_names[plot->along];
  plot->chart.x = plot->x;
  lay_out(plot);
  if (coefficient) {
    mf_chart suction_up = plot->chart;
    suction_up.upside_down = true;
    draw(page, plot, suction_up, "pressure coefficient", coefficient);
    draw_friction(page, plot, "friction coefficient", "friction_coefficient_");
  } else {
    draw(page, plot, plot->chart, "pressure", mf_csv_table_find(plot->table, "", "pressure"));
    draw_friction(page, plot, "shear", "shear_");
  }
  draw(page, plot, plot->chart, "heat flux", mf_csv_table_find(plot->table, "", "heat_flux"));
}

static mf_status prepare(surface_plot *plot, mf_pool *pool, mf_error *error) {
  const mf_csv_table *table = plot->table;
  plot->area = mf_csv_table_find(table, "", "area");
  plot->piece = mf_csv_table_find(table, "", "piece");
  bool is_whole = plot->area;
  for (int k = 0; k < 3; k++) {
    plot->positions[k] = mf_csv_table_find(table, "", axis_names[k]);
    plot->normals[k] = mf_csv_table_find(table, "normal_", axis_names[k]);
    is_whole = is_whole && plot->positions[k] && plot->normals[k];
  }
  if (!is_whole) {
    mf_error_set(error, MF_BAD_INPUT, "its table lacks some columns");
    return MF_BAD_INPUT;
  }
  const size_t most = 2 * table->row_count;
  plot->rows = MF_ALLOCATE(pool, long, most);
  plot->lines = MF_ALLOCATE(pool, int, most);
  plot->x = MF_ALLOCATE(pool, double, most);
  for (int line = 0; line < MF_CHART_LINES; line++)
    plot->y[line] = MF_ALLOCATE(pool, double, most);
  return pool->failed ? mf_error_no_memory(error, "its chart") : MF_OK;
}

void mf_report_put_surface(FILE *page, const char *directory, const char *name) {
  char path[PATH_MAX];
  mf_pool pool = {0};
  mf_csv_table table;
  mf_error error = {"its path is too long"};
  surface_plot plot = {&table, .chart = {.owner = name}};
  if (mf_file_join(directory, mf_directory_surface_name(name).text, path) &&
      mf_csv_table_read(path, &pool, &table, &error) == MF_OK &&
      prepare(&plot, &pool, &error) == MF_OK) {
    draw_all(page, &plot);
  } else {
    fputs("<p>No chart of ", page);
    mf_html_text(page, name);
    fputs(": ", page);
    mf_html_text(page, error.text);
    fputs(".</p>\n", page);
  }
  mf_pool_clear(&pool);
}
