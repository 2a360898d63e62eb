// A line chart, as a figure with inline SVG.
#ifndef MF_REPORT_CHART_H
#define MF_REPORT_CHART_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
  const char *owner, *title; // the owner may be null
  const char *x_label;
  size_t count;
  const double *x; // ascending
  bool logarithmic;
  size_t unsettled; // so many first points need not fit into the frame
  struct {
    const char *label; // null if it is the only one
    const double *y;   // null for no line
  } lines[3];
} mf_chart;

// Values that are not finite are left out, and so is a chart that has no others.
void mf_chart_draw(FILE *page, const mf_chart *chart);

#endif
