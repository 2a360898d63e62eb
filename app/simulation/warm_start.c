#include "app/simulation/warm_start.h"

#include <string.h>

#include "app/simulation/initial_solution.h"
#include "app/simulation/restart.h"
#include "components/hdg/residual.h"
#include "components/models/kernels.h"

typedef struct {
  const mf_simulation *simulation;
  const mf_warm_start *start;
  double number;
  double *states[MF_WARM_START_POINTS], *guess, *trial, *residual;
} search;

void mf_warm_start_add(mf_warm_start *start, const char *directory, double number) {
  start->count += start->count < MF_WARM_START_POINTS;
  for (int k = start->count - 1; k > 0; k--) {
    start->directories[k] = start->directories[k - 1];
    start->numbers[k] = start->numbers[k - 1];
  }
  start->directories[0] = directory;
  start->numbers[0] = number;
}

// Infinite if the state is not physical.
static double residual_of(const search *job, const double *state, mf_error *error) {
  const mf_space *space = job->simulation->space;
  return space->kernels->residual(space, state, (mf_stage){0}, job->residual, error) == MF_OK
             ? mf_residual_norm(space, job->residual)
             : INFINITY;
}

// Lagrange's polynomial through the latest states. False if their numbers give none.
static bool interpolate(const search *job, int count, double *state) {
  const size_t size = job->simulation->space->size;
  const double *numbers = job->start->numbers;
  memset(state, 0, size * sizeof *state);
  for (int k = 0; k < count; k++) {
    double weight = 1;
    for (int j = 0; j < count; j++)
      weight *= j == k ? 1 : (job->number - numbers[j]) / (numbers[k] - numbers[j]);
    if (!isfinite(weight))
      return false;
    for (size_t i = 0; i < size; i++)
      state[i] += weight * job->states[k][i];
  }
  return true;
}

// Raises the degree of the polynomial for as long as that lowers the residual.
static void extrapolate(search *job, double norm) {
  mf_error error;
  for (int k = 1; k < job->start->count; k++) {
    if (mf_restart_read_state(job->simulation, job->start->directories[k], job->states[k],
                              &error) != MF_OK ||
        !interpolate(job, k + 1, job->trial))
      return;
    const double trial_norm = residual_of(job, job->trial, &error);
    if (!(trial_norm < norm))
      return;
    norm = trial_norm;
    memcpy(job->guess, job->trial, job->simulation->space->size * sizeof *job->guess);
  }
}

// What no boundary lets through is set by the initial state, and a guess must not change it.
static bool keeps_totals(const search *job) {
  const double same = 1e-7;
  const mf_simulation *simulation = job->simulation;
  bool passes_mass = false, sets_temperature = false;
  for (int i = 0; i < simulation->flow->deck->boundaries.count; i++) {
    const mf_boundary_kind kind = simulation->flow->problem.conditions[i];
    passes_mass |= kind != MF_SLIP && !mf_boundary_is_no_slip(kind);
    sets_temperature |= kind == MF_ISOTHERMAL_WALL;
  }
  if (passes_mass || !sets_temperature)
    return passes_mass;
  const double own =
      simulation->space->kernels->integrate(simulation->space, simulation->state).mass;
  const double found = simulation->space->kernels->integrate(simulation->space, job->guess).mass;
  return fabs(found - own) <= same * own;
}

// MF_BAD_INPUT says why there is none.
static mf_status find_guess(search *job, mf_error *error) {
  const char *last = job->start->directories[0];
  mf_status status = mf_restart_read_state(job->simulation, last, job->states[0], error);
  if (status == MF_BAD_INPUT)
    status = mf_initial_solution_project(job->simulation, last, job->states[0], error);
  MF_TRY(status);
  memcpy(job->guess, job->states[0], job->simulation->space->size * sizeof *job->guess);
  if (!keeps_totals(job))
    return mf_error_set(error, MF_BAD_INPUT, "a closed domain keeps what its initial state holds");
  const double norm = residual_of(job, job->guess, error);
  if (isinf(norm))
    return MF_BAD_INPUT;
  extrapolate(job, norm);
  return MF_OK;
}

static mf_status begin_anew(mf_simulation *simulation, const search *job, mf_error *error) {
  memcpy(simulation->state, job->guess, simulation->space->size * sizeof *job->guess);
  mf_newton_destroy(simulation->newton);
  simulation->newton = NULL;
  simulation->is_warm = true;
  return mf_simulation_begin(simulation, 0, error);
}

mf_status mf_warm_start_apply(mf_simulation *simulation, const mf_warm_start *start, double number,
                              mf_error *error) {
  mf_pool pool = {0};
  const size_t size = simulation->space->size;
  search job = {simulation,
                start,
                number,
                .guess = MF_ALLOCATE(&pool, double, size),
                .trial = MF_ALLOCATE(&pool, double, size),
                .residual = MF_ALLOCATE(&pool, double, size)};
  for (int k = 0; k < MF_WARM_START_POINTS; k++)
    job.states[k] = MF_ALLOCATE(&pool, double, size);
  mf_status status = mf_comm_check_pool(simulation->comm, &pool, "the state", error);
  if (status == MF_OK)
    status = find_guess(&job, error);
  if (status == MF_OK) {
    status = begin_anew(simulation, &job, error);
  } else if (status != MF_SYSTEM_ERROR) {
    mf_log_line(simulation->setting.log, "starting from the deck's initial state: %s", error->text);
    status = MF_OK;
  }
  mf_pool_clear(&pool);
  return status;
}
