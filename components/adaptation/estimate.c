#include "components/adaptation/estimate.h"

#include <string.h>

typedef struct {
  mf_pool pool;
  mf_space *space;
  double *state, *residual;
  mf_adjoint adjoint;
} enrichment;

bool mf_estimate_reaches(int dimension, int subdivisions, int degree) {
  return degree < MF_MAX_DEGREE && subdivisions * (degree + 1) <= mf_patch_most_order(dimension);
}

// Nothing is lost, since the richer space holds the other.
static void inject(const mf_space *from, const double *values, const mf_space *to, double *result) {
  for (int e = 0; e < to->macro_count; e++) {
    const mf_macro *old = &from->macros[e], *macro = &to->macros[e];
    mf_patch_interpolate(old->reference->patch, values + old->offset, to->variables,
                         macro->reference->patch, result + macro->offset);
    for (int s = 0; s < macro->reference->side_count; s++) {
      const int face = macro->sides[s].face;
      mf_patch_interpolate(old->reference->sides[s].patch,
                           values + from->node_size + from->face_offsets[face], to->variables,
                           macro->reference->sides[s].patch,
                           result + to->node_size + to->face_offsets[face]);
    }
  }
}

// Beside a shock, a state may be physical only at the points of its own rule. It is then limited,
// which gives as good a state to linearize at.
static mf_status find_residual(const mf_adjoint_problem *problem, const enrichment *rich,
                               mf_error *error) {
  const mf_kernels *kernels = rich->space->kernels;
  inject(problem->space, problem->state, rich->space, rich->state);
  if (kernels->residual(rich->space, rich->state, (mf_stage){0}, rich->residual, error) == MF_OK)
    return MF_OK;
  MF_TRY(kernels->transfer(problem->space, problem->state, rich->space, rich->state, error));
  kernels->mend_traces(rich->space, rich->state);
  return kernels->residual(rich->space, rich->state, (mf_stage){0}, rich->residual, error);
}

static mf_status enrich(const mf_adjoint_problem *problem, const mf_adjoint *adjoint,
                        enrichment *rich, mf_error *error) {
  const mf_space *space = problem->space;
  mf_layout layout = space->layout;
  layout.degree++;
  MF_TRY(mf_space_create(space->comm, space->problem, layout, &rich->space, error));
  rich->state = MF_ALLOCATE(&rich->pool, double, rich->space->size);
  rich->residual = MF_ALLOCATE(&rich->pool, double, rich->space->size);
  rich->adjoint = mf_adjoint_create(&rich->pool, rich->space);
  MF_TRY(mf_comm_check_pool(space->comm, &rich->pool, "the estimate", error));
  MF_TRY(mf_space_set_time(rich->space, 0, true, error));
  MF_TRY(find_residual(problem, rich, error));
  inject(space, adjoint->values, rich->space, rich->adjoint.values);
  if (problem->conservation->any_sealed)
    inject(space, adjoint->multipliers, rich->space, rich->adjoint.multipliers);
  return MF_OK;
}

// Adds each macro-element's own terms in J + z . R.
static void add_own_terms(const mf_space *space, const double *state, const mf_goal *goal,
                          const mf_adjoint *adjoint, double *shares) {
  space->kernels->evaluate_goal(space, state, goal, shares);
  space->kernels->test_residual(space, state, adjoint->values, shares);
}

// With the flow's own adjoint z, the estimate is the sum of
//
//   (J + z . R) in the richer space - (J + z . R) in the flow's,    z . R in the flow's,
//   (richer adjoint - z) . R in the richer space.
//
// The first comes from the quadrature and the gradient. It is small for each macro-element only if
// that takes its own fluxes through its faces; in the others, two neighbours halve a face's term.
static mf_status share_out(const mf_adjoint_problem *problem, const mf_adjoint *adjoint,
                           const enrichment *rich, double *shares, mf_error *error) {
  const mf_space *space = problem->space;
  const mf_global count = mf_part_size(space->layout.part);
  memset(shares, 0, count * sizeof *shares);
  add_own_terms(space, problem->state, problem->goal, adjoint, shares);
  mf_adjoint_weigh(rich->space, &rich->adjoint, rich->residual, shares);
  for (mf_global e = 0; e < count; e++)
    shares[e] = -shares[e];
  add_own_terms(rich->space, rich->state, problem->goal, &rich->adjoint, shares);
  mf_adjoint_problem richer = *problem;
  richer.space = rich->space;
  richer.state = rich->state;
  MF_TRY(mf_adjoint_improve(&richer, &rich->adjoint, error));
  mf_adjoint_weigh(rich->space, &rich->adjoint, rich->residual, shares);
  MF_TRY(space->kernels->residual(space, problem->state, (mf_stage){0}, rich->residual, error));
  mf_adjoint_weigh(space, adjoint, rich->residual, shares);
  mf_part_add_to_owners(space->layout.part, shares);
  return MF_OK;
}

mf_status mf_estimate_error(const mf_adjoint_problem *problem, const mf_adjoint *adjoint,
                            double *shares, mf_error *error) {
  enrichment rich = {0};
  mf_status status = enrich(problem, adjoint, &rich, error);
  if (status == MF_OK)
    status = share_out(problem, adjoint, &rich, shares, error);
  mf_space_destroy(rich.space);
  mf_pool_clear(&rich.pool);
  return status == MF_RETRY ? MF_FAILED : status;
}
