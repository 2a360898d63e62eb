// For kernels: what a bundle's solver keeps, and the matrix that it is made from.
#ifndef MF_LINEARIZATION_BUNDLE_STORAGE_H
#define MF_LINEARIZATION_BUNDLE_STORAGE_H

#include "components/hdg/bundle_state.h"
#include "components/linearization/bundle_solver.h"
#include "components/linearization/side_matrices.h"

// The memory is a list of columns, each of a pack for every variable:
//
//   - the step's trace_speed;
//   - in viscous flow, for each point of the volume, the state and with turbulence the derivative
//     of the source by the gradient along each direction;
//   - for each point of each side, the derivatives of the flux by the trace and by the state; in
//     viscous flow the trace, from which that by the gradient follows; and on a boundary the
//     derivatives of the condition by each unknown of side_matrices.h;
//   - the inverse of the local matrix.
enum {
  MF_KEPT_VOLUME = 1,
  MF_KEPT_AT_POINT = 1 + MF_TURBULENT * MF_DIMENSION,
  MF_KEPT_TRACE = MF_BY_GRADIENT * MF_VARIABLES // among the columns of a side's point
};

typedef struct {
  int unknowns;
  int condition; // where its derivatives start among the columns of a side's point
  int sides[MF_CORNERS], strides[MF_CORNERS]; // where the points start, and how far apart they are
  int inverse;
} mf_bundle_places;

MF_INLINE mf_bundle_places mf_bundle_places_of(const mf_bundle *bundle) {
  const int viscous = mf_gas_is_viscous(&bundle->problem->gas);
  mf_bundle_places at = {.unknowns = MF_BY_GRADIENT + viscous * MF_DIMENSION,
                         .condition = MF_KEPT_TRACE + viscous,
                         .inverse = MF_KEPT_VOLUME + viscous * MF_BUNDLE_POINTS * MF_KEPT_AT_POINT};
  MF_EACH (s, MF_CORNERS) {
    at.sides[s] = at.inverse;
    at.strides[s] = at.condition + (bundle->boundaries[s] != MF_INNER) * at.unknowns * MF_VARIABLES;
    at.inverse += MF_BUNDLE_SIDE_POINTS * at.strides[s];
  }
  return at;
}

MF_INLINE void mf_bundle_keep(const mf_bundle_solver *solver, int index, mf_conserved column) {
  MF_EACH (r, MF_VARIABLES)
    mf_store_pack(solver->memory, solver->precision, ((size_t)index * MF_VARIABLES + r) * MF_LANES,
                  column.at[r]);
}

// The change of the viscous flux with the gradient. No bundle has the quadratic stress.
MF_INLINE mf_tensor mf_bundle_diffusion(const mf_gas *gas, mf_state s, mf_tensor change) {
  return mf_diffusion(gas, s, s.velocity, mf_slopes_of(gas, s, change));
}

// The Jacobian with the gradient eliminated, scaled as by mf_eliminate_gradient. It is
// [column][row], and each of those is [node][variable], with the nodes of an mf_bundle_local.
enum {
  MF_BUNDLE_NODES = MF_CORNERS * (1 + MF_DIMENSION),
  MF_BUNDLE_SIZE = MF_BUNDLE_NODES * MF_VARIABLES
};

typedef struct {
  mf_conserved columns[MF_BUNDLE_SIZE][MF_BUNDLE_NODES];
} mf_bundle_matrix;

// Fills that, and all of the solver's memory but the inverse.
void mf_bundle_assemble(const mf_space *space, const mf_bundle_solver *solver,
                        const mf_bundle_setup *setup, mf_bundle_matrix *matrix);

#endif
