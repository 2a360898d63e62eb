// All that other code asks of the kernels, which are compiled once for each model. A space has the
// table of its model. Each member is described with the function that it is named for here.
#ifndef MF_MODELS_KERNELS_H
#define MF_MODELS_KERNELS_H

#include "components/hdg/pseudo_time.h"
#include "components/hdg/residual.h"
#include "components/linearization/bundle_solver.h"
#include "components/linearization/coupling.h"
#include "components/linearization/elimination.h"
#include "components/linearization/jacobian.h"
#include "components/linearization/transposed.h"
#include "components/solution/average.h"
#include "components/solution/goal.h"
#include "components/solution/integrals.h"
#include "components/solution/projection.h"
#include "components/solution/quantities.h"
#include "components/solution/resolution.h"
#include "components/solution/shock_signs.h"
#include "components/solution/smoothing.h"
#include "components/solution/surface_integrals.h"
#include "components/solution/surface_samples.h"
#include "components/solution/update.h"

typedef struct mf_kernels {
  __typeof__(mf_residual_evaluate) *residual;
  __typeof__(mf_pseudo_time_apply) *pseudo_time;
  __typeof__(mf_jacobian_create) *create_jacobian;
  __typeof__(mf_coupling_bytes) *coupling_bytes;
  __typeof__(mf_coupling_linearize) *linearize;
  __typeof__(mf_coupling_from_traces) *couple_traces;
  __typeof__(mf_coupling_from_nodes) *couple_nodes;
  __typeof__(mf_eliminate_gradient) *eliminate_gradient;
  __typeof__(mf_bundle_solver_bytes) *bundle_bytes;
  __typeof__(mf_bundle_work_bytes) *bundle_work_bytes;
  __typeof__(mf_bundle_solver_set_up) *set_up_bundle;
  __typeof__(mf_bundle_solver_pass) *pass_bundle;
  __typeof__(mf_state_project) *project;
  __typeof__(mf_state_limit) *limit;
  __typeof__(mf_state_mend_traces) *mend_traces;
  __typeof__(mf_state_transfer) *transfer;
  __typeof__(mf_state_smooth) *smooth;
  __typeof__(mf_update_measure) *measure_update;
  __typeof__(mf_state_shows) *shows;
  __typeof__(mf_indicator_of) *indicate;
  __typeof__(mf_state_integrate) *integrate;
  __typeof__(mf_totals_add) *add_totals;
  __typeof__(mf_state_errors) *errors;
  __typeof__(mf_quantities_at_nodes) *quantities_at_nodes;
  __typeof__(mf_quantities_at_point) *quantities_at_point;
  __typeof__(mf_average_add) *add_to_average;
  __typeof__(mf_state_load_on) *load_on;
  __typeof__(mf_state_flow_through) *flow_through;
  __typeof__(mf_surface_sample_count) *count_samples;
  __typeof__(mf_surface_sample_side) *sample_side;
  __typeof__(mf_residual_test) *test_residual;
  __typeof__(mf_goal_evaluate) *evaluate_goal;
  __typeof__(mf_goal_differentiate) *differentiate_goal;
  __typeof__(mf_transposed_from_traces) *transposed_from_traces;
  __typeof__(mf_transposed_from_nodes) *transposed_from_nodes;
  __typeof__(mf_transposed_eliminate_gradient) *transposed_eliminate_gradient;
  bool is_transposed; // those three stand in for their counterparts: see transposed_space.h
} mf_kernels;

const mf_kernels *mf_kernels_of(const mf_model *model);

#endif
