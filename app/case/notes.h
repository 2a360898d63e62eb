// Words for the user on what a run would otherwise ignore in silence. They change nothing.
#ifndef MF_APP_NOTES_H
#define MF_APP_NOTES_H

#include "app/case/case.h"

// Adds to flow->notes. The case must be sound, and its part must have all elements.
mf_status mf_notes_take(mf_case *flow, mf_error *error);

#endif
