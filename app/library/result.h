// From the statuses within to the results of the public calls.
#ifndef MF_APP_LIBRARY_RESULT_H
#define MF_APP_LIBRARY_RESULT_H

#include "app/library/macroflow.h"
#include "components/base/status.h"

// `message` may be null.
mf_result mf_result_of(mf_status status, const mf_error *error, mf_message *message);

// MF_ERROR_INPUT, for a pointer that must not be null.
mf_result mf_result_of_null(const char *function, mf_message *message);

#endif
