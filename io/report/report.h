// One HTML page on a run, with no script and no reference to any other file.
#ifndef MF_REPORT_REPORT_H
#define MF_REPORT_REPORT_H

#include "components/base/status.h"

// Writes report.html in an output directory, from whatever is there by now. It takes no lock.
mf_status mf_report_write(const char *directory, const char *version, mf_error *error);

#endif
