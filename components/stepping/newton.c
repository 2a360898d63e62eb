#include "components/stepping/newton.h"

#include <string.h>

#include "components/base/clock.h"
#include "components/hdg/pseudo_time.h"
#include "components/hdg/residual.h"
#include "components/models/kernels.h"

// The most that an update may do, by the measures of mf_update_size. So density and pressure may
// lose half of their value. The second holds in steady flow, where no time step limits it.
static const double largest_relative = 0.5, largest_steady = 1;

// The line search halves an update this often, and takes no smaller fraction than the second.
enum { most_halvings = 3 };
static const double least_fraction = 0.01;

// Every linear solve lowers its residual by this factor at least, so that one which meets its aim
// never counts as stalled.
static const double loosest_forcing = 0.4;

// An update below this part of the typical values is round-off, and need not lower the residual.
static const double round_off_update = 1e-11;

mf_status mf_newton_create(const mf_space *space, const mf_linear_setting *setting,
                           mf_newton **newton, mf_error *error) {
  mf_newton *made = mf_pool_create_owner(sizeof *made);
  if (made) {
    made->space = space;
    made->setting = setting;
    made->anderson = mf_anderson_create(&made->pool, space);
    made->residual = MF_ALLOCATE(&made->pool, double, space->size);
    made->update = MF_ALLOCATE(&made->pool, double, space->size);
    made->trial = MF_ALLOCATE(&made->pool, double, space->size);
    made->trial_residual = MF_ALLOCATE(&made->pool, double, space->size);
    made->conservation = mf_conservation_create(&made->pool, space);
  }
  if (made && space->problem->steady) {
    made->steps = MF_ALLOCATE(&made->pool, mf_pseudo_step, space->macro_count);
    made->inertia = MF_ALLOCATE(&made->pool, double, space->size);
  }
  mf_status status = mf_comm_agree(
      space->comm, made && !made->pool.failed ? MF_OK : mf_error_no_memory(error, "the state"),
      error);
  if (made && status == MF_OK)
    status = mf_linear_create(space, setting, &made->linear, error);
  *newton = status == MF_OK ? made : NULL;
  if (status != MF_OK)
    mf_newton_destroy(made);
  return status;
}

void mf_newton_destroy(mf_newton *newton) {
  if (!newton)
    return;
  mf_linear_destroy(newton->linear);
  mf_pool_clear(&newton->pool);
}

static mf_status evaluate(const mf_newton *newton, const double *state, double *residual,
                          double *norm, mf_error *error) {
  const double start = mf_clock_seconds();
  const mf_status status =
      newton->space->kernels->residual(newton->space, state, newton->stage, residual, error);
  *norm = mf_residual_norm(newton->space, residual);
  newton->setting->effort->residual_seconds += mf_clock_seconds() - start;
  return status;
}

mf_status mf_newton_begin(mf_newton *newton, const double *state, mf_stage stage, mf_error *error) {
  newton->stage = stage;
  newton->fresh = false;
  newton->size.absolute = INFINITY;
  return evaluate(newton, state, newton->residual, &newton->norm, error);
}

// In the still gas ahead of a shock, upwinding hardly determines the traces of entropy and shear,
// and the least push sends them far off. So they are held back for as long as the updates are
// large.
double mf_newton_trace_damping(const mf_newton *newton) {
  // After a failure it rises fast, from a value that is felt to one that all but holds the traces.
  const double rise = 5, felt = 0.3, most = 10;
  // Else it eases, and vanishes with the updates, so that the last iterations are Newton's.
  const double fall = 2, per_update = 3;
  if (!newton->space->problem->shock_capturing || newton->stage.rate == 0)
    return 0;
  if (newton->fresh) // its own update has failed
    return fmin(fmax(rise * newton->trace_damping, felt), most);
  return fmin(per_update * newton->size.relative, fmax(newton->trace_damping / fall, felt));
}

mf_status mf_newton_linearize(mf_newton *newton, const double *state, mf_error *error) {
  newton->trace_damping = mf_newton_trace_damping(newton);
  const mf_linearization at = {state, newton->stage, newton->steps, newton->setting->interrupt,
                               newton->trace_damping};
  newton->fresh = true;
  newton->imprecise = false;
  mf_anderson_clear(&newton->anderson);
  newton->solve = (mf_krylov_result){0};
  return mf_linear_setup(newton->linear, &at, error);
}

mf_status mf_newton_direct(mf_newton *newton, const double *state, double forcing, double enough,
                           mf_error *error) {
  newton->setting->effort->nonlinear_iterations++;
  double weights[MF_ANDERSON_DEPTH], *rest = newton->trial_residual;
  mf_anderson_project(&newton->anderson, newton->residual, weights, rest);
  forcing = fmin(fmax(forcing, enough / mf_residual_norm(newton->space, rest)), loosest_forcing);
  const mf_status status =
      mf_linear_solve(newton->linear, rest, forcing, newton->update, &newton->solve, error);
  mf_anderson_combine(&newton->anderson, weights, newton->update);
  MF_TRY(mf_comm_agree(newton->space->comm, mf_interrupt_check(newton->setting->interrupt, error),
                       error));
  if (status == MF_RETRY)
    newton->solve.reduction = 1;
  newton->imprecise = newton->fresh && newton->solve.reduction > forcing;
  if (status == MF_OK && mf_newton_has_stalled(newton))
    return mf_error_set(error, MF_RETRY, "the solver for the traces stalls");
  if (status == MF_OK)
    newton->size = newton->space->kernels->measure_update(newton->space, state, newton->update);
  return status;
}

static mf_status try_fraction(mf_newton *newton, const double *state, double fraction, double *norm,
                              mf_error *error) {
  for (size_t i = 0; i < newton->space->size; i++)
    newton->trial[i] = state[i] + fraction * newton->update[i];
  if (newton->steps)
    mf_conservation_restore(&newton->conservation, newton->trial);
  return evaluate(newton, newton->trial, newton->trial_residual, norm, error);
}

// The norm of a + factor b.
static double norm_of_sum(const mf_space *space, const double *a, double factor, const double *b) {
  double sum = 0;
  for (size_t i = 0; i < space->node_size + space->owned_trace_size; i++)
    sum += (a[i] + factor * b[i]) * (a[i] + factor * b[i]);
  return sqrt(mf_comm_reduce_one(space->comm, MF_SUM, sum) /
              (double)space->layout.part->whole.element_count);
}

// What the update leaves of the residual in the true linear model, found by central differences of
// the residual. GMRES cannot know: it sees only the rounded operator.
static double true_linear_residual(mf_newton *newton, const double *state) {
  const mf_space *space = newton->space;
  const double probe = 1e-3; // a change that the residual is linear in, yet far above round-off
  const double step = fmin(probe / mf_update_largest(newton->size), 1);
  double norm, *sum = newton->inertia;
  mf_error ignored;
  for (size_t i = 0; i < space->size; i++)
    sum[i] += newton->residual[i];
  for (int sign = -1; sign <= 1; sign += 2) {
    for (size_t i = 0; i < space->size; i++)
      newton->trial[i] = state[i] + sign * step * newton->update[i];
    if (evaluate(newton, newton->trial, newton->trial_residual, &norm, &ignored) != MF_OK)
      return 0;
    for (size_t i = 0; i < space->size; i++)
      sum[i] += sign / (2 * step) * newton->trial_residual[i];
  }
  return mf_residual_norm(space, sum);
}

// Rounding does more harm as the step grows. So a check that passes by a wide margin stands for the
// next few Jacobians too, while their steps are longer by less than that margin and go well.
static void check_precision(mf_newton *newton, const double *state) {
  // If rounding leaves no more than this part of the residual, a digit is still gained.
  const double harmless = 0.1, margin = 10;
  enum { most_trusted = 3 };
  const mf_space *space = newton->space;
  if (mf_linear_precision(newton->linear) == MF_DOUBLE || newton->size.motion == 0)
    return;
  const double speed = mf_comm_reduce_one(
      space->comm, MF_MAX, space->macro_count > 0 ? newton->steps[0].trace_speed : 0);
  if (newton->trusted-- > 0 && speed > newton->trusted_speed && !newton->backtracked)
    return;
  const double left = true_linear_residual(newton, state) / newton->norm;
  newton->imprecise |= left > newton->solve.reduction + harmless;
  newton->trusted =
      left > 0 && left < newton->solve.reduction + harmless / margin ? most_trusted : 0;
  newton->trusted_speed = speed / margin;
  newton->space->kernels->pseudo_time(newton->space, newton->steps, newton->update,
                                      newton->inertia);
}

static void accept(mf_newton *newton, double *state, double norm) {
  double *accepted = newton->trial_residual;
  mf_anderson_add(&newton->anderson, newton->fraction, newton->update, newton->residual, accepted);
  newton->trial_residual = newton->residual;
  newton->residual = accepted;
  newton->norm = norm;
  newton->fresh = false;
  memcpy(state, newton->trial, newton->space->size * sizeof *state);
}

mf_status mf_newton_advance(mf_newton *newton, double *state, double ceiling, mf_error *error) {
  const mf_space *space = newton->space;
  const bool in_pseudo_time = newton->steps && newton->fresh;
  if (in_pseudo_time)
    space->kernels->pseudo_time(space, newton->steps, newton->update, newton->inertia);
  if (in_pseudo_time)
    check_precision(newton, state);
  newton->fraction = fmin(largest_relative / newton->size.relative, 1);
  if (newton->steps)
    newton->fraction = fmin(newton->fraction, largest_steady / mf_update_largest(newton->size));
  newton->backtracked = false;
  mf_status status = MF_RETRY;
  if (!(newton->fraction > least_fraction))
    mf_error_set(error, status,
                 "the update would not keep density and pressure positive; the "
                 "residual is largest in %s",
                 mf_newton_worst(newton).text);
  for (int attempt = 0; attempt <= most_halvings && newton->fraction > least_fraction; attempt++) {
    double norm;
    status = try_fraction(newton, state, newton->fraction, &norm, error);
    newton->misfit = in_pseudo_time ? norm_of_sum(space, newton->trial_residual, newton->fraction,
                                                  newton->inertia)
                                    : norm;
    if (status == MF_OK &&
        (newton->misfit <= ceiling || newton->size.absolute < round_off_update)) {
      accept(newton, state, norm);
      return MF_OK;
    }
    if (status == MF_OK)
      status = mf_error_set(error, MF_RETRY, "the residual grows; it is largest in %s",
                            mf_newton_worst(newton).text);
    newton->fraction /= 2;
    newton->backtracked = true;
  }
  return status;
}

bool mf_newton_raise_precision(mf_newton *newton) {
  return newton->imprecise && mf_linear_raise_precision(newton->linear);
}

// The residual has no unit, and its terms are near 1 unless viscosity or a short step makes them
// larger. Then it stalls higher up, while the updates no longer change the state.
bool mf_newton_at_round_off(const mf_newton *newton, double previous_norm) {
  const double last_digits = 1e-15, highest_stall = 1e-9, no_progress = 0.5;
  const double mach = newton->space->scaling.cutoff / newton->space->problem->scales.sound_speed;
  const double norm = mach * mach * newton->norm;
  return norm < last_digits || (newton->size.absolute < round_off_update && norm < highest_stall &&
                                newton->norm > no_progress * previous_norm);
}

mf_whereabouts mf_newton_worst(const mf_newton *newton) {
  const mf_space *space = newton->space;
  const mf_comm *comm = space->comm;
  mf_whereabouts where = {{0}};
  double most = -1;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    double sum = 0;
    for (int i = 0; i < space->variables * macro->reference->node_count; i++)
      sum += fabs(newton->residual[macro->offset + i]);
    if (sum > most) {
      most = sum;
      where = mf_space_whereabouts(space, macro);
    }
  }
  const bool here = most == mf_comm_reduce_one(comm, MF_MAX, most);
  comm->broadcast(comm, (int)mf_comm_reduce_one(comm, MF_MAX, here ? comm->rank : 0), &where,
                  sizeof where);
  return where;
}
