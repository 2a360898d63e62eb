#include "components/linear/linear.h"

#include <cblas.h>

#include "components/base/clock.h"
#include "components/hdg/residual.h"
#include "components/linear/direct.h"
#include "components/linear/preconditioner.h"
#include "components/models/kernels.h"

enum { inner_iterations = 10 };

// Where a shock outdates the Jacobian at every stage, `auto` starts with the preconditioner that is
// cheapest to make. It is outgrown once a digit takes more than so many iterations.
static const double most_with_face = 10, most_with_ilu = 5;

// There, the macro-elements that together hold at most this part of what a solve may leave are
// passed over.
static const double sifted = 1;

struct mf_linear {
  mf_pool pool;
  const mf_space *space;
  const mf_linear_setting *setting;
  mf_linear_options options; // from the next set-up on, with the preconditioner that `auto` means
  bool is_bundled;           // nearly all macro-elements are solved in bundles
  bool is_provisional;       // the preconditioner may be outgrown
  double iterations, digits; // of the solves since the last set-up
  double damping;
  mf_pool stored; // what was made for the options of the last set-up
  mf_linear_options stored_options;
  mf_condensed *condensed;
  mf_preconditioner *preconditioner;
  mf_blocks blocks; // in its place, for the direct method
  void *outer, *inner, *factors;
  double *b, *x; // trace vectors
};

static mf_status create_krylov(mf_linear *linear, mf_error *error) {
  const mf_krylov *krylov = linear->setting->solvers.krylov;
  const mf_linear_options options = linear->options;
  const int size = (int)linear->space->owned_trace_size;
  if (options.method == MF_DIRECT)
    return MF_OK;
  if (options.preconditioner == MF_INNER_GMRES)
    MF_TRY(krylov->create(linear->space->comm, (mf_krylov_options){size, inner_iterations, false},
                          &linear->inner, error));
  return krylov->create(
      linear->space->comm,
      (mf_krylov_options){size, mf_options_basis(options), options.method == MF_FGMRES},
      &linear->outer, error);
}

void mf_linear_release(mf_linear *linear) {
  mf_preconditioner_destroy(linear->preconditioner);
  mf_condensed_destroy(linear->condensed);
  mf_pool_clear(&linear->stored);
  linear->preconditioner = NULL;
  linear->condensed = NULL;
}

static void apply_operator(void *context, const double *x, double *y) {
  mf_linear *linear = context;
  mf_condensed_apply(linear->condensed, x, y);
  linear->setting->effort->operator_applications++;
  // A value that is not finite ends the Krylov iteration on all ranks at once.
  if (mf_interrupt_is_raised(linear->setting->interrupt) && linear->space->owned_trace_size > 0)
    y[0] = NAN;
}

// Collective.
static mf_status allocate(mf_linear *linear, mf_error *error) {
  const mf_space *space = linear->space;
  const mf_solvers *solvers = &linear->setting->solvers;
  const mf_linear_options options = linear->stored_options = linear->options;
  const bool was_raised = options.precision != linear->setting->options.precision;
  mf_pool *pool = &linear->stored;
  linear->condensed = mf_condensed_create(space, solvers->local_lu, options);
  if (options.method == MF_DIRECT)
    linear->blocks = mf_blocks_create(pool, space, options.precision);
  linear->b = MF_ALLOCATE(pool, double, space->trace_size);
  linear->x = MF_ALLOCATE(pool, double, space->trace_size);
  pool->failed |= !linear->condensed;
  MF_TRY(mf_comm_check_pool(space->comm, pool,
                            was_raised ? "the factors in double precision" : "the factors", error));
  if (options.method == MF_DIRECT)
    return MF_OK;
  const mf_preconditioner_setting setting = {
      options, solvers, {linear, apply_operator}, linear->is_bundled};
  return mf_preconditioner_create(space, setting, &linear->preconditioner, error);
}

// Collective.
static bool is_mostly_bundled(const mf_space *space, mf_linear_options options) {
  const double most_left = 0.1; // the others cost several times as much
  double counts[2] = {0, space->macro_count};
  for (int e = 0; e < space->macro_count; e++)
    counts[0] += !space->bundles.holds[e];
  space->comm->reduce(space->comm, MF_SUM, counts, 2);
  return mf_options_bundle(options) && !space->kernels->is_transposed &&
         counts[0] <= most_left * counts[1];
}

// Collective.
static void choose_first(mf_linear *linear) {
  mf_linear_options *options = &linear->options;
  *options = linear->setting->options;
  linear->is_bundled = is_mostly_bundled(linear->space, *options);
  if (options->preconditioner != MF_AUTOMATIC)
    return;
  linear->is_provisional = options->selective && options->method == MF_FGMRES;
  options->preconditioner = !linear->is_provisional ? MF_TWO_LEVEL
                            : linear->is_bundled    ? MF_ILU
                                                    : MF_FACE;
}

mf_status mf_linear_create(const mf_space *space, const mf_linear_setting *setting,
                           mf_linear **linear, mf_error *error) {
  mf_linear *made = mf_pool_create_owner(sizeof *made);
  mf_status status =
      mf_comm_agree(space->comm, made ? MF_OK : mf_error_no_memory(error, "the factors"), error);
  if (made && status == MF_OK) {
    made->space = space;
    made->setting = setting;
    choose_first(made);
    status = allocate(made, error);
  }
  if (made && status == MF_OK)
    status = create_krylov(made, error);
  *linear = status == MF_OK ? made : NULL;
  if (status != MF_OK)
    mf_linear_destroy(made);
  return status;
}

void mf_linear_destroy(mf_linear *linear) {
  if (linear && linear->setting) {
    const mf_solvers *solvers = &linear->setting->solvers;
    solvers->krylov->destroy(linear->inner);
    solvers->krylov->destroy(linear->outer);
    solvers->distributed_lu->destroy(linear->factors);
    mf_linear_release(linear);
  }
  if (linear)
    mf_pool_clear(&linear->pool);
}

static bool takes_more_than(const mf_linear *linear, double iterations_per_digit) {
  const double leeway = 2; // digits, so that one short solve decides nothing
  return linear->iterations > iterations_per_digit * (linear->digits + leeway);
}

// Continuous coarse traces have no upwinding. In the thin cells of a turbulent layer they can do
// more harm than good, where constants on the faces do not. Only a 2-D mesh can afford those.
static bool needs_coarse_faces(const mf_linear *linear) {
  const double most_with_vertices = 25, most_faces = 1e5;
  const mf_layout *layout = &linear->space->layout;
  const mf_linear_options options = linear->options;
  return linear->setting->options.preconditioner == MF_AUTOMATIC &&
         options.preconditioner == MF_TWO_LEVEL && !options.coarse_faces && options.may_double &&
         mf_gas_is_turbulent(&linear->space->problem->gas) && layout->mesh->dimension == 2 &&
         (double)layout->part->whole.face_count <= most_faces &&
         takes_more_than(linear, most_with_vertices);
}

bool mf_linear_is_outgrown(const mf_linear *linear) {
  const double most = linear->options.preconditioner == MF_FACE ? most_with_face : most_with_ilu;
  return linear->is_provisional ? takes_more_than(linear, most) : needs_coarse_faces(linear);
}

// False if there is no stronger preconditioner to take.
static bool strengthen(mf_linear *linear) {
  if (linear->is_provisional)
    linear->options.preconditioner = MF_TWO_LEVEL;
  else if (needs_coarse_faces(linear))
    linear->options.coarse_faces = true;
  else
    return false;
  linear->is_provisional = false;
  return true;
}

mf_status mf_linear_setup(mf_linear *linear, const mf_linearization *at, mf_error *error) {
  const mf_linear_setting *setting = linear->setting;
  const double start = mf_clock_seconds();
  if (mf_linear_is_outgrown(linear))
    strengthen(linear);
  linear->iterations = linear->digits = 0;
  if (!linear->condensed || linear->stored_options.precision != linear->options.precision ||
      linear->stored_options.preconditioner != linear->options.preconditioner ||
      linear->stored_options.coarse_faces != linear->options.coarse_faces) {
    mf_linear_release(linear);
    const mf_status status = allocate(linear, error);
    if (status != MF_OK) {
      mf_linear_release(linear);
      return status;
    }
  }
  const mf_condensed_parts parts = linear->preconditioner
                                       ? mf_preconditioner_parts(linear->preconditioner)
                                       : (mf_condensed_parts){.blocks = &linear->blocks};
  mf_status status = mf_condensed_setup(linear->condensed, at, parts, error);
  const double condensed = mf_clock_seconds();
  if (status == MF_OK)
    status = linear->preconditioner
                 ? mf_preconditioner_factor(linear->preconditioner, linear->damping, error)
                 : mf_direct_factor(setting->solvers.distributed_lu, &linear->blocks,
                                    &linear->factors, error);
  setting->effort->setups++;
  setting->effort->local_seconds += condensed - start;
  setting->effort->preconditioner_seconds += mf_clock_seconds() - condensed;
  return status;
}

// If it breaks down, the outer iteration finds x useless and reports that.
static void apply_inner_gmres(void *context, const double *b, double *x) {
  mf_linear *linear = context;
  const mf_krylov_problem problem = {
      .matrix = {linear, apply_operator},
      .preconditioner = {linear->preconditioner, mf_preconditioner_apply},
      .tolerance = 0.05,
      .max_iterations = inner_iterations};
  mf_krylov_result result;
  mf_error ignored;
  linear->setting->solvers.krylov->solve(linear->inner, &problem, b, x, &result, &ignored);
}

// The weaker preconditioners get more, unless a stronger one is at hand.
static int most_iterations(const mf_linear *linear) {
  const mf_preconditioner_kind kind = linear->options.preconditioner;
  const int restarts = linear->is_provisional ? 1 : kind == MF_FACE || kind == MF_LEAN ? 20 : 4;
  return restarts * mf_options_basis(linear->options);
}

static mf_status solve_traces(mf_linear *linear, double tolerance, mf_krylov_result *result,
                              mf_error *error) {
  const mf_solvers *solvers = &linear->setting->solvers;
  if (!linear->outer) {
    mf_blocks_weigh(linear->space, linear->b, linear->b);
    solvers->distributed_lu->solve(linear->factors, linear->b, linear->x);
    *result = (mf_krylov_result){.iterations = 1};
    return MF_OK;
  }
  const mf_krylov_problem problem = {
      .matrix = {linear, apply_operator},
      .preconditioner = linear->inner
                            ? (mf_operator){linear, apply_inner_gmres}
                            : (mf_operator){linear->preconditioner, mf_preconditioner_apply},
      .tolerance = tolerance,
      .max_iterations = most_iterations(linear),
      .is_rough = linear->stored_options.precision == MF_SINGLE};
  return solvers->krylov->solve(linear->outer, &problem, linear->b, linear->x, result, error);
}

// Face blocks keep a solution as local as its right-hand side.
static void sift(const mf_linear *linear, const double *residual, double forcing) {
  const mf_linear_options options = linear->stored_options;
  if (options.selective && options.preconditioner == MF_FACE)
    mf_condensed_sift(linear->condensed,
                      pow(sifted * forcing * mf_residual_norm(linear->space, residual), 2));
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
  sift(linear, residual, forcing);
  mf_condensed_reduce(linear->condensed, residual, linear->b);
  const double reduced = mf_clock_seconds();
  *result = (mf_krylov_result){0};
  const double growth = linear->space->problem->steady ? condensation_growth(linear, residual) : 1;
  const mf_status status = solve_traces(linear, forcing / growth, result, error);
  result->reduction *= growth;
  const double solved = mf_clock_seconds();
  if (status == MF_OK)
    mf_condensed_recover(linear->condensed, residual, linear->x, update);
  linear->iterations += result->iterations;
  linear->digits -= result->reduction < 1 ? log10(fmax(result->reduction, forcing / 10)) : 0;
  effort->linear_iterations += result->iterations;
  effort->trace_seconds += solved - reduced;
  effort->local_seconds += reduced - start + mf_clock_seconds() - solved;
  return status;
}

// An incomplete factorization may be unstable, which a heavier diagonal cures. If that is not it,
// the coarse level is the other part that can amplify errors.
bool mf_linear_fall_back(mf_linear *linear) {
  const mf_linear_setting *setting = linear->setting;
  if (strengthen(linear))
    return true;
  if (setting->options.preconditioner != MF_AUTOMATIC || !linear->outer ||
      linear->options.preconditioner != MF_TWO_LEVEL)
    return false;
  if (linear->damping > 0)
    linear->options.preconditioner = MF_ILU;
  linear->damping += 0.25;
  mf_log_line(setting->log,
              "the preconditioner stalls: auto falls back to damped ILU %s the coarse level",
              linear->options.preconditioner == MF_TWO_LEVEL ? "with" : "without");
  return true;
}

// A provisional preconditioner is the likelier cause of whatever calls for this.
bool mf_linear_raise_precision(mf_linear *linear) {
  if (strengthen(linear))
    return true;
  if (linear->options.precision == MF_DOUBLE || !linear->setting->options.may_double)
    return false;
  linear->options.precision = MF_DOUBLE;
  mf_log_line(linear->setting->log,
              "single precision is not enough for this Jacobian: going on in double");
  return true;
}

void mf_linear_prefer_double(mf_linear *linear) {
  if (linear->setting->options.may_double)
    linear->options.precision = MF_DOUBLE;
}

mf_condensed *mf_linear_condensed(const mf_linear *linear) {
  return linear->condensed;
}

mf_precision mf_linear_precision(const mf_linear *linear) {
  return linear->options.precision;
}

mf_preconditioner_kind mf_linear_preconditioner(const mf_linear *linear) {
  return linear->options.preconditioner;
}
