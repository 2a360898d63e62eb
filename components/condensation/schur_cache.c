#include "components/condensation/schur_cache.h"

#include <string.h>

static const double negligible = 0.02;

mf_schur_cache *mf_schur_cache_create(mf_pool *pool, const mf_space *space,
                                      mf_linear_options options, const bool *omitted) {
  const mf_schur_cache made = {.space = space,
                               .matrices = MF_ALLOCATE(pool, mf_dense, space->macro_count),
                               .holds = MF_ALLOCATE(pool, bool, space->macro_count),
                               .drifts = MF_ALLOCATE(pool, double, space->macro_count),
                               .dampings = MF_ALLOCATE(pool, double, space->macro_count),
                               .origin = MF_ALLOCATE(pool, double, space->node_size)};
  for (int e = 0; e < space->macro_count && !pool->failed; e++) {
    if (omitted && omitted[e])
      continue;
    const mf_extent extent = mf_reference_extend(space->macros[e].reference, (mf_extent){0});
    const int rows = space->variables * extent.traces;
    const int columns = mf_options_couple(options) ? rows : space->variables * extent.face_nodes;
    made.matrices[e] =
        mf_dense_view(mf_pool_allocate(pool, 1, mf_dense_bytes(options.precision, rows, columns)),
                      options.precision, rows, columns);
  }
  mf_schur_cache *cache = MF_ALLOCATE(pool, mf_schur_cache, 1);
  if (cache)
    *cache = made;
  return cache;
}

// Relative to the density there, since a shock may run into thin gas.
static double measure_drift(const mf_schur_cache *cache, const mf_macro *macro,
                            const double *state) {
  const int n = macro->reference->node_count;
  const double *now = state + macro->offset, *then = cache->origin + macro->offset;
  double drift = 0;
  for (int v = 0; v < cache->space->variables; v++)
    for (int i = 0; i < n; i++)
      drift = fmax(drift, fabs((now[v * n + i] - then[v * n + i]) / now[MF_DENSITY * n + i]) /
                              cache->space->scales[v]);
  return drift;
}

void mf_schur_cache_review(mf_schur_cache *cache, const double *state, double rate,
                           double trace_damping) {
  const mf_space *space = cache->space;
  const bool same_step = fabs(rate - cache->rate) < 1e-6 * cache->rate;
  double most = 0;
  for (int e = 0; e < space->macro_count; e++)
    if (cache->matrices[e].data)
      most = fmax(most, cache->drifts[e] = measure_drift(cache, &space->macros[e], state));
  most = mf_comm_reduce_one(space->comm, MF_MAX, most);
  for (int e = 0; e < space->macro_count; e++) {
    const mf_macro *macro = &space->macros[e];
    cache->holds[e] = same_step && cache->drifts[e] < negligible * most &&
                      cache->dampings[e] <= 10 * trace_damping + 1e-3;
    if (cache->holds[e] || !cache->matrices[e].data)
      continue;
    cache->dampings[e] = trace_damping;
    memcpy(cache->origin + macro->offset, state + macro->offset,
           sizeof *state * space->variables * macro->reference->node_count);
  }
  cache->rate = rate;
}
