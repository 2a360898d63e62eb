#include <string.h>

#include "components/condensation/local_solvers.h"
#include "components/hdg/residual.h"

enum { batch_size = 8 };

// Of one macro-element, between the phases of a pass.
typedef struct mf_local_work {
  const mf_macro *macro;
  mf_trace_equations equations;
  double b[MF_MAX_VARIABLES * MF_MAX_NODES], change[MF_MAX_VARIABLES * MF_MAX_NODES];
} local_work;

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
      if (mf_condensed_has_bundled(condensed, e))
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
    condensed->cache = mf_schur_cache_create(pool, space, options,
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

void mf_condensed_sift(mf_condensed *condensed, double least) {
  condensed->least = least;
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

static bool has_residual(const local_pass *pass, const mf_macro *macro) {
  const int size = pass->condensed->space->variables * macro->reference->node_count;
  const double least = pass->condensed->least;
  return pass->of.residual &&
         (least == 0 || !(mf_square_of(pass->of.residual + macro->offset, size) < least));
}

static bool has_traces(const local_pass *pass, const mf_macro *macro) {
  bool found = pass->condensed->least == 0;
  for (int s = 0; pass->of.traces && !found && s < macro->reference->side_count; s++) {
    const size_t *offsets = pass->condensed->space->face_offsets + macro->sides[s].face;
    found = mf_square_of(pass->of.traces + offsets[0], (int)(offsets[1] - offsets[0])) != 0;
  }
  return found && pass->of.traces;
}

// False if it has nothing to pass on.
static bool couple_in(const local_pass *pass, const mf_macro *macro, local_work *work) {
  const mf_space *space = pass->condensed->space;
  const int size = space->variables * macro->reference->node_count;
  const double *traces = has_traces(pass, macro) ? pass->of.traces : NULL;
  const double *residual = has_residual(pass, macro) ? pass->of.residual + macro->offset : NULL;
  if (!traces && !residual) {
    if (pass->of.update)
      memset(pass->of.update + macro->offset, 0, size * sizeof(double));
    return false;
  }
  prefetch_macro(pass->condensed, macro);
  if (traces && macro + 1 < space->macros + space->macro_count)
    prefetch_traces(space, macro + 1, traces);
  space->kernels->couple_traces(space, macro, &pass->condensed->couplings[macro - space->macros],
                                traces, work->b, &work->equations);
  for (int i = 0; residual && i < size; i++)
    work->b[i] = (traces ? work->b[i] : 0) + residual[i];
  work->macro = macro;
  return true;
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
  for (const mf_macro *next = macros; next < macros + count;) {
    int size = 0;
    while (size < batch_size && next < macros + count)
      size += couple_in(pass, next++, &work[size]);
    for (int e = 0; e < size; e++)
      solve_locally(pass->condensed, work[e].macro, work[e].b,
                    pass->of.update ? pass->of.update + work[e].macro->offset : work[e].change);
    for (int e = 0; !pass->of.update && e < size; e++)
      couple_out(pass->condensed, work[e].macro, &work[e]);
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
  local_pass pass = {condensed, {traces, residual, .output = output}};
  pass.of.update = update;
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
