#include "components/condensation/memo.h"

#include <string.h>

static const double negligible = 0.02;

mf_memo *mf_memo_create(mf_pool *pool, const mf_space *space, mf_precision precision) {
  const mf_memo made = {.space = space,
                        .matrices = MF_ALLOCATE(pool, mf_dense, space->macro_count),
                        .holds = MF_ALLOCATE(pool, bool, space->macro_count),
                        .drifts = MF_ALLOCATE(pool, double, space->macro_count),
                        .restraints = MF_ALLOCATE(pool, double, space->macro_count),
                        .origin = MF_ALLOCATE(pool, double, space->node_size)};
  for (int e = 0; e < space->macro_count && !pool->failed; e++) {
    const int size = MF_VARIABLES * space->macros[e].reference->trace_count;
    made.matrices[e] = mf_dense_view(
        mf_pool_allocate(pool, 1, mf_dense_bytes(precision, size, size)), precision, size, size);
  }
  mf_memo *memo = MF_ALLOCATE(pool, mf_memo, 1);
  if (memo)
    *memo = made;
  return memo;
}

// Relative to the density there, since a shock may run into thin gas.
static double measure_drift(const mf_memo *memo, const mf_macro *macro, const double *state) {
  const int n = macro->reference->node_count;
  const double *now = state + macro->offset, *then = memo->origin + macro->offset;
  double drift = 0;
  for (int v = 0; v < MF_VARIABLES; v++)
    for (int i = 0; i < n; i++)
      drift = fmax(drift, fabs((now[v * n + i] - then[v * n + i]) / now[MF_DENSITY * n + i]) /
                              memo->space->scales[v]);
  return drift;
}

void mf_memo_review(mf_memo *memo, const double *state, double rate, double restraint) {
  const mf_space *space = memo->space;
  const bool same_step = fabs(rate - memo->rate) < 1e-6 * memo->rate;
  double most = 0;
  for (int e = 0; e < space->macro_count; e++)
    most = fmax(most, memo->drifts[e] = measure_drift(memo, &space->macros[e], state));
  most = mf_comm_reduce_one(space->comm, MF_MAX, most);
  for (int e = 0; e < space->macro_count; e++) {
    const mf_macro *macro = &space->macros[e];
    memo->holds[e] = same_step && memo->drifts[e] < negligible * most &&
                     memo->restraints[e] <= 10 * restraint + 1e-3;
    if (memo->holds[e])
      continue;
    memo->restraints[e] = restraint;
    memcpy(memo->origin + macro->offset, state + macro->offset,
           sizeof *state * MF_VARIABLES * macro->reference->node_count);
  }
  memo->rate = rate;
}
