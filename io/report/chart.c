#include "io/report/chart.h"

#include <math.h>

#include "io/report/html.h"

enum { width = 480, height = 280, left = 78, right = 462, top = 10, bottom = 238 };

// From values to the frame.
typedef struct {
  double low, high, tick;
  double start, end;
} axis;

static double place(axis along, double value) {
  const double share = (value - along.low) / (along.high - along.low);
  return along.start + fmin(fmax(share, -100), 100) * (along.end - along.start);
}

// Ticks are 1, 2 or 5 times a power of ten apart.
static axis make_axis(double low, double high, bool whole, double start, double end) {
  const double least = fmax(1e-9 * fmax(fabs(low), fabs(high)), 1e-300);
  if (high - low < least) {
    const double margin = whole || high == 0 ? 1 : 0.05 * fabs(high);
    low -= margin;
    high += margin;
  }
  const double rough = (high - low) / 7, decade = pow(10, floor(log10(rough)));
  const double tick = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : 2);
  return (axis){low, high, whole ? fmax(tick, 1) : tick, start, end};
}

static double value_at(const mf_chart *chart, int line, size_t i) {
  const double y = chart->lines[line].y ? chart->lines[line].y[i] : NAN;
  return chart->logarithmic ? log10(y) : y;
}

static void put_number(FILE *page, axis along, double value) {
  const double size = fmax(fabs(along.low), fabs(along.high));
  const int digits = (int)fmax(2 + floor(log10(size)) - floor(log10(along.tick)), 4);
  fprintf(page, "%.*g", digits, value + 0.0);
}

static void draw_axes(FILE *page, const mf_chart *chart, axis x, axis y) {
  for (long long i = llround(ceil(x.low / x.tick)); (double)i <= x.high / x.tick + 1e-6; i++) {
    const double at = place(x, (double)i * x.tick);
    fprintf(page, "<path class=grid d='M%.1f %dV%d'/><text x=%.1f y=%d text-anchor=middle>", at,
            top, bottom, at, bottom + 16);
    put_number(page, x, (double)i * x.tick);
    fputs("</text>", page);
  }
  for (long long i = llround(ceil(y.low / y.tick)); (double)i <= y.high / y.tick + 1e-6; i++) {
    const double at = place(y, (double)i * y.tick);
    fprintf(page, "<path class=grid d='M%d %.1fH%d'/><text x=%d y=%.1f text-anchor=end>%s", left,
            at, right, left - 5, at + 4, chart->logarithmic ? "1e" : "");
    put_number(page, y, (double)i * y.tick);
    fputs("</text>", page);
  }
  fprintf(page, "<path class=frame d='M%d %dV%dH%d'/><text x=%d y=%d text-anchor=middle>", left,
          top, bottom, right, (left + right) / 2, height - 6);
  mf_html_text(page, chart->x_label);
  fputs("</text>", page);
}

// Of the points in one column of pixels only the lowest and the highest are drawn.
static void draw_history(FILE *page, const mf_chart *chart, int line, axis x, axis y) {
  fprintf(page, "<polyline class=line%d points='", line);
  for (size_t i = 0, end; i < chart->count; i = end) {
    size_t low = i, high = i;
    for (end = i + 1; end < chart->count && place(x, chart->x[end]) < place(x, chart->x[i]) + 0.5;
         end++) {
      low = value_at(chart, line, end) >= value_at(chart, line, low) ? low : end;
      high = value_at(chart, line, end) <= value_at(chart, line, high) ? high : end;
    }
    const size_t kept[2] = {low < high ? low : high, low < high ? high : low};
    for (int k = 0; k < 1 + (low != high || chart->count == 1); k++)
      if (isfinite(value_at(chart, line, kept[k]) + chart->x[kept[k]]))
        fprintf(page, "%.1f,%.1f ", place(x, chart->x[kept[k]]),
                place(y, value_at(chart, line, kept[k])));
  }
  fputs("'/>", page);
}

static void draw_curve(FILE *page, const mf_chart *chart, int line, axis x, axis y) {
  bool is_open = false;
  for (size_t i = 0; i <= chart->count; i++) {
    const bool is_point = i < chart->count && isfinite(value_at(chart, line, i) + chart->x[i]);
    if (is_point != is_open)
      fprintf(page, is_point ? "<polyline class=line%d points='" : "'/>", line);
    is_open = is_point;
    if (is_point)
      fprintf(page, "%.1f,%.1f ", place(x, chart->x[i]), place(y, value_at(chart, line, i)));
  }
}

// A stroke of no length with round ends is a dot. One to a pixel bounds the size of the page.
static void draw_dots(FILE *page, const mf_chart *chart, int line, axis x, axis y) {
  bool taken[height][width] = {0};
  fprintf(page, "<path class='line%d %s' d='", line,
          chart->kind == MF_CHART_MARKED ? "marks" : "cloud");
  for (size_t i = 0; i < chart->count; i++) {
    if (!isfinite(value_at(chart, line, i) + chart->x[i]))
      continue;
    const double across = place(x, chart->x[i]), down = place(y, value_at(chart, line, i));
    if (down < 0 || down >= height || across < 0 || across >= width ||
        taken[(int)down][(int)across])
      continue;
    taken[(int)down][(int)across] = true;
    fprintf(page, "M%.1f %.1fh0", across, down);
  }
  fputs("'/>", page);
}

static void draw_line(FILE *page, const mf_chart *chart, int line, axis x, axis y) {
  if (chart->kind == MF_CHART_HISTORY)
    draw_history(page, chart, line, x, y);
  if (chart->kind == MF_CHART_CURVE || chart->kind == MF_CHART_MARKED)
    draw_curve(page, chart, line, x, y);
  if (chart->kind == MF_CHART_MARKED || chart->kind == MF_CHART_CLOUD)
    draw_dots(page, chart, line, x, y);
}

static void put_caption(FILE *page, const mf_chart *chart) {
  fputs("<figure><figcaption><b>", page);
  if (chart->owner)
    mf_html_text(page, chart->owner);
  fprintf(page, "%s%s</b>", chart->owner ? ": " : "", chart->title);
  for (int line = 0; line < MF_CHART_LINES; line++) {
    const char *label = chart->lines[line].label;
    if (chart->lines[line].y && chart->kind == MF_CHART_HISTORY)
      fprintf(page, " <span class=line%d>%s%s%.6g</span>", line, label ? label : "",
              label ? " " : "", chart->lines[line].y[chart->count - 1]);
    else if (chart->lines[line].y && label)
      fprintf(page, " <span class=line%d>%s</span>", line, label);
  }
  fputs("</figcaption>", page);
}

void mf_chart_draw(FILE *page, const mf_chart *chart) {
  double low = INFINITY, high = -INFINITY, first = INFINITY, last = -INFINITY;
  for (size_t i = 0; i < chart->count; i++)
    for (int line = 0; line < MF_CHART_LINES; line++) {
      const double value = value_at(chart, line, i);
      if (!(fabs(value) < 1e300 && fabs(chart->x[i]) < 1e300))
        continue;
      first = fmin(first, chart->x[i]);
      last = fmax(last, chart->x[i]);
      if (i < chart->unsettled)
        continue;
      const double shown =
          chart->limit > 0 ? fmax(fmin(value, chart->limit), -chart->limit) : value;
      low = fmin(low, shown);
      high = fmax(high, shown);
    }
  if (low > high)
    return;
  const double margin = 0.05 * (high - low);
  const double beside = chart->kind == MF_CHART_HISTORY ? 0 : 0.02 * (last - first);
  const bool counts = chart->kind == MF_CHART_HISTORY && last == floor(last) && last - first >= 2;
  const axis x = make_axis(first - beside, last + beside, counts, left, right);
  const axis y = chart->logarithmic ? make_axis(floor(low), ceil(high), true, bottom, top)
                                    : make_axis(low - margin, high + margin, false,
                                                chart->upside_down ? top : bottom,
                                                chart->upside_down ? bottom : top);
  put_caption(page, chart);
  fprintf(page, "<svg viewBox='0 0 %d %d' role=img>", width, height);
  draw_axes(page, chart, x, y);
  fprintf(page, "<svg x=%d y=%d width=%d height=%d viewBox='%d %d %d %d'>", left, top, right - left,
          bottom - top, left, top, right - left, bottom - top);
  for (int line = MF_CHART_LINES - 1; line >= 0; line--)
    if (chart->lines[line].y)
      draw_line(page, chart, line, x, y);
  fputs("</svg></svg></figure>\n", page);
}
