#include "io/output/goal_summary.h"

static const struct {
  const char *name, *message;
} outcomes[] = {
    [MF_GOAL_REFINING] = {"refining", NULL},
    [MF_GOAL_MET] = {"met", "the tolerance holds"},
    [MF_GOAL_NOT_ADAPTED] = {"not_adapted", "the tolerance does not hold: add `adaptation: {}`"},
    [MF_GOAL_OUT_OF_CYCLES] = {"cycles", "the tolerance does not hold, and the cycles are used up: "
                                         "raise adaptation.cycles, and go on with --restart"},
    [MF_GOAL_OUT_OF_BUDGET] = {"budget",
                               "the tolerance does not hold, and the budget of memory or unknowns "
                               "has no room for a finer mesh"},
    [MF_GOAL_AT_FINEST] = {"finest",
                           "the tolerance does not hold, and m and p are at their limits: "
                           "refine the mesh itself where error_indicator is large"},
    [MF_GOAL_NO_ESTIMATE] = {"no_estimate", "without an estimate the tolerance cannot be judged"}};

const char *mf_goal_summary_message(const mf_summary_goal *goal) {
  return goal->tolerance > 0 ? outcomes[goal->outcome].message : NULL;
}

void mf_goal_summary_put(mf_json *json, const mf_summary_goal *goal) {
  if (!goal)
    return;
  mf_json_begin_object(json, "goal");
  mf_json_string(json, "force", goal->force);
  mf_json_string(json, "quantity", goal->quantity);
  mf_json_number(json, "value", goal->value);
  mf_json_number(json, "error_estimate", goal->error_estimate);
  mf_json_number(json, "corrected", goal->value + goal->error_estimate);
  mf_json_number(json, "error_scatter", goal->error_scatter);
  mf_json_string(json, "outcome", outcomes[goal->outcome].name);
  if (mf_goal_summary_message(goal))
    mf_json_string(json, "message", mf_goal_summary_message(goal));
  if (goal->sensitivity_count > 0) {
    mf_json_begin_object(json, "sensitivities");
    for (int i = 0; i < goal->sensitivity_count; i++)
      mf_json_number(json, goal->sensitivities[i].name, goal->sensitivities[i].value);
    mf_json_end_object(json);
  }
  mf_json_integer(json, "degree", goal->degree);
  mf_json_integer(json, "adjoint_iterations", goal->adjoint_iterations);
  mf_json_integer(json, "estimate_iterations", goal->estimate_iterations);
  mf_json_number(json, "adjoint_seconds", goal->adjoint_seconds);
  mf_json_number(json, "estimate_seconds", goal->estimate_seconds);
  mf_json_end_object(json);
}
