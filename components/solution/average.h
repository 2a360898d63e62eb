// Means over time of the primitive quantities at the nodes, by the trapezoidal rule.
#ifndef MF_SOLUTION_AVERAGE_H
#define MF_SOLUTION_AVERAGE_H

#include "components/solution/quantities.h"

typedef struct {
  double from, duration;
  double *means; // [quantity][node] of each macro-element; null if none are asked for
} mf_average;

// Where a macro-element's means start.
static inline size_t mf_average_offset(const mf_macro *macro) {
  return macro->offset / macro->reference->kind.variables * MF_PRIMITIVE_QUANTITIES;
}

// A step in time, with the states before and after it.
typedef struct {
  double end, length;
  const double *before, *after;
} mf_taken_step;

// Adds as much of the step as lies after `from`.
void mf_average_add(mf_average *average, const mf_space *space, mf_taken_step step);

#endif
