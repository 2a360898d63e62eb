// The caller's functions, laid over the sources and boundary values of a deck.
#ifndef MF_APP_LIBRARY_CALLBACKS_H
#define MF_APP_LIBRARY_CALLBACKS_H

#include "app/case/case.h"
#include "app/library/macroflow.h"

// A later one for the same boundary replaces an earlier one.
typedef struct mf_boundary_callback {
  const struct mf_boundary_callback *earlier;
  const char *name;
  mf_boundary_function *function;
  void *context;
} mf_boundary_callback;

typedef struct {
  mf_source_function *source;
  void *source_context;
  const mf_boundary_callback *boundaries; // the latest
} mf_callbacks;

// Not collective. The case's scales are found anew, with what the functions give.
mf_status mf_callbacks_apply(const mf_callbacks *callbacks, mf_case *flow, mf_error *error);

#endif
