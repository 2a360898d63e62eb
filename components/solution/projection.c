#include "components/solution/projection.h"

#include <lapacke.h>
#include <string.h>

#include "components/hdg/lifting.h"
#include "components/hdg/sides.h"
#include "components/solution/transfer.h"

// Gives the moments and the mean.
static mf_status integrate(const mf_space *space, const mf_macro *macro, mf_sampler sampler,
                           mf_conserved *moments, double mean[MF_VARIABLES], mf_error *error) {
  const mf_patch *patch = macro->reference->patch;
  mf_conserved integral = {0};
  mf_pack volume = {0};
  mf_field_clear(moments, patch->node_count);
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_stencil stencil = patch->subs[sub].stencil;
    stencil.basis = space->fine_basis;
    mf_conserved values[MF_MAX_POINT_PACKS];
    for (int i = 0; i < stencil.basis->packs; i++) {
      const mf_points points = mf_macro_points(macro, space->layout.mesh, stencil.basis, sub, i);
      mf_values sampled;
      MF_TRY(sampler.sample(sampler.context, macro, &points, &sampled, error));
      values[i] = mf_scale(points.frame.weight, mf_conserved_from(&sampled));
      integral = mf_sum(integral, values[i]);
      volume += points.frame.weight;
    }
    mf_stencil_integrate(&stencil, 0, 0, values, moments);
  }
  for (int v = 0; v < MF_VARIABLES; v++)
    mean[v] = mf_total(integral.at[v]) / mf_total(volume);
  return MF_OK;
}

// A margin above zero leaves Newton's method room to start.
static bool is_safe(const mf_gas *gas, const mf_conserved *values, int packs, mf_state mean) {
  for (int i = 0; i < packs; i++) {
    const mf_state s = mf_state_of(gas, values[i]);
    if (mf_first_false((s.density > 0.05 * mean.density) & (s.pressure > 0.05 * mean.pressure)) >=
        0)
      return false;
  }
  return true;
}

static bool is_safe_on(const mf_gas *gas, const mf_stencil *stencil, const mf_conserved *nodes,
                       mf_state mean) {
  mf_conserved points[MF_MAX_POINT_PACKS];
  mf_stencil_interpolate(stencil, 0, nodes, points);
  return is_safe(gas, points, stencil->basis->packs, mean);
}

static bool is_safe_everywhere(const mf_macro *macro, const double *values, mf_state mean) {
  const mf_gas *gas = &macro->problem->gas;
  const mf_reference *reference = macro->reference;
  mf_conserved nodes[MF_MAX_NODE_PACKS];
  mf_field_load(nodes, reference->node_count, values);
  bool safe = is_safe(gas, nodes, MF_PACKS(reference->node_count), mean);
  for (int sub = 0; sub < reference->patch->sub_count; sub++)
    safe = safe && is_safe_on(gas, &reference->patch->subs[sub].stencil, nodes, mean);
  for (int s = 0; s < reference->side_count; s++)
    for (int f = 0; f < reference->sides[s].patch->sub_count; f++)
      safe = safe && is_safe_on(gas, &reference->sides[s].facets[f].element, nodes, mean);
  return safe;
}

void mf_state_limit(const mf_macro *macro, const double *mean, double *values) {
  const int n = macro->reference->node_count;
  mf_conserved level;
  for (int v = 0; v < MF_VARIABLES; v++)
    level.at[v] = mf_splat(mean[v]);
  const mf_state s = mf_state_of(&macro->problem->gas, level);
  for (int pass = 0; pass < 100 && !is_safe_everywhere(macro, values, s); pass++)
    for (int i = 0; i < MF_VARIABLES * n; i++)
      values[i] = mean[i / n] + 0.75 * (values[i] - mean[i / n]);
}

// The solve is for the departure from the mean, so that a uniform state comes out exactly.
static mf_status project(const mf_space *space, const mf_macro *macro, mf_sampler sampler,
                         double *mass, double *values, mf_error *error) {
  const int n = macro->reference->node_count;
  mf_conserved moments[MF_MAX_NODE_PACKS];
  double mean[MF_VARIABLES], ones[MF_MAX_NODES] = {0};
  MF_TRY(integrate(space, macro, sampler, moments, mean, error));
  mf_field_store(moments, n, values);
  mf_lifting_mass(macro, space->layout.mesh, space->fine_basis, mass);
  for (int i = 0; i < n * n; i++)
    ones[i / n] += mass[i];
  for (int i = 0; i < MF_VARIABLES * n; i++)
    values[i] -= mean[i / n] * ones[i % n];
  LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', n, MF_VARIABLES, mass, n, values, n);
  for (int i = 0; i < MF_VARIABLES * n; i++)
    values[i] += mean[i / n];
  mf_state_limit(macro, mean, values);
  return MF_OK;
}

static void add_to_traces(const mf_space *space, const mf_macro *macro, double *state) {
  const mf_reference *reference = macro->reference;
  for (int s = 0; s < reference->side_count; s++) {
    const mf_side *side = &macro->sides[s];
    const mf_patch *patch = reference->sides[s].patch;
    double *face = state + space->node_size + space->face_offsets[side->face];
    for (int i = 0; i < patch->node_count; i++) {
      double on_side[4], point[4];
      mf_patch_node(patch, i, on_side);
      mf_side_point(s, on_side, point);
      const mf_sample sample = mf_patch_sample(reference->patch, point);
      double values[MF_VARIABLES];
      for (int v = 0; v < MF_VARIABLES; v++)
        values[v] = mf_sample_value(&sample, state + macro->offset + v * reference->node_count);
      mf_side_turn(side, -1, values, 1);
      for (int v = 0; v < MF_VARIABLES; v++)
        face[v * patch->node_count + side->order[i]] += values[v];
    }
  }
}

void mf_state_average_traces(const mf_space *space, double *state) {
  memset(state + space->node_size, 0, space->trace_size * sizeof *state);
  for (int e = 0; e < space->macro_count; e++)
    add_to_traces(space, &space->macros[e], state);
  mf_space_average_sides(space, state + space->node_size);
}

static bool has_safe_traces(const mf_space *space, const mf_macro *macro, const double *state) {
  const mf_reference *reference = macro->reference;
  const mf_gas *gas = &space->problem->gas;
  const mf_state vacuum = {0};
  mf_conserved traces[MF_MAX_TRACE_PACKS];
  mf_space_gather(space, macro, state + space->node_size, traces);
  bool safe = true;
  for (int s = 0; s < reference->side_count; s++)
    for (int f = 0; f < reference->sides[s].patch->sub_count; f++)
      safe = safe && is_safe_on(gas, &reference->sides[s].facets[f].trace, traces, vacuum);
  return safe;
}

void mf_state_mend_traces(const mf_space *space, double *state) {
  bool safe = true;
  for (int e = 0; e < space->macro_count; e++)
    safe = safe && has_safe_traces(space, &space->macros[e], state);
  if (mf_comm_reduce_one(space->comm, MF_MIN, safe) == 0)
    mf_state_average_traces(space, state);
}

mf_status mf_state_project(const mf_space *space, mf_sampler sampler, double *state,
                           mf_error *error) {
  mf_pool pool = {0};
  double *mass = MF_ALLOCATE(&pool, double, MF_MAX_NODES *MF_MAX_NODES);
  mf_status status = mass ? MF_OK : mf_error_no_memory(error, "a mass matrix");
  memset(state, 0, space->size * sizeof *state);
  for (int e = 0; e < space->macro_count && status == MF_OK; e++) {
    const mf_macro *macro = &space->macros[e];
    status = project(space, macro, sampler, mass, state + macro->offset, error);
  }
  mf_pool_clear(&pool);
  mf_state_average_traces(space, state);
  return mf_comm_agree(space->comm, status, error);
}

typedef struct {
  const mf_space *space;
  const double *state;
} origin;

static mf_status sample_origin(void *context, const mf_macro *macro, const mf_points *points,
                               mf_values *values, mf_error *error) {
  (void)error;
  const origin *from = context;
  const mf_macro *old = &from->space->macros[from->space->macro_of[macro->element]];
  *values = mf_state_sample(&from->space->layout.model, old->reference->patch,
                            from->state + old->offset, points);
  return MF_OK;
}

static void transfer_traces(const mf_space *from, const double *old, const mf_space *to,
                            double *traces) {
  for (int e = 0; e < to->macro_count; e++)
    for (int s = 0; s < to->macros[e].reference->side_count; s++) {
      const int face = to->macros[e].sides[s].face;
      mf_patch_interpolate(
          from->macros[e].reference->sides[s].patch, old + from->face_offsets[face], MF_VARIABLES,
          to->macros[e].reference->sides[s].patch, traces + to->face_offsets[face]);
    }
}

mf_status mf_state_transfer(const mf_space *from, const double *old, const mf_space *to,
                            double *state, mf_error *error) {
  origin source = {from, old};
  MF_TRY(mf_state_project(to, (mf_sampler){&source, sample_origin}, state, error));
  if (from->layout.degree <= to->layout.degree)
    transfer_traces(from, old + from->node_size, to, state + to->node_size);
  return MF_OK;
}
