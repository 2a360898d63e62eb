// The ways to solve Newton's linear system. All give the same flow.
#ifndef MF_CONDENSATION_OPTIONS_H
#define MF_CONDENSATION_OPTIONS_H

#include "components/base/dense.h"

typedef enum { MF_TWO_LAYER, MF_ONE_LAYER } mf_layers;
typedef enum { MF_FGMRES, MF_GMRES, MF_DIRECT } mf_trace_method;

typedef enum {
  MF_AUTOMATIC,
  MF_FACE,        // the inverse of the trace equations' own block on each face
  MF_INNER_GMRES, // a few iterations of GMRES with that
  MF_LEAN, // the inverse of the condensed block on each face, after MF_TWO_LEVEL on a low level
  MF_ILU,  // block ILU(0) of the condensed matrix
  MF_TWO_LEVEL, // that, after a coarse solve
} mf_preconditioner_kind;

typedef struct {
  mf_layers layers;
  mf_trace_method method;
  mf_preconditioner_kind preconditioner;
  mf_precision precision; // of what is stored
  bool may_double;        // there is room to raise that precision
  // Each macro-element keeps its part of the preconditioner, and a set-up in a time step passes
  // over those where the state has hardly moved. That pays where a shock outdates the Jacobian at
  // every stage.
  bool selective;
  bool coarse_faces;  // the coarse level has a constant on each face, whatever that costs
  bool shares_coarse; // the solvers have a coarse_lu
  bool overlap;       // the ILU of a rank takes in its ghost macro-elements
} mf_linear_options;

// Whether it stores the condensed matrix.
static inline bool mf_preconditioner_is_coupled(mf_preconditioner_kind kind) {
  return kind != MF_FACE && kind != MF_INNER_GMRES && kind != MF_LEAN;
}

static inline bool mf_options_couple(mf_linear_options options) {
  return options.method == MF_DIRECT || mf_preconditioner_is_coupled(options.preconditioner);
}

// Vectors before GMRES restarts. At the size that calls for `lean`, they are a tenth of the memory.
static inline int mf_options_basis(mf_linear_options options) {
  return options.preconditioner == MF_LEAN ? 30 : 60;
}

// Whether large blocks of the preconditioner have 16 bits. That rounds their products, which only
// flexible GMRES may use.
static inline bool mf_options_compact(mf_linear_options options) {
  return options.precision == MF_SINGLE && options.method == MF_FGMRES;
}

// Whether the bundles of a space have their own local solver, which always condenses.
static inline bool mf_options_bundle(mf_linear_options options) {
  return options.layers == MF_TWO_LAYER && mf_options_couple(options);
}

#endif
