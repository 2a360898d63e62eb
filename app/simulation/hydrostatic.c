#include "app/simulation/hydrostatic.h"

#include "components/stepping/conservation.h"

typedef struct {
  mf_sampler uniform;
  const double *origin;
} atmosphere;

// All variables times exp(g.x / (R T)).
static mf_status sample(void *context, const mf_macro *macro, const mf_points *points,
                        mf_values *values, mf_error *error) {
  const atmosphere *air = context;
  const mf_problem *problem = macro->problem;
  const double rt = pow(problem->scales.sound_speed, 2) / problem->gas.gamma;
  MF_TRY(air->uniform.sample(air->uniform.context, macro, points, values, error));
  const mf_vector offset =
      mf_vector_add(points->position, mf_splat(-1), mf_vector_splat(air->origin));
  mf_pack factor = mf_dot(offset, mf_vector_splat(problem->drive.gravity)) / rt;
  for (int lane = 0; lane < MF_LANES; lane++)
    factor[lane] = exp(factor[lane]);
  for (int v = 0; v < MF_MAX_VARIABLES; v++)
    values->at[v] *= factor;
  return MF_OK;
}

static bool has_uniform_pressure(const mf_deck_state *state) {
  if (state->pressure)
    return mf_expression_is_constant(state->pressure);
  return mf_expression_is_constant(state->density) && mf_expression_is_constant(state->temperature);
}

static bool is_needed(const mf_simulation *simulation) {
  const mf_case *flow = simulation->flow;
  const mf_drive *drive = &flow->problem.drive;
  return mf_case_is_steady(flow) && !mf_case_starts_from_file(flow) && drive->acceleration > 0 &&
         drive->uneven_gravity == 0 && simulation->space->scaling.bears_weight &&
         has_uniform_pressure(&flow->deck->initial.state);
}

mf_status mf_hydrostatic_settle(mf_simulation *simulation, mf_sampler initial, mf_error *error) {
  if (!is_needed(simulation))
    return MF_OK;
  const mf_space *space = simulation->space;
  atmosphere air = {initial, space->layout.part->whole.origin};
  mf_pool pool = {0};
  mf_conservation conservation = mf_conservation_create(&pool, space);
  mf_status status = mf_comm_check_pool(space->comm, &pool, "the initial state", error);
  if (status == MF_OK) {
    mf_conservation_open(&conservation, simulation->state);
    status = space->kernels->project(space, (mf_sampler){&air, sample}, simulation->state, error);
  }
  if (status == MF_OK)
    mf_conservation_restore(&conservation, simulation->state);
  mf_pool_clear(&pool);
  return status;
}
