#include "components/stepping/shock_switch.h"

#include "components/models/kernels.h"

// A shock can stand still only in a supersonic stream, which may yet have to come in.
bool mf_shock_is_present(const mf_space *space, const double *state) {
  const mf_problem *problem = space->problem;
  const bool is_possible = !problem->steady || problem->drive.speed > problem->scales.sound_speed ||
                           space->kernels->shows(space, state, MF_SUPERSONIC);
  return is_possible && space->kernels->shows(space, state, MF_STEEP);
}

static bool is_waiting(const mf_shock_switch *shocks) {
  return shocks->is_on && !*shocks->is_on;
}

static bool turn_on(mf_shock_switch *shocks) {
  *shocks->is_on = true;
  mf_log_line(shocks->log, "shock capturing is on from here");
  return true;
}

bool mf_shock_switch_engage(mf_shock_switch *shocks, const mf_space *space, const double *state) {
  return is_waiting(shocks) && mf_shock_is_present(space, state) && turn_on(shocks);
}

bool mf_shock_switch_rescue(mf_shock_switch *shocks, const mf_space *space, const double *state) {
  return is_waiting(shocks) && space->kernels->shows(space, state, MF_ROUGH) && turn_on(shocks);
}

bool mf_shock_switch_release(mf_shock_switch *shocks, const mf_space *space, const double *state) {
  if (!shocks->is_on || !*shocks->is_on || shocks->was_released ||
      mf_shock_is_present(space, state))
    return false;
  *shocks->is_on = false;
  shocks->was_released = true;
  mf_log_line(shocks->log, "no shock is left: shock capturing is off from here");
  return true;
}
