#include "components/solution/average.h"

void mf_average_add(mf_average *average, const mf_space *space, mf_taken_step step) {
  const double span = fmin(step.length, step.end - average->from);
  if (!average->means || span <= 0)
    return;
  average->duration += span;
  const double earlier = span / (2 * step.length), share = span / average->duration;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    double before[MF_PRIMITIVE_QUANTITIES * MF_MAX_NODES],
        after[MF_PRIMITIVE_QUANTITIES * MF_MAX_NODES];
    double *means = average->means + mf_average_offset(macro);
    mf_quantities_primitive(macro, step.before, before);
    mf_quantities_primitive(macro, step.after, after);
    for (int i = 0; i < MF_PRIMITIVE_QUANTITIES * macro->reference->node_count; i++)
      means[i] += share * (earlier * before[i] + (1 - earlier) * after[i] - means[i]);
  }
}
