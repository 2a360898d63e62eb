#include "components/condensation/condensed.h"

#include <string.h>

#include "components/condensation/one_layer.h"
#include "components/condensation/schur_cache.h"
#include "components/hdg/residual.h"
#include "components/models/kernels.h"

enum { batch_size = 8 };

// Of one macro-element, between the phases of a pass.
typedef struct {
  mf_trace_equations equations;
  double b[MF_MAX_VARIABLES * MF_MAX_NODES], change[MF_MAX_VARIABLES * MF_MAX_NODES];
} local_work;

struct mf_condensed {
  mf_pool pool;
  const mf_space *space;
  mf_precision precision;
  mf_one_layer *one_layer;   // null with two layers
  mf_dense *inverses;        // [macro], with two layers
  mf_coupling *couplings;    // [macro]
  mf_bundle_solver *bundles; // [bundle], or null if each macro-element has a solver of its own
  size_t bytes;
  mf_schur_cache *cache;  // null unless set-ups are selective
  double *input, *output; // trace vectors with ghosts
  local_work *batch;
  mf_jacobian jacobian;
  void *whole, *solved, *inversion_work, *bundle_work;
};

static bool is_bundled(const mf_condensed *condensed, int e) {
  return condensed->bundles && condensed->space->bundles.holds[e];
}

// Each macro-element's data lie together, in one long array.
static void lay_out(mf_condensed *condensed, bool two_layers) {
  const mf_space *space = condensed->space;
  char *memory = NULL;
  for (int pass = 0; pass < 2 && !condensed->pool.failed; pass++) {
    condensed->bytes = 0;
    for (int b = 0; condensed->bundles && b < space->bundles.count; b++) {
      const mf_bundle *bundle = &space->bundles.all[b];
      if (memory)
        condensed->bundles[b] =
            (mf_bundle_solver){bundle, memory + condensed->bytes, condensed->precision};
      condensed->bytes += space->kernels->bundle_bytes(bundle, condensed->precision);
    }
    for (int e = 0; e < space->macro_count; e++) {
      if (is_bundled(condensed, e))
        continue;
      const mf_reference *reference = space->macros[e].reference;
      const int size = two_layers ? space->variables * reference->node_count : 0;
      if (memory)
        condensed->couplings[e] =
            (mf_coupling){.memory = memory + condensed->bytes, .precision = condensed->precision};
      condensed->bytes += space->kernels->coupling_bytes(&space->macros[e], condensed->precision);
      if (memory)
        condensed->inverses[e] =
            mf_dense_view(memory + condensed->bytes, condensed->precision, size, size);
      condensed->bytes += (mf_dense_bytes(condensed->precision, size, size) + 63) / 64 * 64;
    }
    if (!memory)
      memory = mf_pool_allocate(&condensed->pool, 1, condensed->bytes);
  }
}

mf_condensed *mf_condensed_create(const mf_space *space, const mf_local_lu *lu,
                                  mf_linear_options options) {
  mf_condensed *condensed = mf_pool_create_owner(sizeof *condensed);
  if (!condensed)
    return NULL;
  mf_pool *pool = &condensed->pool;
  const mf_extent most = mf_space_largest(space);
  const int nodes = space->variables * most.nodes, traces = space->variables * most.traces;
  condensed->space = space;
  condensed->precision = options.precision;
  condensed->inverses = MF_ALLOCATE(pool, mf_dense, space->macro_count);
  condensed->couplings = MF_ALLOCATE(pool, mf_coupling, space->macro_count);
  condensed->input = MF_ALLOCATE(pool, double, space->trace_size);
  condensed->output = MF_ALLOCATE(pool, double, space->trace_size);
  condensed->batch = MF_ALLOCATE(pool, local_work, batch_size);
  condensed->jacobian = space->kernels->create_jacobian(pool, most);
  condensed->whole =
      mf_pool_allocate(pool, 1, mf_dense_bytes(options.precision, nodes + traces, nodes + traces));
  condensed->solved = mf_pool_allocate(pool, 1, mf_dense_bytes(options.precision, nodes, traces));
  condensed->inversion_work = mf_pool_allocate(pool, 1, mf_dense_work_bytes(nodes));
  if (mf_options_bundle(options) && !space->kernels->is_transposed) {
    condensed->bundles = MF_ALLOCATE(pool, mf_bundle_solver, space->bundles.count);
    condensed->bundle_work = mf_pool_allocate(pool, 1, space->kernels->bundle_work_bytes());
  }
  if (options.selective)
    condensed->cache = mf_schur_cache_create(pool, space, options.precision,
                                             condensed->bundles ? space->bundles.holds : NULL);
  lay_out(condensed, options.layers == MF_TWO_LAYER);
  if (options.layers == MF_ONE_LAYER) {
    condensed->one_layer = mf_one_layer_create(space, lu, options.precision);
    pool->failed |= !condensed->one_layer;
  }
  if (!pool->failed)
    return condensed;
  mf_condensed_destroy(condensed);
  return NULL;
}

void mf_condensed_destroy(mf_condensed *condensed) {
  if (!condensed)
    return;
  mf_one_layer_destroy(condensed->one_layer);
  mf_pool_clear(&condensed->pool);
}

size_t mf_condensed_bytes(const mf_condensed *condensed) {
  return condensed->bytes;
}

// Forms D - C S^-1 B, and keeps S^-1 if there is a place for it.
static bool condense(mf_condensed *condensed, const mf_macro *macro, mf_dense inverse,
                     const mf_blocks *blocks) {
  const int n = condensed->space->variables * macro->reference->node_count;
  const int t = condensed->space->variables * macro->reference->trace_count;
  const mf_dense whole = mf_dense_view(condensed->whole, condensed->precision, n + t, n + t);
  const mf_dense solved = mf_dense_view(condensed->solved, condensed->precision, n, t);
  const mf_dense local = mf_dense_part(whole, 0, 0, n, n),
                 traces = mf_dense_part(whole, n, n, t, t);
  condensed->space->kernels->eliminate_gradient(condensed->space, macro, &condensed->jacobian,
                                                whole);
  if (!mf_dense_invert(local, condensed->inversion_work))
    return false;
  if (inverse.rows > 0)
    mf_dense_copy(local, inverse);
  mf_dense_multiply(0, solved, 1, local, mf_dense_part(whole, 0, n, n, t));
  mf_dense_multiply(1, traces, -1, mf_dense_part(whole, n, 0, t, n), solved);
  mf_blocks_add_condensed(blocks, macro, traces);
  if (condensed->cache)
    mf_dense_copy(traces, condensed->cache->matrices[macro - condensed->space->macros]);
  return true;
}

static mf_pseudo_step step_of(const mf_space *space, const mf_linearization *at, ptrdiff_t e) {
  mf_pseudo_step step = at->steps ? at->steps[e] : (mf_pseudo_step){0};
  step.trace_speed += at->trace_damping * space->problem->scales.flow_speed;
  return step;
}

static mf_status report_singular(const mf_space *space, const mf_macro *macro, mf_error *error) {
  return mf_error_set(error, MF_RETRY, "the local matrix is singular in %s",
                      mf_space_whereabouts(space, macro).text);
}

static mf_status set_up_bundles(mf_condensed *condensed, const mf_linearization *at,
                                const mf_blocks *blocks, mf_error *error) {
  const mf_space *space = condensed->space;
  mf_bundle_setup setup = {.state = at->state, .stage = at->stage, .work = condensed->bundle_work};
  for (int b = 0; condensed->bundles && b < space->bundles.count; b++) {
    const mf_bundle *bundle = &space->bundles.all[b];
    MF_TRY(mf_interrupt_check(at->interrupt, error));
    for (int lane = 0; lane < MF_LANES; lane++)
      mf_bundle_step_set(&setup.step, lane,
                         step_of(space, at, bundle->macros[lane] - space->macros));
    const int singular = space->kernels->set_up_bundle(space, &condensed->bundles[b], &setup);
    if (singular >= 0)
      return report_singular(space, bundle->macros[singular], error);
    if (blocks)
      mf_blocks_add_bundle(blocks, bundle, setup.condensed, setup.stride);
  }
  return MF_OK;
}

static mf_status set_up_macro(mf_condensed *condensed, int e, const mf_linearization *at,
                              const mf_blocks *blocks, mf_error *error) {
  const mf_space *space = condensed->space;
  const mf_macro *macro = &space->macros[e];
  const mf_dense inverse = condensed->inverses[e];
  mf_coupling *coupling = &condensed->couplings[e];
  coupling->pseudo = step_of(space, at, e);
  space->kernels->linearize(space, macro, at->state, at->stage, coupling, &condensed->jacobian);
  if (condensed->one_layer)
    MF_TRY(mf_one_layer_factor(condensed->one_layer, macro, &condensed->jacobian, error));
  if (blocks && blocks->coupled)
    return condense(condensed, macro, inverse, blocks) ? MF_OK : MF_RETRY;
  if (blocks)
    mf_blocks_add_faces(blocks, macro, &condensed->jacobian);
  if (condensed->one_layer)
    return MF_OK;
  space->kernels->eliminate_gradient(space, macro, &condensed->jacobian, inverse);
  return mf_dense_invert(inverse, condensed->inversion_work) ? MF_OK : MF_RETRY;
}

mf_status mf_condensed_setup(mf_condensed *condensed, const mf_linearization *at,
                             const mf_blocks *blocks, mf_error *error) {
  const mf_space *space = condensed->space;
  if (blocks)
    mf_blocks_clear(blocks);
  mf_schur_cache *cache = blocks && blocks->coupled ? condensed->cache : NULL;
  if (cache)
    mf_schur_cache_review(cache, at->state, at->stage.rate, at->trace_damping);
  mf_status status = set_up_bundles(condensed, at, blocks, error);
  for (int e = 0; e < space->macro_count && status == MF_OK; e++) {
    if (is_bundled(condensed, e))
      continue;
    status = mf_interrupt_check(at->interrupt, error);
    if (cache && cache->holds[e])
      mf_blocks_add_condensed(blocks, &space->macros[e], cache->matrices[e]);
    else if (status == MF_OK)
      status = set_up_macro(condensed, e, at, blocks, error);
    if (status == MF_RETRY)
      report_singular(space, &space->macros[e], error);
  }
  status = mf_comm_agree(space->comm, status, error);
  if (cache && status != MF_OK)
    mf_schur_cache_forget(cache);
  return status;
}

typedef struct {
  mf_condensed *condensed;
  mf_local_pass of;
} local_pass;

static void solve_locally(const mf_condensed *condensed, const mf_macro *macro, const double *b,
                          double *change) {
  const int n = macro->reference->node_count;
  if (condensed->one_layer) {
    mf_one_layer_solve(condensed->one_layer, macro, b, change);
  } else {
    memset(change, 0, sizeof *change * condensed->space->variables * n);
    mf_dense_apply(condensed->inverses[macro - condensed->space->macros], 1, b, change);
  }
  for (int v = 0; v < condensed->space->variables; v++)
    for (int i = 0; i < n; i++)
      change[v * n + i] *= -condensed->space->units[v];
}

MF_INLINE void prefetch_traces(const mf_space *space, const mf_macro *macro, const double *vector) {
  for (int s = 0; s < macro->reference->side_count; s++) {
    const size_t *offsets = space->face_offsets + macro->sides[s].face;
    mf_prefetch(vector + offsets[0], (offsets[1] - offsets[0]) * sizeof *vector);
  }
}

// A macro-element's own description is longer than the processor looks ahead. So is the start of
// its inverse, which is all of a small one.
MF_INLINE void prefetch_macro(const mf_condensed *condensed, const mf_macro *macro) {
  enum { lead = 3, most = 2304 };
  const mf_dense inverse = condensed->inverses[macro - condensed->space->macros];
  const size_t bytes = mf_precision_bytes(inverse.precision) * inverse.rows * inverse.columns;
  mf_prefetch(macro + lead, sizeof *macro);
  mf_prefetch(inverse.data, bytes < most ? bytes : most);
}

static void couple_in(const local_pass *pass, const mf_macro *macro, local_work *work) {
  const mf_space *space = pass->condensed->space;
  const int size = space->variables * macro->reference->node_count;
  prefetch_macro(pass->condensed, macro);
  if (pass->of.traces && macro + 1 < space->macros + space->macro_count)
    prefetch_traces(space, macro + 1, pass->of.traces);
  space->kernels->couple_traces(space, macro, &pass->condensed->couplings[macro - space->macros],
                                pass->of.traces, work->b, &work->equations);
  for (int i = 0; pass->of.residual && i < size; i++)
    work->b[i] = (pass->of.traces ? work->b[i] : 0) + pass->of.residual[macro->offset + i];
}

static void couple_out(const mf_condensed *condensed, const mf_macro *macro, local_work *work) {
  const mf_space *space = condensed->space;
  prefetch_traces(space, macro, condensed->output);
  space->kernels->couple_nodes(space, macro, &condensed->couplings[macro - space->macros],
                               work->change, &work->equations, condensed->output);
}

// Each phase takes a whole batch, so that its reference tables stay in the cache, which streaming
// the inverses empties.
static void pass_through(void *context, const mf_macro *macros, int count) {
  const local_pass *pass = context;
  local_work *work = pass->condensed->batch;
  for (; count > 0; count -= batch_size, macros += batch_size) {
    const int size = count < batch_size ? count : batch_size;
    for (int e = 0; e < size; e++)
      couple_in(pass, &macros[e], &work[e]);
    for (int e = 0; e < size; e++)
      solve_locally(pass->condensed, &macros[e], work[e].b,
                    pass->of.update ? pass->of.update + macros[e].offset : work[e].change);
    for (int e = 0; !pass->of.update && e < size; e++)
      couple_out(pass->condensed, &macros[e], &work[e]);
  }
}

static void pass_bundle(void *context, const mf_bundle *bundle) {
  const local_pass *pass = context;
  const mf_space *space = pass->condensed->space;
  space->kernels->pass_bundle(space, &pass->condensed->bundles[bundle - space->bundles.all],
                              &pass->of);
}

// `traces` are completed on the ghosts meanwhile.
static void run_pass(mf_condensed *condensed, double *traces, const double *residual,
                     double *update) {
  double *output = update ? NULL : condensed->output;
  local_pass pass = {condensed, {traces, residual, update, output}};
  mf_space_sweep(condensed->space, traces, output,
                 (mf_visitor){&pass, pass_through, condensed->bundles ? pass_bundle : NULL});
}

void mf_condensed_apply(mf_condensed *condensed, const double *x, double *y) {
  const mf_space *space = condensed->space;
  mf_space_scale_traces(space, space->units, 0, x, condensed->input);
  run_pass(condensed, condensed->input, NULL, NULL);
  mf_residual_weigh_traces(space, condensed->output, y);
}

void mf_condensed_reduce(mf_condensed *condensed, const double *residual, double *b) {
  const mf_space *space = condensed->space;
  run_pass(condensed, NULL, residual, NULL);
  mf_residual_weigh_traces(space, condensed->output, b);
  for (size_t i = 0; i < space->owned_trace_size; i++)
    b[i] = -b[i] - residual[space->node_size + i];
}

void mf_condensed_recover(mf_condensed *condensed, const double *residual, const double *x,
                          double *update) {
  const mf_space *space = condensed->space;
  double *traces = update + space->node_size;
  mf_space_scale_traces(space, space->units, 0, x, traces);
  run_pass(condensed, traces, residual, update);
}
