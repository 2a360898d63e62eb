// Changing a run: a new case and simulation take over from the old ones.
#include "app/case/deck_functions.h"
#include "app/library/numeric_locale.h"
#include "app/library/run.h"

static mf_status check_succession(const mf_run *run, const mf_case *flow, mf_error *error) {
  const double time = mf_simulation_time(run->simulation);
  if (flow->part->whole.fingerprint != run->flow->part->whole.fingerprint)
    return mf_error_set(error, MF_BAD_INPUT,
                        "the mesh cannot change once a run has a flow to keep: make a new run");
  if (!mf_case_is_steady(flow) && flow->deck->time.end < time)
    return mf_error_set(error, MF_BAD_INPUT,
                        "the run has reached time %.15g; time.end must not be earlier", time);
  return MF_OK;
}

static mf_status make_successor(mf_run *run, mf_case *flow, mf_simulation **simulation,
                                mf_error *error) {
  if (run->is_untouched)
    return mf_run_make_simulation(run, flow, NULL, simulation, error);
  MF_TRY(check_succession(run, flow, error));
  if (mf_case_starts_from_file(flow))
    mf_case_adopt_scales(flow, run->flow->problem.scales);
  MF_TRY(mf_case_inherit_layout(flow, &run->simulation->space->layout, error));
  MF_TRY(mf_run_make_simulation(run, flow, run->simulation, simulation, error));
  // The new flow has its own cycles, and its own derivative whatever the deck's checksum says.
  (*simulation)->cycle = 0;
  if ((*simulation)->dirk)
    (*simulation)->dirk->has_derivative = false;
  return MF_OK;
}

static mf_status change(mf_run *run, const mf_recipe *recipe, mf_error *error) {
  MF_USE_C_LOCALE();
  mf_case *flow = NULL;
  mf_simulation *simulation = NULL;
  mf_monitors monitors;
  mf_status status = mf_run_make_case(run, recipe, &flow, &monitors, error);
  if (status == MF_OK)
    status = make_successor(run, flow, &simulation, error);
  if (status != MF_OK) {
    mf_simulation_destroy(simulation);
    mf_case_destroy(flow);
    return status;
  }
  run->recipe = *recipe;
  run->monitors = monitors;
  // It counts its steps from 0, so its output is that of a new run.
  if (run->is_untouched || mf_case_is_steady(flow) != mf_case_is_steady(run->flow))
    mf_recorder_close(&run->recorder);
  return mf_run_adopt(run, simulation, error);
}

mf_result mf_run_set(mf_run *run, const char *const *overrides, mf_message *message) {
  if (!run)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_recipe recipe = run->recipe;
  mf_status status = mf_run_extend_recipe(run, &recipe, overrides, &error);
  if (status == MF_OK)
    status = change(run, &recipe, &error);
  return mf_result_of(status, &error, message);
}

mf_result mf_run_set_source(mf_run *run, mf_source_function *function, void *context,
                            mf_message *message) {
  if (!run)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_recipe recipe = run->recipe;
  recipe.callbacks.source = function;
  recipe.callbacks.source_context = context;
  return mf_result_of(change(run, &recipe, &error), &error, message);
}

mf_result mf_run_set_boundary(mf_run *run, const char *name, mf_boundary_function *function,
                              void *context, mf_message *message) {
  if (!run || !name)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_recipe recipe = run->recipe;
  mf_boundary_callback *callback = MF_ALLOCATE(&run->pool, mf_boundary_callback, 1);
  if (callback)
    *callback = (mf_boundary_callback){recipe.callbacks.boundaries,
                                       mf_pool_copy_string(&run->pool, name), function, context};
  recipe.callbacks.boundaries = callback;
  mf_status status = mf_run_extend_recipe(run, &recipe, NULL, &error); // it looks at the pool
  if (status == MF_OK)
    status = change(run, &recipe, &error);
  return mf_result_of(status, &error, message);
}
