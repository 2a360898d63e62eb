// The parts of the page. Private to io/report.
#ifndef MF_REPORT_SECTIONS_H
#define MF_REPORT_SECTIONS_H

#include <stdio.h>

#include "io/output/csv.h"

// Each tells on the page of what it cannot read.

// From progress.json, or else from summary.json: how the run stands; the surfaces that it names;
// and its cycles, times and deck.
void mf_report_put_summary(FILE *page, const char *directory);
void mf_report_put_surfaces(FILE *page, const char *directory);
void mf_report_put_details(FILE *page, const char *directory);

void mf_report_put_history(FILE *page, const mf_csv_table *history);
void mf_report_put_surface(FILE *page, const char *directory, const char *name);
void mf_report_put_flow(FILE *page, const char *directory, bool is_steady);

// It changes the table's numbers.
void mf_report_put_sweep(FILE *page, const mf_csv_table *sweep);

bool mf_report_is_steady(const mf_csv_table *history);

#endif
