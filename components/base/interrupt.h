// A request to stop at once, which a signal handler may raise on any rank. Long computations look
// at it and end with MF_FAILED, leaving the last accepted state as it was.
#ifndef MF_BASE_INTERRUPT_H
#define MF_BASE_INTERRUPT_H

#include <signal.h>
#include <stdbool.h>

#include "components/base/status.h"

// Null is never raised.
typedef const volatile sig_atomic_t *mf_interrupt;

static inline bool mf_interrupt_is_raised(mf_interrupt interrupt) {
  return interrupt && *interrupt != 0;
}

static inline mf_status mf_interrupt_check(mf_interrupt interrupt, mf_error *error) {
  return mf_interrupt_is_raised(interrupt) ? mf_error_set(error, MF_FAILED, "interrupted") : MF_OK;
}

#endif
