// The error of a goal, by the dual-weighted residual (Becker and Rannacher, Acta Numerica 10,
// 2001). The flow is put into the space of the next degree, where it leaves a residual. That times
// the adjoint there is how far the goal would move if those equations were solved.
#ifndef MF_ADAPTATION_ESTIMATE_H
#define MF_ADAPTATION_ESTIMATE_H

#include "components/adaptation/adjoint.h"

// Whether the kernels have room for a macro-element of one degree more.
bool mf_estimate_reaches(int dimension, int subdivisions, int degree);

// Collective. Fills shares[element], which needs room for the ghosts too. The sum of all ranks' own
// is to be added to the goal. The
// problem and the adjoint are the flow's own, but the setting and the tolerance are for the richer
// space. MF_FAILED says why there is no estimate.
mf_status mf_estimate_error(const mf_adjoint_problem *problem, const mf_adjoint *adjoint,
                            double *shares, mf_error *error);

#endif
