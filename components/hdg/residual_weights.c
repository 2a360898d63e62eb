#include "components/hdg/residual.h"

#include <cblas.h>

void mf_residual_weigh_traces(const mf_space *space, const double *equations, double *weighted) {
  double weights[MF_MAX_VARIABLES];
  for (int v = 0; v < space->variables; v++)
    weights[v] = mf_residual_weight(space, v, 1);
  mf_space_scale_traces(space, weights, -1, equations, weighted);
}

double mf_residual_norm(const mf_space *space, const double *residual) {
  const int count = (int)(space->node_size + space->owned_trace_size);
  const double sum = cblas_ddot(count, residual, 1, residual, 1);
  return sqrt(mf_comm_reduce_one(space->comm, MF_SUM, sum) /
              (double)space->layout.part->whole.element_count);
}
