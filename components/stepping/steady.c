#include "components/stepping/steady.h"

#include <string.h>

#include "components/models/kernels.h"
#include "components/solution/integrals.h"

// The range of the factor by which the linear solver lowers the residual.
static const double loosest_forcing = 0.01;
static const double tightest_forcing = 1e-3;

// An update below this size leaves a state that is near the answer.
static const double small_size = 0.02;

// A step is Newton's if it is long enough for the flow to cross the domain many times, and for
// diffusion to cross it once.
static double newtonian_courant(const mf_space *space) {
  const double viscous_crossings = 10, inviscid_crossings = 1e3, most = 1e12;
  const mf_scaling *scaling = &space->scaling;
  double sums[2] = {0};
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    sums[0] += macro->map.volume;
    sums[1] += macro->map.volume / macro->size;
  }
  space->comm->reduce(space->comm, MF_SUM, sums, 2);
  const double crossings =
      scaling->viscosity > 0
          ? viscous_crossings + scaling->speed * scaling->extent / scaling->viscosity
          : inviscid_crossings;
  return fmin(crossings * scaling->extent * sums[1] / sums[0], most);
}

// Where the thinnest cells of a wall run on into its wake, the eddy viscosity across them outweighs
// the flow along them by more than single precision holds. The density there then drifts, which
// the residual hardly shows.
static bool needs_double(const mf_space *space) {
  const double most_aspect = 3e5;
  double aspect = 0;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    aspect = fmax(aspect,
                  pow(macro->surface / 2, 1.0 / (space->layout.mesh->dimension - 1)) / macro->size);
  return mf_comm_reduce_one(space->comm, MF_MAX, aspect) > most_aspect;
}

mf_status mf_steady_begin(mf_newton *newton, mf_shock_switch *shocks, const double *state,
                          mf_steady *steady, mf_error *error) {
  const mf_pseudo_time_control control =
      mf_pseudo_time_control_start(newtonian_courant(newton->space));
  *steady = (mf_steady){.newton = newton,
                        .shocks = shocks,
                        .control = control,
                        .taken = control,
                        .forcing = loosest_forcing};
  mf_conservation_open(&newton->conservation, state);
  if (mf_gas_is_turbulent(&newton->space->problem->gas) && needs_double(newton->space))
    mf_linear_prefer_double(newton->linear);
  return mf_newton_begin(newton, state, (mf_stage){0}, error);
}

// Newton's method leaves an error far below its last update, so that may be larger than the
// tolerance.
void mf_steady_aim(mf_steady *steady, double tolerance, double first_residual) {
  const double leeway = 1e3, loosest_stillness = 1e-3, no_residual = 1e-15;
  steady->target = tolerance * first_residual;
  steady->stillness = fmin(leeway * tolerance, loosest_stillness);
  steady->converged = steady->newton->norm < no_residual;
}

// Nothing sets the level of pressure in a sealed region but its mass, so the Jacobian is singular
// there. The step makes the gas as compressible as if sound were no faster than the flow, and keeps
// a trace of that however long it is: as much as the precision can tell.
static void choose_steps(mf_steady *steady) {
  mf_newton *newton = steady->newton;
  const mf_space *space = newton->space;
  const double sound = space->problem->scales.sound_speed, slow = space->scaling.cutoff;
  const double compressibility = sound * sound / (slow * slow);
  const double longest = mf_linear_precision(newton->linear) == MF_SINGLE ? 1e4 : 1e9;
  const double speed = space->scaling.speed / steady->control.courant;
  const double yield =
      (compressibility - 1) * speed + compressibility * space->scaling.speed / longest;
  for (int e = 0; e < space->macro_count; e++) {
    const mf_macro *macro = &space->macros[e];
    const bool is_sealed = mf_conservation_keeps(&newton->conservation, macro, MF_DENSITY);
    const double rate = is_sealed ? yield / macro->size : 0;
    newton->steps[e] = (mf_pseudo_step){
        speed / macro->size, speed, rate * (space->problem->gas.gamma - 1) / (sound * sound), rate};
  }
}

static mf_status linearize(mf_steady *steady, const double *state, mf_error *error) {
  mf_newton *newton = steady->newton;
  const mf_stage stage = {.dissipation =
                              steady->control.dissipation * newton->space->scaling.speed};
  if (stage.dissipation != newton->stage.dissipation)
    MF_TRY(mf_newton_begin(newton, state, stage, error));
  steady->taken = steady->control;
  choose_steps(steady);
  return mf_newton_linearize(newton, state, error);
}

// The most residual that an update may leave. One from an old Jacobian must lower it. One from a
// new Jacobian is held only around shocks: a large one to the largest of the last few residuals
// (Grippo, Lampariello and Lucidi, SIAM J. Numer. Anal. 23, 1986). A small one is free while the
// residual reaches new lows. Otherwise it must lower the residual, which breaks a cycle.
static double ceiling_of(const mf_steady *steady) {
  const double round_off_scatter = 10, clearly_lower = 0.8;
  const mf_newton *newton = steady->newton;
  const bool is_small = newton->size.relative < small_size;
  double highest = newton->norm, lowest = INFINITY;
  for (int i = 0; i < MF_STEADY_MEMORY; i++) {
    highest = fmax(highest, steady->recent[i]);
    lowest = fmin(lowest, steady->recent[i]);
  }
  if (newton->fresh && (!newton->space->problem->shock_capturing ||
                        (is_small && newton->norm < clearly_lower * lowest)))
    return INFINITY;
  const double ceiling = newton->fresh && !is_small ? highest : newton->norm;
  return newton->size.motion <= steady->stillness
             ? fmax(round_off_scatter * ceiling, steady->target)
             : ceiling;
}

// Leaves in `before` the residual that the update started from.
static mf_status attempt(mf_steady *steady, double *state, double *before, mf_error *error) {
  mf_newton *newton = steady->newton;
  if (!steady->reuse)
    MF_TRY(linearize(steady, state, error));
  *before = newton->norm;
  MF_TRY(mf_newton_direct(newton, state, steady->forcing, 0, error));
  return mf_newton_advance(newton, state, ceiling_of(steady), error);
}

// After a failed attempt: tries a new Jacobian, double precision, another preconditioner and a
// shorter step, in that order. False if none is left.
static bool recover(mf_steady *steady) {
  enum { tolerated_stalls = 2 };
  mf_newton *newton = steady->newton;
  const bool was_old = steady->reuse, has_stalled = mf_newton_has_stalled(newton);
  steady->reuse = false;
  return was_old || mf_newton_raise_precision(newton) ||
         (has_stalled && ++steady->stalls > tolerated_stalls &&
          mf_linear_fall_back(newton->linear)) ||
         mf_pseudo_time_control_reject(&steady->control,
                                       has_stalled ? INFINITY : mf_update_largest(newton->size));
}

// A Jacobian costs about ten iterations, so a slow one stays too if it would finish in a few.
static bool is_worth_keeping(const mf_steady *steady, double contraction) {
  const double fast = 0.1, slow = 0.5, few = 4;
  return contraction < fast ||
         (contraction < slow && steady->newton->norm * pow(contraction, few) < steady->target);
}

// Only around shocks does the misfit say that the step may grow. Not in turbulent flow, where the
// step that it allows throws the foot of the shock about.
static bool trusts_misfit(const mf_problem *problem) {
  return problem->shock_capturing && !mf_gas_is_turbulent(&problem->gas);
}

static void plan_next(mf_steady *steady, double before) {
  mf_newton *newton = steady->newton;
  const double contraction = newton->norm / before;
  const mf_step_outcome outcome = {
      .size = fmax(newton->size.relative, newton->size.velocity),
      .turbulence_size = newton->size.turbulence,
      .fraction = newton->fraction,
      .backtracked = newton->backtracked,
      .misfit = trusts_misfit(newton->space->problem) ? newton->misfit / before : INFINITY,
      .settled = newton->norm <= steady->target || newton->size.motion <= steady->stillness,
      .is_turbulent = mf_gas_is_turbulent(&newton->space->problem->gas)};
  if (!steady->reuse)
    mf_pseudo_time_control_accept(&steady->control, outcome);
  steady->reuse = newton->fraction == 1 && mf_pseudo_time_control_is_newton(&steady->taken) &&
                  is_worth_keeping(steady, contraction);
  if (mf_newton_raise_precision(newton))
    steady->reuse = false;
  // Eisenstat and Walker's second choice (SIAM J. Sci. Comput. 17, 1996), but no tighter than an
  // old Jacobian can make use of.
  const double forcing = fmax(contraction * contraction, 0.2 * contraction);
  steady->forcing = fmax(fmin(forcing, loosest_forcing), tightest_forcing);
  memmove(steady->recent + 1, steady->recent, sizeof steady->recent - sizeof *steady->recent);
  steady->recent[0] = before;
}

// The flow must have stopped moving under Newton's own step. Then the residual must be at its
// target, or round-off must be all that is left. On thin elements, that alone may make an update.
static bool has_converged(const mf_steady *steady, double before) {
  const double rounded_residual = 2e-13; // a thousand times the precision of its fluxes
  const mf_newton *newton = steady->newton;
  const bool is_rounding = newton->size.motion == 0 || newton->norm < rounded_residual;
  return mf_pseudo_time_control_is_newton(&steady->taken) &&
         newton->size.motion <= steady->stillness &&
         (newton->norm <= steady->target || (is_rounding && newton->norm > 0.5 * before));
}

static mf_status review_shocks(mf_steady *steady, const double *state, mf_error *error) {
  mf_newton *newton = steady->newton;
  const bool is_near = mf_update_largest(newton->size) < small_size &&
                       mf_pseudo_time_control_is_newton(&steady->taken);
  if (!mf_shock_switch_engage(steady->shocks, newton->space, state) &&
      !(is_near && mf_shock_switch_release(steady->shocks, newton->space, state)))
    return MF_OK;
  steady->reuse = steady->converged = false;
  return mf_newton_begin(newton, state, newton->stage, error);
}

static mf_status start_cold(mf_steady *steady, double *state, mf_error *error) {
  mf_newton *newton = steady->newton;
  mf_log_line(newton->setting->log,
              "the start from degree 1 leads nowhere: back to the initial state");
  memcpy(state, steady->cold, newton->space->size * sizeof *state);
  steady->cold = NULL;
  steady->control = mf_pseudo_time_control_start(steady->control.newtonian);
  steady->reuse = false;
  return mf_newton_begin(newton, state, (mf_stage){0}, error);
}

// In slow flow a guess may miss the pressure at the openings by a million dynamic pressures, and no
// linear model reaches that far. A factor on all variables mends the level and changes nothing
// else.
mf_status mf_steady_level_pressure(mf_steady *steady, double *state, mf_error *error) {
  const double tolerated = 100; // dynamic pressures
  mf_newton *newton = steady->newton;
  const mf_space *space = newton->space;
  const mf_drive drive = space->problem->drive;
  const mf_integrals sums = space->kernels->integrate(space, state);
  const double mean =
      (space->problem->gas.gamma - 1) * (sums.total_energy - sums.kinetic_energy) / sums.volume;
  const double level = fmin(fmax(mean, drive.lowest_pressure), drive.highest_pressure);
  const double dynamic = space->problem->scales.density * pow(space->scaling.speed, 2);
  if (level == 0 || fabs(mean - level) < tolerated * dynamic)
    return MF_OK;
  mf_log_line(newton->setting->log, "starting at the boundaries' pressure, %.10g", level);
  for (size_t i = 0; i < space->size; i++)
    state[i] *= level / mean;
  mf_conservation_restore(&newton->conservation, state);
  return mf_newton_begin(newton, state, (mf_stage){0}, error);
}

mf_status mf_steady_iterate(mf_steady *steady, double *state, mf_error *error) {
  const double hopeless_courant = 0.1;
  if (steady->cold && steady->control.courant < hopeless_courant)
    MF_TRY(start_cold(steady, state, error));
  double before = 0;
  for (mf_status status; (status = attempt(steady, state, &before, error)) != MF_OK;) {
    if (status != MF_RETRY)
      return status;
    if (!recover(steady))
      return mf_error_set(error, MF_FAILED, "even the shortest step in pseudo-time fails: %s",
                          error->text);
  }
  steady->converged = has_converged(steady, before);
  plan_next(steady, before);
  return review_shocks(steady, state, error);
}
