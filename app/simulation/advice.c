#include "app/simulation/advice.h"

static bool has_insulated_region(const mf_conservation *conservation) {
  for (int r = 0; r < conservation->region_count; r++)
    if (conservation->passes[r][MF_DENSITY] == 0 &&
        conservation->passes[r][conservation->space->energy] == 0)
      return true;
  return false;
}

static bool is_advancing(const mf_steady *steady) {
  double norm = steady->newton->norm;
  for (int i = 0; i < MF_STEADY_MEMORY; norm = steady->recent[i++])
    if (steady->recent[i] > 0 && steady->recent[i] < norm)
      return false;
  return steady->control.courant >= steady->taken.courant && steady->newton->fraction == 1;
}

static const char *on_steady_solve(const mf_simulation *simulation) {
  const mf_steady *steady = &simulation->steady;
  const double short_courant = 10;
  if (has_insulated_region(&simulation->newton->conservation))
    return ". No heat can leave this domain, so work or heat put in allows no steady state: give a "
           "wall a temperature";
  if (mf_newton_has_stalled(simulation->newton))
    return ". The linear solver stalls: allow it more memory, or try `solver.krylov: direct` on a "
           "small mesh";
  if (is_advancing(steady))
    return ". It was still converging: go on with --restart";
  if (steady->control.courant < short_courant)
    return ". Only short steps succeed: check the boundary conditions near there, and refine the "
           "mesh there or set `discretization.supg: true`";
  return ". The flow may have no steady state: look at the fields near there, and try a time "
         "scheme "
         "or `discretization.supg: true`";
}

const char *mf_advice_after_failure(const mf_simulation *simulation) {
  if (!mf_case_may_capture(simulation->flow) &&
      mf_shock_is_present(simulation->space, simulation->state))
    return ". The flow seems to have a shock: set discretization.shock_capturing to auto or true";
  return simulation->dirk ? "" : on_steady_solve(simulation);
}
