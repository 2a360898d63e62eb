// The parts of the page. Private to io/report.
#ifndef MF_REPORT_SECTIONS_H
#define MF_REPORT_SECTIONS_H

#include <stdio.h>

#include "io/output/csv.h"

// Each tells on the page of what it cannot read.

// From progress.json, or else from summary.json: how the run stands; and its cycles, times and
// deck.
void mf_report_put_summary(FILE *page, const char *directory);
void mf_report_put_details(FILE *page, const char *directory);

void mf_report_put_history(FILE *page, const mf_csv_table *history);
void mf_report_put_flow(FILE *page, const char *directory, bool is_steady);

bool mf_report_is_steady(const mf_csv_table *history);

#endif
