// What an mf_condensed holds. Only condensed.c, which applies it, and setup.c read this.
#ifndef MF_CONDENSATION_LOCAL_SOLVERS_H
#define MF_CONDENSATION_LOCAL_SOLVERS_H

#include "components/condensation/condensed.h"
#include "components/condensation/one_layer.h"
#include "components/condensation/schur_cache.h"
#include "components/models/kernels.h"

struct mf_condensed {
  mf_pool pool;
  const mf_space *space;
  mf_precision precision;
  mf_one_layer *one_layer;   // null with two layers
  mf_dense *inverses;        // [macro], with two layers
  mf_coupling *couplings;    // [macro]
  mf_bundle_solver *bundles; // [bundle], or null if each macro-element has a solver of its own
  size_t bytes;

  // For passes.
  double least;           // see mf_condensed_sift
  double *input, *output; // trace vectors with ghosts
  struct mf_local_work *batch;

  // For set-ups.
  mf_schur_cache *cache; // null unless they are selective
  mf_jacobian jacobian;
  void *whole, *solved, *inversion_work, *bundle_work;
};

static inline bool mf_condensed_has_bundled(const mf_condensed *condensed, int macro) {
  return condensed->bundles && condensed->space->bundles.holds[macro];
}

#endif
