// For kernels: a bundle's part of a state, and what linear functions on a simplex make of it.
#ifndef MF_HDG_BUNDLE_STATE_H
#define MF_HDG_BUNDLE_STATE_H

#include "components/hdg/space.h"
#include "components/physics/face.h"

// With the points of the rules that the reference element has at degree 1. The barycentric
// coordinates of a point are the values of the functions there.
enum {
  MF_CORNERS = MF_DIMENSION + 1,
  MF_EDGES = MF_CORNERS * MF_DIMENSION / 2,
  MF_BUNDLE_POINTS = MF_DIMENSION == 2 ? 6 : 8,
  MF_BUNDLE_SIDE_POINTS = MF_DIMENSION == 2 ? 2 : 6,
};

typedef struct {
  mf_conserved nodes[MF_CORNERS];
  mf_conserved traces[MF_CORNERS][MF_DIMENSION]; // [side][node]
} mf_bundle_local;

// As mf_macro_state. The gradient of inviscid flow is not set.
typedef struct {
  mf_conserved level;
  mf_bundle_local excess;
  mf_tensor gradient[MF_CORNERS];
  bool is_viscous;
} mf_bundle_state;

void mf_bundle_state_load(const mf_space *space, const mf_bundle *bundle, const double *state,
                          mf_bundle_state *loaded);

// Between the nodes and a vector that is laid out as a state.
void mf_bundle_gather_nodes(const mf_bundle *bundle, const double *vector, mf_bundle_local *local);
void mf_bundle_store_nodes(const mf_bundle *bundle, const mf_bundle_local *local, double *vector);

// Between the traces and a trace vector.
void mf_bundle_gather_traces(const mf_bundle *bundle, const double *vector, mf_bundle_local *local);
void mf_bundle_add_traces(const mf_bundle *bundle, const mf_bundle_local *local, double *vector);

// The gradient of lifting.h at the corners, and the transpose of that map, added to `local`.
void mf_bundle_lift(const mf_bundle *bundle, const mf_bundle_local *local,
                    mf_tensor gradient[MF_CORNERS]);
void mf_bundle_lift_transposed(const mf_bundle *bundle, const mf_tensor gradient[MF_CORNERS],
                               mf_bundle_local *local);

// The law of a side, and the values at one of its points. It must not be copied.
typedef struct {
  mf_face_law law;
  mf_face_point point;
  mf_boundary_values values;
} mf_bundle_side;

void mf_bundle_side_begin(const mf_bundle *bundle, const mf_bundle_state *state, double dissipation,
                          int s, mf_bundle_side *side);
void mf_bundle_side_move(const mf_bundle *bundle, const mf_bundle_state *state, int s, int point,
                         mf_bundle_side *side);

// In turbulent flow.
mf_pack mf_bundle_wall_distance(const mf_bundle *bundle, int point);

// Unrolled, since a call of memset would take longer.
MF_INLINE void mf_bundle_clear(mf_bundle_local *local) {
  MF_EACH (s, MF_CORNERS)
    MF_EACH (v, MF_VARIABLES) {
      local->nodes[s].at[v] = mf_splat(0);
      MF_EACH (i, MF_DIMENSION)
        local->traces[s][i].at[v] = mf_splat(0);
    }
}

// The corner that node i of a side is.
MF_INLINE int mf_side_corner(int side, int i) {
  return i + (i >= side);
}

MF_INLINE mf_vector mf_bundle_normal(const mf_bundle *bundle, int s) {
  return mf_vector_scale(-MF_DIMENSION * bundle->volume / bundle->areas[s], bundle->slopes[s]);
}

// For each equation of the nodes, the factor of mf_residual_weight.
MF_INLINE mf_conserved mf_bundle_weights(const mf_space *space, const mf_bundle *bundle) {
  mf_conserved weights;
  MF_EACH (v, MF_VARIABLES)
    weights.at[v] = 1 / (space->flux_units[v] * bundle->surface);
  return weights;
}

// The integral of two functions over a simplex with so many corners, and a volume of 1.
MF_INLINE double mf_simplex_mass(int corners, int i, int j) {
  return (1.0 + (i == j)) / (corners * (corners + 1));
}

// Adds the mass matrix of a simplex of this volume, times the values at its corners.
MF_INLINE void mf_simplex_add_mass(int corners, mf_pack volume, const mf_conserved *values,
                                   mf_conserved *sums) {
  MF_EACH (i, corners)
    MF_EACH (j, corners)
      sums[i] = mf_add(sums[i], volume * mf_simplex_mass(corners, i, j), values[j]);
}

// The value at a point from those at the corners. On side s that corner is left out, and inside s
// is MF_CORNERS.
MF_INLINE mf_conserved mf_blend(int count, const double *shares, const mf_conserved *values,
                                int s) {
  mf_conserved sum = mf_scale(mf_splat(shares[0]), values[mf_side_corner(s, 0)]);
  MF_EACH (i, count - 1)
    sum = mf_add(sum, mf_splat(shares[1 + i]), values[mf_side_corner(s, 1 + i)]);
  return sum;
}

MF_INLINE mf_tensor mf_tensor_add(mf_tensor a, mf_pack factor, mf_tensor b) {
  MF_EACH (k, MF_DIMENSION)
    a.along[k] = mf_add(a.along[k], factor, b.along[k]);
  return a;
}

MF_INLINE mf_tensor mf_blend_tensors(int count, const double *shares, const mf_tensor *values,
                                     int s) {
  mf_tensor sum;
  MF_EACH (k, MF_DIMENSION)
    sum.along[k] = mf_scale(mf_splat(shares[0]), values[mf_side_corner(s, 0)].along[k]);
  MF_EACH (i, count - 1)
    sum = mf_tensor_add(sum, mf_splat(shares[1 + i]), values[mf_side_corner(s, 1 + i)]);
  return sum;
}

// Of the state, at a point of the volume's rule.
MF_INLINE mf_conserved mf_bundle_excess_at(const mf_bundle *bundle, const mf_bundle_state *state,
                                           int point) {
  return mf_blend(MF_CORNERS, bundle->rule->points[point], state->excess.nodes, MF_CORNERS);
}

MF_INLINE mf_tensor mf_bundle_gradient_at(const mf_bundle *bundle, const mf_bundle_state *state,
                                          int point) {
  return state->is_viscous ? mf_blend_tensors(MF_CORNERS, bundle->rule->points[point],
                                              state->gradient, MF_CORNERS)
                           : (mf_tensor){0};
}

// Adds -(flux, grad w) to the nodes, for the mean of a flux.
MF_INLINE void mf_bundle_add_flux(const mf_bundle *bundle, mf_tensor mean, mf_conserved *nodes) {
  MF_EACH (i, MF_CORNERS)
    nodes[i] = mf_add(nodes[i], -bundle->volume, mf_project(mean, bundle->slopes[i]));
}

#endif
