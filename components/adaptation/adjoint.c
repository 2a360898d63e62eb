#include "components/adaptation/adjoint.h"

#include <string.h>

#include "components/models/transposed_space.h"

// A solve that misses its tolerance by less than this factor is not repeated.
static const double leeway = 100;

// In a sealed region the Jacobian is singular. A step in time keeps the totals, and so imposes the
// constraints that are missing. It is so many times as long as the flow takes to settle.
static const double settling_times = 1e5;

typedef struct {
  mf_pool pool;
  const mf_adjoint_problem *problem;
  mf_transposed_space transposed;
  mf_linear_setting setting;
  mf_linear *linear;
  mf_pseudo_step *steps;
  double *right, *solution, *work; // the size of a state
} solver;

// Null if the pool fails.
static mf_pseudo_step *create_steps(mf_pool *pool, const mf_space *space,
                                    const mf_conservation *conservation) {
  const mf_scaling *scaling = &space->scaling;
  const double speed = scaling->viscosity > 0
                           ? fmin(scaling->speed, scaling->viscosity / scaling->domain_size)
                           : scaling->speed;
  mf_pseudo_step *steps = MF_ALLOCATE(pool, mf_pseudo_step, space->macro_count);
  for (int e = 0; steps && e < space->macro_count; e++)
    if (mf_conservation_keeps(conservation, &space->macros[e], MF_DENSITY))
      steps[e].rate = speed / scaling->domain_size / settling_times;
  return steps;
}

static double *scale_values(const mf_space *space, const double *factors, int count,
                            double *values) {
  for (int v = 0; v < space->variables; v++)
    for (int i = 0; i < count; i++)
      *values++ *= factors[v];
  return values;
}

// Multiplies a vector the size of a state by the K of linearization/transposed.h to a power.
static void rescale(const mf_space *space, int power, double *values) {
  double factors[MF_MAX_VARIABLES] = {0};
  for (int v = 0; v < space->variables; v++)
    factors[v] = pow(mf_transposed_scale(space, v), power);
  for (int e = 0; e < space->macro_count; e++)
    values = scale_values(space, factors, space->macros[e].reference->node_count, values);
  for (int f = 0; f < space->face_count; f++)
    values = scale_values(space, factors, space->faces[f].node_count, values);
}

// Multiplies the nodes' part by the weights of a residual to a power.
static void weigh_nodes(const mf_space *space, int power, double *values) {
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    double factors[MF_MAX_VARIABLES] = {0};
    for (int v = 0; v < space->variables; v++)
      factors[v] = pow(mf_residual_weight(space, v, macro->surface), power);
    values = scale_values(space, factors, macro->reference->node_count, values);
  }
}

static mf_status begin(solver *self, const mf_adjoint_problem *problem, mf_error *error) {
  const mf_space *space = problem->space;
  *self = (solver){.problem = problem, .setting = problem->setting};
  mf_space_transpose(space, &self->transposed);
  self->setting.options.layers = MF_TWO_LAYER;
  if (problem->conservation->any_sealed)
    self->setting.options.precision = MF_DOUBLE;
  self->steps = create_steps(&self->pool, space, problem->conservation);
  self->right = MF_ALLOCATE(&self->pool, double, space->size);
  self->solution = MF_ALLOCATE(&self->pool, double, space->size);
  self->work = MF_ALLOCATE(&self->pool, double, space->size);
  MF_TRY(mf_comm_check_pool(space->comm, &self->pool, "the adjoint", error));
  space->kernels->differentiate_goal(space, problem->state, problem->goal, self->right);
  weigh_nodes(space, 1, self->right);
  mf_residual_weigh_traces(space, self->right + space->node_size, self->right + space->node_size);
  rescale(space, 1, self->right);
  return mf_linear_create(&self->transposed.space, &self->setting, &self->linear, error);
}

static mf_status end(solver *self, mf_status status) {
  mf_linear_destroy(self->linear);
  mf_pool_clear(&self->pool);
  return status == MF_RETRY ? MF_FAILED : status;
}

static mf_status set_up(solver *self, mf_error *error) {
  const mf_linearization at = {
      .state = self->problem->state, .steps = self->steps, .interrupt = self->setting.interrupt};
  return mf_linear_setup(self->linear, &at, error);
}

// Without a guess the solution replaces `values`.
static mf_status solve_once(solver *self, bool is_guess, double *values, mf_error *error) {
  const mf_space *space = self->problem->space;
  mf_condensed *condensed = mf_linear_condensed(self->linear);
  double *guess = self->solution, *rest = self->work;
  memset(rest, 0, space->size * sizeof *rest);
  if (is_guess) {
    double factors[MF_MAX_VARIABLES] = {0}, *next = guess;
    memcpy(guess, values + space->node_size, space->owned_trace_size * sizeof *guess);
    for (int v = 0; v < space->variables; v++)
      factors[v] = space->flux_units[v];
    for (int f = 0; f < space->owned_face_count; f++)
      next = scale_values(space, factors, space->faces[f].node_count, next);
    mf_condensed_apply(condensed, guess, rest + space->node_size);
  }
  for (size_t i = 0; i < space->size; i++)
    rest[i] += self->right[i];
  mf_krylov_result result;
  const double tolerance = self->problem->tolerance;
  const mf_status status = mf_linear_solve(self->linear, rest, tolerance, values, &result, error);
  MF_TRY(mf_comm_agree(space->comm, mf_interrupt_check(self->setting.interrupt, error), error));
  MF_TRY(status);
  if (is_guess) {
    mf_condensed_recover(condensed, NULL, guess, rest);
    for (size_t i = 0; i < space->size; i++)
      values[i] += rest[i];
  }
  rescale(space, -1, values);
  if (result.reduction <= fmin(leeway * tolerance, sqrt(tolerance)))
    return MF_OK;
  return mf_error_set(error, MF_RETRY, "its solver stalls at %.1e of the first residual",
                      result.reduction);
}

// A second attempt from a guess goes on from where the first has ended.
static mf_status set_up_and_solve(solver *self, bool is_guess, double *values, mf_error *error) {
  mf_status status;
  do {
    status = set_up(self, error);
    if (status == MF_OK)
      status = solve_once(self, is_guess, values, error);
  } while (status == MF_RETRY &&
           (mf_linear_raise_precision(self->linear) || mf_linear_fall_back(self->linear)));
  return status;
}

// With the constraints' terms, the equations of a sealed region have a solution of moderate size.
static void add_constraints(solver *self, const mf_adjoint *adjoint) {
  const mf_space *space = self->problem->space;
  space->kernels->pseudo_time(space, self->steps, adjoint->multipliers, self->work);
  rescale(space, 1, self->work);
  for (size_t i = 0; i < space->node_size; i++)
    self->right[i] += self->work[i];
}

mf_adjoint mf_adjoint_create(mf_pool *pool, const mf_space *space) {
  return (mf_adjoint){MF_ALLOCATE(pool, double, space->size),
                      MF_ALLOCATE(pool, double, space->size)};
}

mf_status mf_adjoint_solve(const mf_adjoint_problem *problem, const mf_adjoint *adjoint,
                           mf_error *error) {
  const bool is_sealed = problem->conservation->any_sealed;
  solver self;
  mf_status status = begin(&self, problem, error);
  if (status == MF_OK)
    status =
        set_up_and_solve(&self, false, is_sealed ? adjoint->multipliers : adjoint->values, error);
  if (status == MF_OK && is_sealed) {
    add_constraints(&self, adjoint);
    status = solve_once(&self, false, adjoint->values, error);
  }
  return end(&self, status);
}

mf_status mf_adjoint_improve(const mf_adjoint_problem *problem, const mf_adjoint *adjoint,
                             mf_error *error) {
  solver self;
  mf_status status = begin(&self, problem, error);
  if (status == MF_OK && problem->conservation->any_sealed)
    add_constraints(&self, adjoint);
  if (status == MF_OK)
    status = set_up_and_solve(&self, true, adjoint->values, error);
  return end(&self, status);
}

static double weigh_part(const mf_space *space, int count, double area, const double *adjoint,
                         const double *residual) {
  double sum = 0;
  for (int v = 0; v < space->variables; v++) {
    const double weight = mf_residual_weight(space, v, area);
    for (int i = v * count; i < (v + 1) * count; i++)
      sum += adjoint[i] * residual[i] / weight;
  }
  return sum;
}

double mf_adjoint_weigh(const mf_space *space, const mf_adjoint *adjoint, const double *residual,
                        double *parts) {
  double sum = 0;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    const double term = weigh_part(space, macro->reference->node_count, macro->surface,
                                   adjoint->values + macro->offset, residual + macro->offset);
    sum += term;
    if (parts)
      parts[macro->element] += term;
  }
  for (int f = 0; f < space->owned_face_count; f++) {
    const mf_face *face = &space->faces[f];
    const mf_global *elements = space->layout.mesh->faces[face->id].elements;
    const size_t offset = space->node_size + space->face_offsets[f];
    const double term = weigh_part(space, face->node_count, face->area, adjoint->values + offset,
                                   residual + offset);
    sum += term;
    for (int i = 0; parts && i < 2; i++)
      parts[elements[elements[1] < 0 ? 0 : i]] += term / 2;
  }
  return mf_comm_reduce_one(space->comm, MF_SUM, sum);
}

mf_status mf_adjoint_by_initial_state(const mf_conservation *conservation,
                                      const mf_adjoint *adjoint, double *derivative,
                                      mf_error *error) {
  const mf_space *space = conservation->space;
  mf_pool pool = {0};
  const mf_pseudo_step *steps = create_steps(&pool, space, conservation);
  const mf_status status =
      mf_comm_agree(space->comm, steps ? MF_OK : mf_error_no_memory(error, "the adjoint"), error);
  if (status == MF_OK) {
    space->kernels->pseudo_time(space, steps, adjoint->multipliers, derivative);
    weigh_nodes(space, -1, derivative);
    for (size_t i = 0; i < space->node_size; i++)
      derivative[i] = -derivative[i];
  }
  mf_pool_clear(&pool);
  return status;
}
