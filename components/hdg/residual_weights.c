#include "components/hdg/residual.h"

void mf_residual_weigh_traces(const mf_space *space, const double *equations, double *weighted) {
  for (const mf_face *face = space->faces; face < space->faces + space->owned_face_count; face++)
    for (int v = 0; v < space->variables; v++) {
      const double weight = mf_residual_weight(space, v, face->area);
      for (int i = 0; i < face->node_count; i++)
        *weighted++ = weight * *equations++;
    }
}

double mf_residual_norm(const mf_space *space, const double *residual) {
  double sum = 0;
  for (size_t i = 0; i < space->node_size + space->owned_trace_size; i++)
    sum += residual[i] * residual[i];
  return sqrt(mf_comm_reduce_one(space->comm, MF_SUM, sum) /
              (double)space->layout.part->whole.element_count);
}
