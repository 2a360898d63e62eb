// Makes the local solvers at a state, and gives a preconditioner its parts of the condensed matrix.
#include <string.h>

#include "components/condensation/local_solvers.h"
#include "components/hdg/residual.h"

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

// The rows of a side among those of a macro-element's traces.
typedef struct {
  int first, count;
} side_rows;

static side_rows rows_of(const mf_macro *macro, int s) {
  const mf_reference *reference = macro->reference;
  return (side_rows){reference->kind.variables * reference->sides[s].first,
                     reference->kind.variables * reference->sides[s].patch->node_count};
}

static void add_side(mf_face_blocks *faces, const mf_macro *macro, int s, mf_dense block) {
  mf_block_turn(block, faces->space->variables, &macro->sides[s], &macro->sides[s]);
  mf_face_blocks_add(faces, macro, s, block);
}

// The derivative of one side's equations by its own trace, at a fixed state and gradient; or its
// transpose, in a space that stands for that.
static void fill_side(const mf_condensed *condensed, const mf_macro *macro, int s, mf_dense block) {
  const mf_space *space = condensed->space;
  const int variables = space->variables, count = block.rows / variables;
  const int first = macro->reference->node_count + macro->reference->sides[s].first;
  const int *order = macro->sides[s].order;
  const bool swaps = space->kernels->is_transposed;
  for (int i = 0; i < count; i++)
    for (int r = 0; r < variables; r++) {
      const double weight = mf_residual_weight(space, r, macro->surface);
      double line[MF_MAX_VARIABLES * MF_MAX_FACE_NODES];
      for (int j = 0; j < count; j++) {
        const double *entry = mf_jacobian_find(&condensed->jacobian, first + (swaps ? j : i),
                                               first + (swaps ? i : j));
        for (int c = 0; c < variables; c++)
          line[c * count + order[j]] = !entry ? 0
                                       : swaps
                                           ? mf_residual_weight(space, c, macro->surface) *
                                                 entry[c * variables + r] * space->units[r]
                                           : weight * entry[r * variables + c] * space->units[c];
      }
      mf_dense_set_row(block, r * count + order[i], line);
    }
}

// The cache has the blocks of a macro-element's sides one below the other.
static mf_dense cached_side(const mf_condensed *condensed, const mf_macro *macro, int s) {
  const side_rows rows = rows_of(macro, s);
  return mf_dense_part(condensed->cache->matrices[macro - condensed->space->macros], rows.first, 0,
                       rows.count, rows.count);
}

static void give_sides(const mf_condensed *condensed, const mf_macro *macro,
                       mf_face_blocks *faces) {
  for (int s = 0; s < macro->reference->side_count; s++) {
    const int size = rows_of(macro, s).count;
    const mf_dense block = condensed->cache
                               ? cached_side(condensed, macro, s)
                               : mf_dense_view(condensed->whole, condensed->precision, size, size);
    fill_side(condensed, macro, s, block);
    add_side(faces, macro, s, block);
  }
}

// Of D - C S^-1 B, only the block of each side and the restriction to the low level.
static void give_lean(const mf_macro *macro, mf_dense trace_rows, mf_dense solved,
                      const mf_condensed_parts *parts) {
  const mf_dense low = mf_low_level_condense(parts->low, macro, trace_rows, solved);
  mf_blocks_turn_condensed(parts->blocks, macro, low);
  mf_blocks_add_condensed(parts->blocks, macro, low);
  for (int s = 0; s < macro->reference->side_count; s++) {
    const side_rows rows = rows_of(macro, s);
    const mf_dense block =
        mf_dense_part(trace_rows, rows.first, solved.rows + rows.first, rows.count, rows.count);
    mf_dense_multiply(1, block, -1,
                      mf_dense_part(trace_rows, rows.first, 0, rows.count, solved.rows),
                      mf_dense_part(solved, 0, rows.first, solved.rows, rows.count));
    add_side(parts->faces, macro, s, block);
  }
}

static void give_whole(const mf_condensed *condensed, const mf_macro *macro, mf_dense trace_rows,
                       mf_dense solved, const mf_blocks *blocks) {
  const int n = solved.rows, t = solved.columns;
  const mf_dense traces = mf_dense_part(trace_rows, 0, n, t, t);
  mf_dense_multiply(1, traces, -1, mf_dense_part(trace_rows, 0, 0, t, n), solved);
  mf_blocks_turn_condensed(blocks, macro, traces);
  mf_blocks_add_condensed(blocks, macro, traces);
  if (condensed->cache)
    mf_dense_copy(traces, condensed->cache->matrices[macro - condensed->space->macros]);
}

// Keeps S^-1 if there is a place for it. False if S is singular.
static bool condense(mf_condensed *condensed, const mf_macro *macro, mf_dense inverse,
                     const mf_condensed_parts *parts) {
  const int n = condensed->space->variables * macro->reference->node_count;
  const int t = condensed->space->variables * macro->reference->trace_count;
  const mf_dense whole = mf_dense_view(condensed->whole, condensed->precision, n + t, n + t);
  const mf_dense solved = mf_dense_view(condensed->solved, condensed->precision, n, t);
  const mf_dense local = mf_dense_part(whole, 0, 0, n, n);
  condensed->space->kernels->eliminate_gradient(condensed->space, macro, &condensed->jacobian,
                                                whole);
  if (!mf_dense_invert(local, condensed->inversion_work))
    return false;
  if (inverse.rows > 0)
    mf_dense_copy(local, inverse);
  mf_dense_multiply(0, solved, 1, local, mf_dense_part(whole, 0, n, n, t));
  if (parts->low)
    give_lean(macro, mf_dense_part(whole, n, 0, t, n + t), solved, parts);
  else
    give_whole(condensed, macro, mf_dense_part(whole, n, 0, t, n + t), solved, parts->blocks);
  return true;
}

static mf_status set_up_macro(mf_condensed *condensed, int e, const mf_linearization *at,
                              const mf_condensed_parts *parts, mf_error *error) {
  const mf_space *space = condensed->space;
  const mf_macro *macro = &space->macros[e];
  const mf_dense inverse = condensed->inverses[e];
  mf_coupling *coupling = &condensed->couplings[e];
  coupling->pseudo = step_of(space, at, e);
  space->kernels->linearize(space, macro, at->state, at->stage, coupling, &condensed->jacobian);
  if (condensed->one_layer)
    MF_TRY(mf_one_layer_factor(condensed->one_layer, macro, &condensed->jacobian, error));
  if (parts->blocks)
    return condense(condensed, macro, inverse, parts) ? MF_OK : MF_RETRY;
  if (parts->faces)
    give_sides(condensed, macro, parts->faces);
  if (condensed->one_layer)
    return MF_OK;
  space->kernels->eliminate_gradient(space, macro, &condensed->jacobian, inverse);
  return mf_dense_invert(inverse, condensed->inversion_work) ? MF_OK : MF_RETRY;
}

static void give_cached(const mf_condensed *condensed, int e, const mf_condensed_parts *parts) {
  const mf_macro *macro = &condensed->space->macros[e];
  if (parts->blocks)
    mf_blocks_add_condensed(parts->blocks, macro, condensed->cache->matrices[e]);
  for (int s = 0; parts->faces && s < macro->reference->side_count; s++)
    mf_face_blocks_add(parts->faces, macro, s, cached_side(condensed, macro, s));
}

mf_status mf_condensed_setup(mf_condensed *condensed, const mf_linearization *at,
                             mf_condensed_parts parts, mf_error *error) {
  const mf_space *space = condensed->space;
  mf_schur_cache *cache = condensed->cache;
  if (cache)
    mf_schur_cache_review(cache, at->state, at->stage.rate, at->trace_damping);
  if (parts.blocks)
    mf_blocks_begin(parts.blocks);
  if (parts.faces)
    mf_face_blocks_begin(parts.faces, cache ? cache->holds : NULL);
  mf_status status = set_up_bundles(condensed, at, parts.blocks, error);
  for (int e = 0; e < space->macro_count && status == MF_OK; e++) {
    if (mf_condensed_has_bundled(condensed, e))
      continue;
    status = mf_interrupt_check(at->interrupt, error);
    if (cache && cache->holds[e])
      give_cached(condensed, e, &parts);
    else if (status == MF_OK)
      status = set_up_macro(condensed, e, at, &parts, error);
    if (status == MF_RETRY)
      report_singular(space, &space->macros[e], error);
  }
  status = mf_comm_agree(space->comm, status, error);
  if (status == MF_OK && parts.faces)
    status = mf_face_blocks_finish(parts.faces, error);
  if (cache && status != MF_OK)
    mf_schur_cache_forget(cache);
  return status;
}
