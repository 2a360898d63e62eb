// An approximate inverse of the trace operator, of one of the kinds in options.h. All calls are
// collective.
#ifndef MF_LINEAR_PRECONDITIONER_H
#define MF_LINEAR_PRECONDITIONER_H

#include "components/condensation/condensed.h"

typedef struct mf_preconditioner mf_preconditioner;

typedef struct {
  mf_linear_options options; // the kind is not MF_AUTOMATIC; MF_INNER_GMRES stands for MF_FACE
  const mf_solvers *solvers;
  mf_operator matrix;
  bool is_bundled; // nearly all macro-elements apply it in bundles
} mf_preconditioner_setting;

mf_status mf_preconditioner_create(const mf_space *space, mf_preconditioner_setting setting,
                                   mf_preconditioner **preconditioner, mf_error *error);
void mf_preconditioner_destroy(mf_preconditioner *preconditioner);

// What mf_condensed_setup must fill before it is factored. Not collective.
mf_condensed_parts mf_preconditioner_parts(mf_preconditioner *preconditioner);

// `damping` is as for mf_ilu_factor.
mf_status mf_preconditioner_factor(mf_preconditioner *preconditioner, double damping,
                                   mf_error *error);

// As an mf_operator.
void mf_preconditioner_apply(void *preconditioner, const double *b, double *x);

#endif
