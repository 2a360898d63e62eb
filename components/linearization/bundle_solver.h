// The local solver of a bundle: for its macro-elements, what coupling.h, elimination.h and the
// dense inverse are for any other.
#ifndef MF_LINEARIZATION_BUNDLE_SOLVER_H
#define MF_LINEARIZATION_BUNDLE_SOLVER_H

#include "components/base/precision.h"
#include "components/hdg/space.h"

typedef struct {
  const mf_bundle *bundle;
  void *memory; // of mf_bundle_solver_bytes
  mf_precision precision;
} mf_bundle_solver;

// A multiple of the cache line.
size_t mf_bundle_solver_bytes(const mf_bundle *bundle, mf_precision precision);

// What one set-up is given, and what it leaves.
typedef struct {
  const double *state;
  mf_stage stage;
  mf_bundle_step step;
  void *work; // of mf_bundle_work_bytes
  // The condensed matrix, weighted as by mf_eliminate_gradient, within `work`. Its columns lie
  // `stride` apart. They and its rows are [side][node][variable].
  const mf_pack *condensed;
  int stride;
} mf_bundle_setup;

size_t mf_bundle_work_bytes(void);

// Returns the first lane whose local matrix is singular, or -1.
int mf_bundle_solver_set_up(const mf_space *space, const mf_bundle_solver *solver,
                            mf_bundle_setup *setup);

// One pass of the local solvers: du = -S^-1 (residual + B dt), where either term may be missing.
// The result is du itself if there is an update to hold it. Else C du + D dt is added to `output`.
typedef struct {
  const double *traces, *residual;
  double *update, *output;
} mf_local_pass;

void mf_bundle_solver_pass(const mf_space *space, const mf_bundle_solver *solver,
                           const mf_local_pass *pass);

#endif
