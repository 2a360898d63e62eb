#include "app/simulation/warm_start.h"

#include <string.h>

#include "app/simulation/initial_solution.h"
#include "app/simulation/restart.h"
#include "components/hdg/residual.h"
#include "components/models/kernels.h"

typedef struct {
  const mf_simulation *simulation;
  double *guess, *other, *residual;
} search;

// Infinite if the state is not physical.
static double residual_of(const search *job, const double *state, mf_error *error) {
  const mf_space *space = job->simulation->space;
  return space->kernels->residual(space, state, (mf_stage){0}, job->residual, error) == MF_OK
             ? mf_residual_norm(space, job->residual)
             : INFINITY;
}

// Linearly from the last two points, unless that is further from the solution than the last point.
static void extrapolate(search *job, const mf_warm_start *start, double norm) {
  mf_error error;
  if (mf_restart_read_state(job->simulation, start->before, job->other, &error) != MF_OK)
    return;
  for (size_t i = 0; i < job->simulation->space->size; i++)
    job->other[i] = job->guess[i] + start->reach * (job->guess[i] - job->other[i]);
  if (residual_of(job, job->other, &error) < norm)
    job->guess = job->other;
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
static mf_status find_guess(search *job, const mf_warm_start *start, mf_error *error) {
  mf_status status = mf_restart_read_state(job->simulation, start->last, job->guess, error);
  if (status == MF_BAD_INPUT)
    status = mf_initial_solution_project(job->simulation, start->last, job->guess, error);
  MF_TRY(status);
  if (!keeps_totals(job))
    return mf_error_set(error, MF_BAD_INPUT, "a closed domain keeps what its initial state holds");
  const double norm = residual_of(job, job->guess, error);
  if (isinf(norm))
    return MF_BAD_INPUT;
  if (start->before)
    extrapolate(job, start, norm);
  return MF_OK;
}

static mf_status begin_anew(mf_simulation *simulation, const search *job, mf_error *error) {
  memcpy(simulation->state, job->guess, simulation->space->size * sizeof *job->guess);
  mf_newton_destroy(simulation->newton);
  simulation->newton = NULL;
  simulation->is_warm = true;
  return mf_simulation_begin(simulation, 0, error);
}

mf_status mf_warm_start_apply(mf_simulation *simulation, const mf_warm_start *start,
                              mf_error *error) {
  mf_pool pool = {0};
  const size_t size = simulation->space->size;
  search job = {simulation, MF_ALLOCATE(&pool, double, size), MF_ALLOCATE(&pool, double, size),
                .residual = MF_ALLOCATE(&pool, double, size)};
  mf_status status = mf_comm_agree(
      simulation->comm, pool.failed ? mf_error_no_memory(error, "the state") : MF_OK, error);
  if (status == MF_OK)
    status = find_guess(&job, start, error);
  if (status == MF_OK) {
    status = begin_anew(simulation, &job, error);
  } else if (status != MF_SYSTEM_ERROR) {
    mf_log_line(simulation->setting.log, "starting from the deck's initial state: %s", error->text);
    status = MF_OK;
  }
  mf_pool_clear(&pool);
  return status;
}
