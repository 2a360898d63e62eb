#include "components/models/kernels.h"

const mf_kernels *mf_kernels_table(void) {
  static const mf_kernels table = {
      .residual = mf_residual_evaluate,
      .pseudo_time = mf_pseudo_time_apply,
      .create_jacobian = mf_jacobian_create,
      .coupling_bytes = mf_coupling_bytes,
      .linearize = mf_coupling_linearize,
      .couple_traces = mf_coupling_from_traces,
      .couple_nodes = mf_coupling_from_nodes,
      .eliminate_gradient = mf_eliminate_gradient,
      .project = mf_state_project,
      .limit = mf_state_limit,
      .mend_traces = mf_state_mend_traces,
      .transfer = mf_state_transfer,
      .smooth = mf_state_smooth,
      .measure_update = mf_update_measure,
      .shows = mf_state_shows,
      .indicate = mf_indicator_of,
      .integrate = mf_state_integrate,
      .add_totals = mf_totals_add,
      .errors = mf_state_errors,
      .quantities_at_nodes = mf_quantities_at_nodes,
      .quantities_at_point = mf_quantities_at_point,
      .add_to_average = mf_average_add,
      .load_on = mf_state_load_on,
      .flow_through = mf_state_flow_through,
      .count_samples = mf_surface_sample_count,
      .sample_side = mf_surface_sample_side,
      .test_residual = mf_residual_test,
      .evaluate_goal = mf_goal_evaluate,
      .differentiate_goal = mf_goal_differentiate,
      .transposed_from_traces = mf_transposed_from_traces,
      .transposed_from_nodes = mf_transposed_from_nodes,
      .transposed_eliminate_gradient = mf_transposed_eliminate_gradient,
  };
  return &table;
}
