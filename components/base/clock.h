#ifndef MF_BASE_CLOCK_H
#define MF_BASE_CLOCK_H

#include <time.h>

// Wall time from an arbitrary origin.
static inline double mf_clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
