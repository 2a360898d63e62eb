// Most iterations from uniform flow only carry the flow into place. Linear sub-elements do that as
// well as any, for a small part of the cost.
#include <string.h>

#include "components/models/kernels.h"
#include "components/solution/projection.h"
#include "components/stepping/steady.h"

enum { most_iterations = 100 };

// The rough solve ends when it has reached this CFL number, and its updates are below this size.
static const double rough_courant = 300;
static const double rough_size = 0.05;

// The dissipation keeps turbulence from growing until it has fallen well below the eddy viscosity.
// So a turbulent start goes on to this CFL number, and hands over there.
static const double turbulent_courant = 3000;
static const double turbulent_size = 0.2;

typedef struct {
  mf_pool pool;
  mf_space *space;
  mf_linear_setting setting;
  mf_newton *newton;
  mf_steady steady;
  double *state;
  double first_norm;
  int iterations;
} rough_solve;

static bool is_turbulent(const mf_steady *steady) {
  return mf_gas_is_turbulent(&steady->newton->space->problem->gas);
}

// Linear elements are of no use beyond the first CFL number if shocks will sharpen again at the
// full degree, or if they are so coarse for the flow that the residual climbs as the dissipation
// goes.
static bool must_keep_dissipation(const rough_solve *rough) {
  return rough->space->problem->shock_capturing || rough->newton->norm > rough->first_norm;
}

static bool is_rough_enough(const rough_solve *rough) {
  const mf_newton *newton = rough->newton;
  const mf_pseudo_time_control *control = &rough->steady.control;
  if (rough->steady.converged || rough->iterations == 0)
    return rough->steady.converged;
  if (is_turbulent(&rough->steady))
    return newton->fraction == 1 && control->courant >= turbulent_courant &&
           newton->size.turbulence < turbulent_size;
  return newton->fraction == 1 && control->courant >= fmin(control->newtonian, rough_courant) &&
         (must_keep_dissipation(rough) || mf_update_largest(newton->size) < rough_size);
}

static mf_status prepare(rough_solve *rough, const mf_steady *fine, const double *state,
                         mf_error *error) {
  const double tolerance = 1e-4;
  const mf_space *space = fine->newton->space;
  mf_layout layout = space->layout;
  layout.degree = 1;
  MF_TRY(mf_space_create(space->comm, space->problem, layout, &rough->space, error));
  rough->state = MF_ALLOCATE(&rough->pool, double, rough->space->size);
  MF_TRY(mf_comm_agree(space->comm, rough->state ? MF_OK : mf_error_no_memory(error, "the state"),
                       error));
  MF_TRY(mf_space_set_time(rough->space, 0, true, error));
  MF_TRY(space->kernels->transfer(space, state, rough->space, rough->state, error));
  rough->setting = *fine->newton->setting;
  // The full degree's factors have not been touched yet, so there is room for the whole matrix.
  if (rough->setting.options.preconditioner == MF_LEAN)
    rough->setting.options.preconditioner = MF_AUTOMATIC;
  MF_TRY(mf_newton_create(rough->space, &rough->setting, &rough->newton, error));
  MF_TRY(mf_steady_begin(rough->newton, fine->shocks, rough->state, &rough->steady, error));
  mf_steady_aim(&rough->steady, tolerance, rough->newton->norm);
  mf_pseudo_time_control_resume(&rough->steady.control, fine->control.courant);
  return MF_OK;
}

static mf_status solve_roughly(rough_solve *rough, mf_error *error) {
  const mf_newton *newton = rough->newton;
  rough->first_norm = newton->norm;
  while (!is_rough_enough(rough)) {
    if (rough->iterations == most_iterations)
      return MF_RETRY;
    MF_TRY(mf_steady_iterate(&rough->steady, rough->state, error));
    mf_log_line(newton->setting->log,
                "degree 1  %3d  residual %.2e  linear iterations %3d  CFL %.1e",
                ++rough->iterations, newton->norm / rough->first_norm, newton->solve.iterations,
                rough->steady.taken.courant);
  }
  return MF_OK;
}

static double handover_courant(const rough_solve *rough) {
  const double courant = rough->steady.control.courant;
  if (!is_rough_enough(rough))
    return courant;
  if (is_turbulent(&rough->steady))
    return fmin(courant, turbulent_courant);
  return must_keep_dissipation(rough) ? fmin(courant, rough_courant) : INFINITY;
}

// Keeps the state that was there if the new one is not physical at the full degree.
static mf_status take_over(mf_steady *steady, const rough_solve *rough, double *state,
                           mf_error *error) {
  mf_newton *newton = steady->newton;
  const mf_space *space = newton->space;
  MF_TRY(rough->space->kernels->transfer(rough->space, rough->state, space, newton->trial, error));
  mf_conservation_restore(&newton->conservation, newton->trial);
  if (mf_newton_begin(newton, newton->trial, (mf_stage){0}, error) != MF_OK)
    return mf_newton_begin(newton, state, (mf_stage){0}, error);
  steady->cold = MF_ALLOCATE(&newton->pool, double, space->size);
  MF_TRY(mf_comm_agree(space->comm, steady->cold ? MF_OK : mf_error_no_memory(error, "the state"),
                       error));
  memcpy(steady->cold, state, space->size * sizeof *state);
  memcpy(state, newton->trial, space->size * sizeof *state);
  mf_pseudo_time_control_resume(&steady->control, handover_courant(rough));
  if (mf_linear_precision(rough->newton->linear) == MF_DOUBLE)
    mf_linear_prefer_double(newton->linear);
  mf_log_line(newton->setting->log, "starting from %d iterations at degree 1", rough->iterations);
  return MF_OK;
}

// In slow inviscid flow, linear elements shed vorticity that nothing would take away again. Such a
// flow is nearly linear anyway.
static bool is_worth_it(const mf_steady *steady) {
  const double least_inviscid_mach = 0.6;
  const mf_space *space = steady->newton->space;
  return space->layout.degree > 1 && !steady->converged &&
         (mf_gas_is_viscous(&space->problem->gas) ||
          space->scaling.speed > least_inviscid_mach * space->problem->scales.sound_speed);
}

mf_status mf_steady_warm_up(mf_steady *steady, double *state, mf_error *error) {
  if (!is_worth_it(steady))
    return MF_OK;
  const mf_newton *newton = steady->newton;
  rough_solve rough = {0};
  mf_status status = prepare(&rough, steady, state, error);
  if (status == MF_OK)
    status = solve_roughly(&rough, error);
  const bool interrupted =
      mf_comm_reduce_one(newton->space->comm, MF_MAX,
                         mf_interrupt_is_raised(newton->setting->interrupt)) > 0;
  if (status == MF_OK || (interrupted && rough.iterations > 0))
    status = take_over(steady, &rough, state, error);
  else if (status <= MF_FAILED) // A flow too fine for linear elements is no failure of the run.
    status = mf_newton_begin(steady->newton, state, (mf_stage){0}, error);
  mf_newton_destroy(rough.newton);
  mf_space_destroy(rough.space);
  mf_pool_clear(&rough.pool);
  return status;
}
