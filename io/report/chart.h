// A chart, as a figure with inline SVG.
#ifndef MF_REPORT_CHART_H
#define MF_REPORT_CHART_H

#include <stdbool.h>
#include <stdio.h>

typedef enum {
  MF_CHART_HISTORY, // x ascends, and the caption has the last values
  MF_CHART_CURVE,   // it follows the points in their order, and breaks where one is not finite
  MF_CHART_MARKED,  // the same, with a mark on each point
  MF_CHART_CLOUD,   // only the points
} mf_chart_kind;

enum { MF_CHART_LINES = 4 }; // the last is faint

typedef struct {
  mf_chart_kind kind;
  const char *owner, *title; // the owner may be null
  const char *x_label;
  size_t count;
  const double *x;
  bool logarithmic, upside_down;
  size_t unsettled; // so many first points need not fit into the frame
  double limit;     // nor need those of a larger magnitude, unless this is 0
  struct {
    const char *label; // null if it is the only one
    const double *y;   // null for no line
  } lines[MF_CHART_LINES];
} mf_chart;

// Values that are not finite are left out, and so is a chart that has no others.
void mf_chart_draw(FILE *page, const mf_chart *chart);

#endif
