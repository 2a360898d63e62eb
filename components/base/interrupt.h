// A request to stop at once, by a signal or by the clock, on any rank. Long computations look at it
// and end with MF_FAILED, leaving the last accepted state as it was.
#ifndef MF_BASE_INTERRUPT_H
#define MF_BASE_INTERRUPT_H

#include <signal.h>
#include <stdbool.h>

#include "components/base/clock.h"
#include "components/base/status.h"

typedef struct {
  const volatile sig_atomic_t *flag; // which a signal handler may set; or null
  double deadline;                   // by mf_clock_seconds; 0 for none
} mf_alarm;

// Null is never raised.
typedef const mf_alarm *mf_interrupt;

static inline bool mf_alarm_is_signalled(const mf_alarm *alarm) {
  return alarm->flag && *alarm->flag != 0;
}

static inline bool mf_alarm_is_overdue(const mf_alarm *alarm) {
  return alarm->deadline > 0 && mf_clock_seconds() > alarm->deadline;
}

// Ranks may differ in this, so they must agree before they act on it.
static inline bool mf_interrupt_is_raised(mf_interrupt interrupt) {
  return interrupt && (mf_alarm_is_signalled(interrupt) || mf_alarm_is_overdue(interrupt));
}

static inline mf_status mf_interrupt_check(mf_interrupt interrupt, mf_error *error) {
  return mf_interrupt_is_raised(interrupt) ? mf_error_set(error, MF_FAILED, "interrupted") : MF_OK;
}

#endif
