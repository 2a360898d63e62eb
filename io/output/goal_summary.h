// What is known of a run's goal, and its part of the summary.
#ifndef MF_OUTPUT_GOAL_SUMMARY_H
#define MF_OUTPUT_GOAL_SUMMARY_H

#include "io/output/json.h"
#include "io/output/types.h"

// Whether refinement goes on, and if not, why.
typedef enum {
  MF_GOAL_REFINING,
  MF_GOAL_MET,
  MF_GOAL_NOT_ADAPTED,
  MF_GOAL_OUT_OF_CYCLES,
  MF_GOAL_OUT_OF_BUDGET,
  MF_GOAL_AT_FINEST,
  MF_GOAL_NO_ESTIMATE,
} mf_goal_outcome;

typedef struct {
  const char *force, *quantity;
  int degree;
  double value, tolerance;
  // The sum of the macro-elements' shares, and the root of that of their squares. Both are NaN if
  // there is no estimate.
  double error_estimate, error_scatter;
  mf_goal_outcome outcome;
  int sensitivity_count;
  mf_named_value *sensitivities;
  int64_t adjoint_iterations, estimate_iterations;
  double adjoint_seconds, estimate_seconds;
} mf_summary_goal;

// Nothing if it is null.
void mf_goal_summary_put(mf_json *json, const mf_summary_goal *goal);

// The outcome as a sentence; null if there is nothing to say.
const char *mf_goal_summary_message(const mf_summary_goal *goal);

#endif
