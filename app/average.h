// Means over time of the primitive quantities at the nodes, by the trapezoidal rule.
#ifndef MF_APP_AVERAGE_H
#define MF_APP_AVERAGE_H

#include "components/hdg/quantities.h"
#include "components/stepping/dirk.h"

typedef struct {
  double from, duration;
  double *means; // [quantity][node] of each macro-element; null if none are asked for
} mf_average;

// Where a macro-element's means start.
static inline size_t mf_average_offset(const mf_macro *macro) {
  return macro->offset / MF_VARIABLES * MF_PRIMITIVE_QUANTITIES;
}

// Adds the step that has just led to `state`, as far as it lies after `from`.
void mf_average_add(mf_average *average, const mf_dirk *dirk, const double *state);

#endif
