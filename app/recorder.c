#include "app/recorder.h"

#include "adapters/runtime.h"
#include "app/fields.h"
#include "app/given.h"
#include "components/base/clock.h"

// Between checkpoints, unless the deck counts steps.
static const double checkpoint_seconds = 600;

// What the checkpoint counts on is on disk before it is.
static mf_status save(mf_recorder *recorder, mf_error *error) {
  const mf_fields_written fields = {mf_solution_steps(recorder->solution), recorder->last_shown};
  MF_TRY(mf_history_sync(recorder->history, error));
  MF_TRY(mf_solution_sync(recorder->solution, error));
  MF_TRY(mf_restart_save(recorder->simulation, recorder->directory->checkpoint, fields, error));
  recorder->saved = mf_clock_seconds();
  return MF_OK;
}

// A steady run's first guess is no result, and ParaView would open on it.
static bool fields_are_due(const mf_simulation *simulation) {
  const int every = simulation->flow->deck->output.every;
  if (simulation->dirk && (simulation->step == 0 || mf_simulation_is_done(simulation)))
    return true;
  return every > 0 && simulation->step % every == 0;
}

static bool checkpoint_is_due(const mf_recorder *recorder) {
  const mf_simulation *simulation = recorder->simulation;
  const int every = simulation->flow->deck->output.checkpoint_every;
  if (mf_simulation_is_done(simulation))
    return false;
  if (every > 0 || simulation->step == 0)
    return simulation->step == 0 || simulation->step % every == 0;
  return mf_comm_reduce_one(simulation->comm, MF_MAX, mf_clock_seconds() - recorder->saved) >
         checkpoint_seconds;
}

mf_status mf_recorder_record(mf_recorder *recorder, mf_error *error) {
  const mf_simulation *simulation = recorder->simulation;
  const double start = mf_clock_seconds();
  mf_monitors_measure(&recorder->monitors, simulation);
  MF_TRY(mf_history_write(recorder->history, simulation->step, recorder->monitors.row, error));
  if (fields_are_due(simulation)) {
    MF_TRY(mf_fields_write(simulation, recorder->solution, error));
    recorder->last_shown = simulation->step;
  }
  if (checkpoint_is_due(recorder))
    MF_TRY(save(recorder, error));
  mf_console_progress(recorder->console, simulation, &recorder->monitors);
  recorder->seconds += mf_clock_seconds() - start;
  return MF_OK;
}

mf_status mf_recorder_open(mf_recorder *recorder, const mf_checkpoint *resumed, mf_error *error) {
  const mf_simulation *simulation = recorder->simulation;
  const mf_fields_written fields = resumed ? mf_restart_fields(resumed) : (mf_fields_written){0};
  recorder->saved = mf_clock_seconds();
  recorder->monitors = mf_monitors_create(&recorder->pool, simulation->flow->deck);
  MF_TRY(mf_comm_agree(simulation->comm,
                       recorder->pool.failed ? mf_error_no_memory(error, "the history") : MF_OK,
                       error));
  const mf_history_options history = {recorder->directory->history, simulation->comm,
                                      recorder->monitors.column_count, recorder->monitors.columns,
                                      resumed ? simulation->step : -1};
  mf_note note = {""};
  MF_TRY(mf_history_open(&history, &recorder->history, &note, error));
  if (note.text[0])
    mf_log_line(simulation->setting.log, "%s", note.text);
  MF_TRY(mf_fields_open(simulation, recorder->directory->solution, fields.count,
                        &recorder->solution, error));
  recorder->last_shown = mf_solution_is_empty(recorder->solution) ? -1 : fields.last_step;
  mf_console_begin(recorder->console, simulation);
  if (!resumed)
    return mf_recorder_record(recorder, error);
  // It tells of an ending that no longer holds, and would outlast a kill.
  if (simulation->comm->rank == 0)
    remove(recorder->directory->summary);
  mf_monitors_measure(&recorder->monitors, simulation);
  return MF_OK;
}

void mf_recorder_close(mf_recorder *recorder) {
  mf_solution_destroy(recorder->solution);
  mf_history_destroy(recorder->history);
  mf_pool_clear(&recorder->pool);
}

// Fields that were not due are written after the checkpoint, which does not count them: a restart
// drops them, and ends with the same steps as a run that was never stopped.
mf_status mf_recorder_conclude(mf_recorder *recorder, mf_run_status ending, const char *message,
                               mf_error *error) {
  const double start = mf_clock_seconds();
  MF_TRY(save(recorder, error));
  if (recorder->last_shown != recorder->simulation->step)
    MF_TRY(mf_fields_write(recorder->simulation, recorder->solution, error));
  recorder->seconds += mf_clock_seconds() - start;
  return mf_recorder_summarize(recorder, ending, message, error);
}

// None if they were not asked for, or if the exact solution has no value at this time.
static int measure_errors(const mf_simulation *simulation, mf_named_value named[5]) {
  const mf_deck_exact *exact = &simulation->flow->deck->exact;
  mf_given_state given = {simulation->flow, &exact->state, exact->place,
                          mf_simulation_time(simulation)};
  mf_errors errors;
  mf_error error;
  if (!exact->place.given)
    return 0;
  if (mf_state_errors(simulation->space, simulation->state, mf_given_sampler(&given), &errors,
                      &error) != MF_OK) {
    mf_log_line(simulation->setting.log, "errors are left out: %s", error.text);
    return 0;
  }
  named[0] = (mf_named_value){"density", errors.density};
  named[1] = (mf_named_value){"velocity_x", errors.velocity[0]};
  named[2] = (mf_named_value){"velocity_y", errors.velocity[1]};
  named[3] = (mf_named_value){"velocity_z", errors.velocity[2]};
  named[4] = (mf_named_value){"total_energy", errors.total_energy};
  return 5;
}

mf_status mf_recorder_summarize(mf_recorder *recorder, mf_run_status ending, const char *message,
                                mf_error *error) {
  const mf_simulation *simulation = recorder->simulation;
  const mf_effort *effort = &simulation->effort;
  const mf_unknowns unknowns = mf_layout_unknowns(&simulation->space->layout);
  mf_named_value errors[5];
  const int error_count = measure_errors(simulation, errors);
  const mf_named_value seconds[] = {{"total", mf_clock_seconds() - recorder->start},
                                    {"local", effort->local_seconds},
                                    {"trace", effort->trace_seconds},
                                    {"preconditioner", effort->preconditioner_seconds},
                                    {"residual", effort->residual_seconds},
                                    {"output", recorder->seconds}};
  const mf_summary summary = {
      .status = ending,
      .message = message,
      .version = MF_VERSION,
      .preconditioner =
          simulation->setting.options.method == MF_DIRECT
              ? NULL
              : mf_preconditioner_name(mf_linear_preconditioner(simulation->newton->linear)),
      .deck = simulation->flow->deck->resolved,
      .time = mf_simulation_time(simulation),
      .residual = mf_simulation_residual(simulation),
      .load_imbalance = simulation->load_imbalance,
      .steps = simulation->step,
      .macro_elements = simulation->flow->mesh->element_count,
      .local_unknowns = unknowns.local,
      .trace_unknowns = unknowns.trace,
      .nonlinear_iterations = effort->nonlinear_iterations,
      .linear_iterations = effort->linear_iterations,
      .operator_applications = effort->operator_applications,
      .jacobians = effort->setups,
      .peak_memory_bytes =
          (int64_t)mf_comm_reduce_one(simulation->comm, MF_SUM, (double)mf_runtime_peak_bytes()),
      .second_count = sizeof seconds / sizeof *seconds,
      .seconds = seconds,
      .error_count = error_count,
      .errors = errors,
      .force_count = recorder->monitors.force_count,
      .forces = recorder->monitors.forces,
      .probe_count = recorder->monitors.probe_count,
      .probes = recorder->monitors.probes};
  MF_TRY(mf_summary_write(simulation->comm, recorder->directory->summary, &summary, error));
  mf_console_conclude(recorder->console, &summary, recorder->directory->path);
  return MF_OK;
}
