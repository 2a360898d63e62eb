#include "components/linear/linear.h"

#include <cblas.h>
#include <string.h>

#include "components/base/clock.h"
#include "components/hdg/residual.h"
#include "components/linear/coarse.h"
#include "components/linear/direct.h"
#include "components/linear/ilu.h"

enum { inner_iterations = 10 };

struct mf_linear {
  mf_pool pool;
  const mf_space *space;
  const mf_linear_setting *setting;
  mf_preconditioner_kind kind;
  double damping;
  mf_precision precision; // from the next set-up on
  mf_pool stored;         // what has that precision
  mf_condensed *condensed;
  mf_precision stored_precision;
  mf_blocks blocks;
  mf_ilu ilu;
  mf_coarse *coarse; // null with one level
  void *outer, *inner, *factors;
  double *b, *x, *work; // trace vectors
};

static mf_status create_krylov(mf_linear *linear, mf_error *error) {
  const mf_krylov *krylov = linear->setting->solvers.krylov;
  const mf_trace_method method = linear->setting->options.method;
  const int size = (int)linear->space->owned_trace_size;
  if (method == MF_DIRECT)
    return MF_OK;
  if (linear->kind == MF_INNER_GMRES)
    MF_TRY(krylov->create(linear->space->comm, (mf_krylov_options){size, inner_iterations, false},
                          &linear->inner, error));
  return krylov->create(linear->space->comm,
                        (mf_krylov_options){size, MF_KRYLOV_BASIS, method == MF_FGMRES},
                        &linear->outer, error);
}

void mf_linear_release(mf_linear *linear) {
  mf_coarse_destroy(linear->coarse);
  mf_condensed_destroy(linear->condensed);
  mf_pool_clear(&linear->stored);
  linear->coarse = NULL;
  linear->condensed = NULL;
}

// Collective.
static mf_status allocate(mf_linear *linear, const char *what, mf_error *error) {
  const mf_space *space = linear->space;
  mf_linear_options options = linear->setting->options;
  options.precision = linear->stored_precision = linear->precision;
  mf_pool *pool = &linear->stored;
  linear->condensed = mf_condensed_create(space, linear->setting->solvers.local_lu, options);
  linear->blocks =
      mf_blocks_create(pool, space, options.precision,
                       options.method == MF_DIRECT || mf_preconditioner_is_coupled(linear->kind));
  mf_overlap *overlap = NULL;
  if (options.overlap && options.method != MF_DIRECT && mf_preconditioner_is_coupled(linear->kind))
    MF_TRY(mf_overlap_create(pool, &linear->blocks, options.precision, &overlap, error));
  if (options.method != MF_DIRECT)
    linear->ilu = mf_ilu_create(pool, &linear->blocks, overlap, options);
  linear->b = MF_ALLOCATE(pool, double, space->trace_size);
  linear->x = MF_ALLOCATE(pool, double, space->trace_size);
  linear->work =
      MF_ALLOCATE(pool, double, (overlap ? mf_overlap_matrix(overlap)->space : space)->trace_size);
  pool->failed |= !linear->condensed;
  MF_TRY(mf_comm_check_pool(space->comm, pool, what, error));
  if (options.method == MF_DIRECT || linear->kind != MF_TWO_LEVEL)
    return MF_OK;
  return mf_coarse_create(&linear->blocks, options.precision, &linear->setting->solvers,
                          &linear->coarse, error);
}

mf_status mf_linear_create(const mf_space *space, const mf_linear_setting *setting,
                           mf_linear **linear, mf_error *error) {
  mf_linear *made = mf_pool_create_owner(sizeof *made);
  if (made) {
    made->space = space;
    made->setting = setting;
    made->precision = setting->options.precision;
    made->kind = setting->options.preconditioner == MF_AUTOMATIC ? MF_TWO_LEVEL
                                                                 : setting->options.preconditioner;
  }
  mf_status status =
      mf_comm_agree(space->comm, made ? MF_OK : mf_error_no_memory(error, "the factors"), error);
  if (made && status == MF_OK)
    status = allocate(made, "the factors", error);
  if (made && status == MF_OK)
    status = create_krylov(made, error);
  *linear = status == MF_OK ? made : NULL;
  if (status != MF_OK)
    mf_linear_destroy(made);
  return status;
}

void mf_linear_destroy(mf_linear *linear) {
  if (!linear)
    return;
  const mf_solvers *solvers = &linear->setting->solvers;
  solvers->krylov->destroy(linear->inner);
  solvers->krylov->destroy(linear->outer);
  solvers->distributed_lu->destroy(linear->factors);
  mf_linear_release(linear);
  mf_pool_clear(&linear->pool);
}

mf_status mf_linear_setup(mf_linear *linear, const mf_linearization *at, mf_error *error) {
  const mf_linear_setting *setting = linear->setting;
  const double start = mf_clock_seconds();
  if (!linear->condensed || linear->stored_precision != linear->precision) {
    mf_linear_release(linear);
    MF_TRY(allocate(linear, "the factors in double precision", error));
  }
  mf_status status = mf_condensed_setup(linear->condensed, at, &linear->blocks, error);
  const double condensed = mf_clock_seconds();
  if (status == MF_OK && linear->coarse)
    status = mf_coarse_factor(linear->coarse, error);
  if (status == MF_OK && setting->options.method == MF_DIRECT)
    status =
        mf_direct_factor(setting->solvers.distributed_lu, &linear->blocks, &linear->factors, error);
  else if (status == MF_OK)
    status = mf_ilu_factor(&linear->ilu, linear->damping, error);
  setting->effort->setups++;
  setting->effort->local_seconds += condensed - start;
  setting->effort->preconditioner_seconds += mf_clock_seconds() - condensed;
  return status;
}

static void apply_operator(void *context, const double *x, double *y) {
  mf_linear *linear = context;
  mf_condensed_apply(linear->condensed, x, y);
  linear->setting->effort->operator_applications++;
  // A value that is not finite ends the Krylov iteration on all ranks at once.
  if (mf_interrupt_is_raised(linear->setting->interrupt) && linear->space->owned_trace_size > 0)
    y[0] = NAN;
}

// From the weights of a residual to those of the blocks, with zeros on the ghosts.
static void spread_over_areas(const mf_space *space, const double *b, double *spread) {
  for (int f = 0; f < space->face_count; f++)
    for (size_t i = space->face_offsets[f]; i < space->face_offsets[f + 1]; i++)
      spread[i] = f < space->owned_face_count ? space->faces[f].area * b[i] : 0;
}

static void apply_blocks(void *context, const double *b, double *x) {
  const mf_linear *linear = context;
  const mf_space *space = linear->space;
  spread_over_areas(space, b, linear->work);
  if (linear->coarse)
    mf_coarse_solve(linear->coarse, linear->work);
  if (linear->blocks.coupled)
    mf_halo_exchange(&space->halo, MF_TO_BOTH, linear->work);
  mf_ilu_solve(&linear->ilu, linear->work);
  if (linear->coarse)
    mf_coarse_add(linear->coarse, linear->work);
  if (space->owned_trace_size > 0) // else x may be null
    memcpy(x, linear->work, space->owned_trace_size * sizeof *x);
}

// If it breaks down, the outer iteration finds x useless and reports that.
static void apply_inner_gmres(void *context, const double *b, double *x) {
  mf_linear *linear = context;
  const mf_krylov_problem problem = {.matrix = {linear, apply_operator},
                                     .preconditioner = {linear, apply_blocks},
                                     .tolerance = 0.05,
                                     .max_iterations = inner_iterations};
  mf_krylov_result result;
  mf_error ignored;
  linear->setting->solvers.krylov->solve(linear->inner, &problem, b, x, &result, &ignored);
}

static mf_status solve_traces(mf_linear *linear, double tolerance, mf_krylov_result *result,
                              mf_error *error) {
  const mf_solvers *solvers = &linear->setting->solvers;
  if (!linear->outer) {
    spread_over_areas(linear->space, linear->b, linear->work);
    solvers->distributed_lu->solve(linear->factors, linear->work, linear->x);
    *result = (mf_krylov_result){.iterations = 1};
    return MF_OK;
  }
  const mf_krylov_problem problem = {
      .matrix = {linear, apply_operator},
      .preconditioner = {linear, linear->inner ? apply_inner_gmres : apply_blocks},
      .tolerance = tolerance,
      .max_iterations = (linear->kind == MF_FACE ? 20 : 4) * MF_KRYLOV_BASIS};
  return solvers->krylov->solve(linear->outer, &problem, linear->b, linear->x, result, error);
}

// How much larger the right-hand side for the traces is than the residual that it comes from. Far
// from a time step, the local solves can make it many times that.
static double condensation_growth(const mf_linear *linear, const double *residual) {
  const mf_space *space = linear->space;
  const int traces = (int)space->owned_trace_size, all = (int)space->node_size + traces;
  double squares[2] = {cblas_ddot(traces, linear->b, 1, linear->b, 1),
                       cblas_ddot(all, residual, 1, residual, 1)};
  space->comm->reduce(space->comm, MF_SUM, squares, 2);
  return squares[0] > squares[1] ? sqrt(squares[0] / squares[1]) : 1;
}

mf_status mf_linear_solve(mf_linear *linear, const double *residual, double forcing, double *update,
                          mf_krylov_result *result, mf_error *error) {
  mf_effort *effort = linear->setting->effort;
  const double start = mf_clock_seconds();
  mf_condensed_reduce(linear->condensed, residual, linear->b);
  const double reduced = mf_clock_seconds();
  *result = (mf_krylov_result){0};
  const double growth = linear->space->problem->steady ? condensation_growth(linear, residual) : 1;
  const mf_status status = solve_traces(linear, forcing / growth, result, error);
  result->reduction *= growth;
  const double solved = mf_clock_seconds();
  if (status == MF_OK)
    mf_condensed_recover(linear->condensed, residual, linear->x, update);
  effort->linear_iterations += result->iterations;
  effort->trace_seconds += solved - reduced;
  effort->local_seconds += reduced - start + mf_clock_seconds() - solved;
  return status;
}

// An incomplete factorization may be unstable, which a heavier diagonal cures. If that is not it,
// the coarse level is the other part that can amplify errors.
bool mf_linear_fall_back(mf_linear *linear) {
  const mf_linear_setting *setting = linear->setting;
  if (setting->options.preconditioner != MF_AUTOMATIC || !linear->coarse)
    return false;
  if (linear->damping > 0) {
    mf_coarse_destroy(linear->coarse);
    linear->coarse = NULL;
    linear->kind = MF_ILU;
  }
  linear->damping += 0.25;
  mf_log_line(setting->log,
              "the preconditioner stalls: auto falls back to damped ILU %s the coarse level",
              linear->coarse ? "with" : "without");
  return true;
}

bool mf_linear_raise_precision(mf_linear *linear) {
  if (linear->precision == MF_DOUBLE || !linear->setting->options.may_double)
    return false;
  linear->precision = MF_DOUBLE;
  mf_log_line(linear->setting->log,
              "single precision is not enough for this Jacobian: going on in double");
  return true;
}

void mf_linear_match_precision(mf_linear *linear, const mf_linear *other) {
  if (other->precision == MF_DOUBLE)
    linear->precision = MF_DOUBLE;
}

mf_condensed *mf_linear_condensed(const mf_linear *linear) {
  return linear->condensed;
}

mf_precision mf_linear_precision(const mf_linear *linear) {
  return linear->precision;
}

mf_preconditioner_kind mf_linear_preconditioner(const mf_linear *linear) {
  return linear->kind;
}
