// Most iterations from uniform flow only carry the flow into place. Linear sub-elements do that as
// well as any, for a small part of the cost.
#include <string.h>

#include "components/stepping/steady.h"

typedef struct {
  mf_pool pool;
  mf_space *space;
  mf_newton *newton;
  mf_steady steady;
  double *state;
  int iterations;
} rough_solve;

static mf_status solve_roughly(rough_solve *rough, const mf_newton *fine, const double *state,
                               mf_error *error) {
  const mf_space *space = fine->space;
  mf_layout layout = space->layout;
  layout.degree = 1;
  MF_TRY(mf_space_create(space->comm, space->problem, layout, &rough->space, error));
  rough->state = MF_ALLOCATE(&rough->pool, double, rough->space->size);
  MF_TRY(mf_comm_agree(space->comm, rough->state ? MF_OK : mf_error_no_memory(error, "the state"),
                       error));
  MF_TRY(mf_space_set_time(rough->space, 0, true, error));
  MF_TRY(mf_state_transfer(space, state, rough->space, rough->state, error));
  MF_TRY(mf_newton_create(rough->space, fine->setting, &rough->newton, error));
  MF_TRY(mf_steady_begin(rough->newton, rough->state, &rough->steady, error));
  mf_steady_aim(&rough->steady, 1e-4 * rough->newton->norm);
  for (; !rough->steady.converged && rough->iterations < 100; rough->iterations++)
    MF_TRY(mf_steady_iterate(&rough->steady, rough->state, error));
  return rough->steady.converged ? MF_OK : MF_RETRY;
}

// Keeps the state that was there if the new one is clearly further from the solution.
static mf_status take_over(mf_steady *steady, const rough_solve *rough, double *state,
                           mf_error *error) {
  mf_newton *newton = steady->newton;
  const double before = newton->norm;
  MF_TRY(mf_state_transfer(rough->space, rough->state, newton->space, newton->trial, error));
  mf_conservation_restore(&steady->conservation, newton->trial);
  if (mf_newton_begin(newton, newton->trial, (mf_stage){0}, error) != MF_OK ||
      !(newton->norm < 3 * before))
    return mf_newton_begin(newton, state, (mf_stage){0}, error);
  steady->cold = MF_ALLOCATE(&newton->pool, double, newton->space->size);
  MF_TRY(mf_comm_agree(newton->space->comm,
                       steady->cold ? MF_OK : mf_error_no_memory(error, "the state"), error));
  memcpy(steady->cold, state, newton->space->size * sizeof *state);
  memcpy(state, newton->trial, newton->space->size * sizeof *state);
  steady->courant = rough->steady.courant;
  mf_steady_aim(steady, steady->target);
  mf_log_line(newton->setting->log, "starting from %d iterations at degree 1", rough->iterations);
  return MF_OK;
}

mf_status mf_steady_warm_up(mf_steady *steady, double *state, mf_error *error) {
  if (steady->newton->space->layout.degree == 1 || steady->converged)
    return MF_OK;
  rough_solve rough = {0};
  mf_status status = solve_roughly(&rough, steady->newton, state, error);
  if (status == MF_OK)
    status = take_over(steady, &rough, state, error);
  mf_newton_destroy(rough.newton);
  mf_space_destroy(rough.space);
  mf_pool_clear(&rough.pool);
  // A flow too fine for linear elements is no failure of the run.
  return status <= MF_FAILED ? MF_OK : status;
}
