#include "app/average.h"

void mf_average_add(mf_average *average, const mf_dirk *dirk, const double *state) {
  const mf_space *space = dirk->space;
  const double span = fmin(dirk->last_step, dirk->time - average->from);
  if (!average->means || span <= 0)
    return;
  average->duration += span;
  const double earlier = span / (2 * dirk->last_step), share = span / average->duration;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    double before[MF_PRIMITIVE_QUANTITIES * MF_MAX_NODES],
        after[MF_PRIMITIVE_QUANTITIES * MF_MAX_NODES];
    double *means = average->means + mf_average_offset(macro);
    mf_quantities_primitive(macro, dirk->previous, before);
    mf_quantities_primitive(macro, state, after);
    for (int i = 0; i < MF_PRIMITIVE_QUANTITIES * macro->reference->node_count; i++)
      means[i] += share * (earlier * before[i] + (1 - earlier) * after[i] - means[i]);
  }
}
