#include "components/linearization/bundle_storage.h"

size_t mf_bundle_solver_bytes(const mf_bundle *bundle, mf_precision precision) {
  const size_t columns =
      mf_bundle_places_of(bundle).inverse + MF_CORNERS * MF_VARIABLES * MF_CORNERS;
  return (columns * mf_side_column_bytes(precision) + 63) / 64 * 64;
}

// The precision is a constant where this is used.
typedef struct {
  const mf_bundle *bundle;
  const char *memory;
  mf_precision precision;
  mf_bundle_places places;
  bool is_viscous;
} reader;

// The solvers lie one after the other, so what is asked for ahead runs on into the next.
MF_INLINE mf_conserved column_at(const reader *kept, int index) {
  const size_t bytes = mf_side_column_bytes(kept->precision);
  mf_prefetch(kept->memory + index * bytes + MF_SIDE_LEAD / 2, bytes);
  return mf_side_column(kept->memory, kept->precision, index);
}

// sum + the columns from `first` on, times x
MF_INLINE mf_conserved add_product(mf_conserved sum, const reader *kept, int first,
                                   mf_conserved x) {
  MF_EACH (v, MF_VARIABLES)
    sum = mf_add(sum, x.at[v], column_at(kept, first + v));
  return sum;
}

MF_INLINE void couple_volume(const reader *kept, const mf_tensor *gradient, mf_conserved *nodes) {
  const mf_bundle *bundle = kept->bundle;
  const mf_gas *gas = &bundle->problem->gas;
  mf_tensor mean = {0};
  for (int p = 0; p < MF_BUNDLE_POINTS; p++) {
    const int first = MF_KEPT_VOLUME + p * MF_KEPT_AT_POINT;
    const double *shares = bundle->rule->points[p], weight = bundle->rule->weights[p];
    const mf_tensor change = mf_blend_tensors(MF_CORNERS, shares, gradient, MF_CORNERS);
    const mf_state s = mf_state_of(gas, column_at(kept, first));
    mean = mf_tensor_add(mean, mf_splat(weight), mf_bundle_diffusion(gas, s, change));
    mf_pack source = {0};
    MF_EACH (k, MF_TURBULENT * MF_DIMENSION) {
      const mf_conserved by_gradient = column_at(kept, first + 1 + k);
      MF_EACH (v, MF_VARIABLES)
        source += by_gradient.at[v] * change.along[k].at[v];
    }
    MF_EACH (i, MF_TURBULENT * MF_CORNERS)
      nodes[i].at[MF_NU_TILDE] -= weight * shares[i] * bundle->volume * source;
  }
  mf_bundle_add_flux(bundle, mean, nodes);
}

// For a change of one unknown, the trace or the state, with that of the gradient. Only the first
// reaches the equations of the nodes.
MF_INLINE void couple_side(const reader *kept, int s, int unknown, const mf_bundle_local *change,
                           const mf_tensor *gradient, mf_bundle_local *equations) {
  const mf_bundle *bundle = kept->bundle;
  const mf_gas *gas = &bundle->problem->gas;
  const mf_vector area = mf_vector_scale(-MF_DIMENSION * bundle->volume, bundle->slopes[s]);
#pragma GCC unroll 1
  for (int p = 0; p < MF_BUNDLE_SIDE_POINTS; p++) {
    const int first = kept->places.sides[s] + p * kept->places.strides[s];
    const double *shares = bundle->side_rule->points[p];
    const mf_conserved value = unknown == MF_BY_TRACE
                                   ? mf_blend(MF_DIMENSION, shares, change->traces[s], MF_CORNERS)
                                   : mf_blend(MF_DIMENSION, shares, change->nodes, s);
    mf_conserved flux = add_product((mf_conserved){0}, kept, first + unknown * MF_VARIABLES, value);
    if (kept->is_viscous) {
      const mf_state trace = mf_state_of(gas, column_at(kept, first + MF_KEPT_TRACE));
      const mf_tensor slopes = mf_blend_tensors(MF_DIMENSION, shares, gradient, s);
      flux = mf_add(flux, mf_splat(bundle->side_rule->weights[p]),
                    mf_project(mf_bundle_diffusion(gas, trace, slopes), area));
    }
    MF_EACH (i, MF_DIMENSION) {
      mf_conserved *node = &equations->nodes[mf_side_corner(s, i)];
      if (unknown == MF_BY_TRACE)
        *node = mf_add(*node, mf_splat(shares[i]), flux);
    }
    if (bundle->boundaries[s] != MF_INNER) {
      const int condition = first + kept->places.condition;
      flux = add_product((mf_conserved){0}, kept, condition + unknown * MF_VARIABLES, value);
      for (int k = 0; kept->is_viscous && k < MF_DIMENSION; k++)
        for (int i = 0; i < MF_DIMENSION; i++)
          flux =
              add_product(flux, kept, condition + (MF_BY_GRADIENT + k) * MF_VARIABLES,
                          mf_scale(mf_splat(shares[i]), gradient[mf_side_corner(s, i)].along[k]));
    }
    MF_EACH (i, MF_DIMENSION)
      equations->traces[s][i] = mf_add(equations->traces[s][i], mf_splat(shares[i]), flux);
  }
}

// Of the two parts of the change, the other is zero.
MF_INLINE void couple(const reader *kept, int unknown, const mf_bundle_local *change,
                      mf_bundle_local *equations) {
  mf_tensor gradient[MF_CORNERS];
  if (kept->is_viscous)
    mf_bundle_lift(kept->bundle, change, gradient);
  if (kept->is_viscous && unknown == MF_BY_TRACE)
    couple_volume(kept, gradient, equations->nodes);
#pragma GCC unroll 1
  for (int s = 0; s < MF_CORNERS; s++) {
    couple_side(kept, s, unknown, change, gradient, equations);
    if (unknown == MF_BY_TRACE)
      mf_simplex_add_mass(MF_DIMENSION, -column_at(kept, 0).at[0] * kept->bundle->areas[s],
                          change->traces[s], equations->traces[s]);
  }
}

// From the weighted equations of the nodes to their change, in place.
MF_INLINE void solve(const reader *kept, const double *units, mf_conserved *nodes) {
  mf_conserved sums[MF_CORNERS] = {0};
#pragma GCC unroll 1
  for (int j = 0; j < MF_CORNERS * MF_VARIABLES; j++)
    MF_EACH (i, MF_CORNERS)
      sums[i] = mf_add(sums[i], ((const mf_pack *)nodes)[j],
                       column_at(kept, kept->places.inverse + j * MF_CORNERS + i));
  MF_EACH (i, MF_CORNERS)
    MF_EACH (v, MF_VARIABLES)
      nodes[i].at[v] = -units[v] * sums[i].at[v];
}

MF_INLINE void pass_through(const mf_space *space, const mf_bundle_solver *solver,
                            mf_precision precision, const mf_local_pass *pass) {
  const mf_bundle *bundle = solver->bundle;
  const reader kept = {bundle, solver->memory, precision, mf_bundle_places_of(bundle),
                       mf_gas_is_viscous(&bundle->problem->gas)};
  const mf_conserved weights = mf_bundle_weights(space, bundle);
  mf_bundle_local change, equations;
  mf_prefetch(bundle + 1, sizeof *bundle);
  mf_bundle_clear(&change);
  mf_bundle_clear(&equations);
  if (pass->traces) {
    mf_bundle_gather_traces(bundle, pass->traces, &change);
    couple(&kept, MF_BY_TRACE, &change, &equations);
  }
  if (pass->residual)
    mf_bundle_gather_nodes(bundle, pass->residual, &change);
  MF_EACH (i, MF_CORNERS) {
    MF_EACH (v, MF_VARIABLES)
      change.nodes[i].at[v] += weights.at[v] * equations.nodes[i].at[v];
    MF_EACH (j, MF_DIMENSION)
      change.traces[i][j] = (mf_conserved){0};
  }
  solve(&kept, space->units, change.nodes);
  if (pass->update) {
    mf_bundle_store_nodes(bundle, &change, pass->update);
    return;
  }
  couple(&kept, MF_BY_STATE, &change, &equations);
  mf_bundle_add_traces(bundle, &equations, pass->output);
}

void mf_bundle_solver_pass(const mf_space *space, const mf_bundle_solver *solver,
                           const mf_local_pass *pass) {
  if (solver->precision == MF_SINGLE)
    pass_through(space, solver, MF_SINGLE, pass);
  else
    pass_through(space, solver, MF_DOUBLE, pass);
}
