#include "app/simulation/advice.h"

static bool has_insulated_region(const mf_conservation *conservation) {
  for (int r = 0; r < conservation->region_count; r++)
    if (conservation->passes[r][MF_DENSITY] == 0 &&
        conservation->passes[r][conservation->space->energy] == 0)
      return true;
  return false;
}

static bool is_advancing(const mf_steady *steady) {
  for (int i = 0; i < MF_STEADY_MEMORY; i++) {
    const double later = i > 0 ? steady->recent[i - 1] : steady->newton->norm;
    if (steady->recent[i] > 0 && steady->recent[i] < later)
      return false;
  }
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

// Beyond this y+ of the first node, the viscous sublayer is not resolved. A leading edge always has
// some such faces, so it takes more than a small share of the area to matter.
static const double most_y_plus = 5, tolerated_share = 0.05;

typedef struct {
  double area, coarse_area, coarse_y_plus; // the last is an integral
} wall_sums;

static void add_wall_sample(void *context, const mf_surface_sample *sample) {
  wall_sums *sums = context;
  const double coarse = sample->y_plus > most_y_plus ? sample->area : 0;
  sums->area += sample->area;
  sums->coarse_area += coarse;
  sums->coarse_y_plus += coarse * sample->y_plus;
}

void mf_advice_on_walls(const mf_simulation *simulation) {
  const mf_space *space = simulation->space;
  if (!mf_gas_is_turbulent(&space->problem->gas))
    return;
  wall_sums sums = {0};
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    for (int s = 0; s < macro->reference->side_count; s++) {
      const mf_surface one = {.count = 1, .sides = &(mf_mesh_side){macro->element, s}};
      if (mf_boundary_is_no_slip(macro->sides[s].boundary))
        space->kernels->sample_side(space, simulation->state, &one, 0, add_wall_sample, &sums);
    }
  space->comm->reduce(space->comm, MF_SUM, (double *)&sums, sizeof sums / sizeof(double));
  if (sums.coarse_area > tolerated_share * sums.area)
    mf_log_line(simulation->setting.log,
                "warning: the wall is too coarse for the turbulence model: on %.0f%% of its area "
                "the first node has y+ above %g, and on average %.0f. Friction and heat flux are "
                "wrong there: make the first layer thinner, or raise m or p",
                100 * sums.coarse_area / sums.area, most_y_plus,
                sums.coarse_y_plus / sums.coarse_area);
}

const char *mf_advice_after_failure(const mf_simulation *simulation) {
  if (!mf_case_may_capture(simulation->flow) &&
      mf_shock_is_present(simulation->space, simulation->state))
    return ". The flow seems to have a shock: set discretization.shock_capturing to auto or true";
  return simulation->dirk ? "" : on_steady_solve(simulation);
}
