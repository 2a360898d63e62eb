#include "app/output/recorder.h"

#include <float.h>

#include "app/output/fields.h"
#include "app/output/surfaces.h"
#include "components/base/clock.h"

// Between checkpoints, unless the deck counts steps.
static const double checkpoint_seconds = 600;

// The most between two versions of progress.json.
static const double progress_seconds = 10;

// What the checkpoint counts on is on disk before it is.
static mf_status save(mf_recorder *recorder, mf_error *error) {
  const double start = mf_clock_seconds();
  MF_TRY(mf_history_sync(recorder->history, error));
  if (recorder->solution)
    MF_TRY(mf_solution_sync(recorder->solution, error));
  MF_TRY(mf_restart_save(recorder->simulation, recorder->directory->checkpoint, recorder->fields,
                         error));
  recorder->saved = mf_clock_seconds();
  recorder->seconds += recorder->saved - start;
  return MF_OK;
}

// Steps end on the multiples of the interval, but for round-off.
static bool is_on_interval(const mf_dirk *dirk) {
  const double interval = dirk->options.interval;
  return interval > 0 && fabs(remainder(dirk->time, interval)) <=
                             1e-6 * fmin(dirk->last_step, interval) + 4 * DBL_EPSILON * dirk->time;
}

// A steady run's first guess is no result, and ParaView would open on it.
static bool fields_are_due(const mf_simulation *simulation) {
  const int every = simulation->flow->deck->output.every;
  if (simulation->dirk && (simulation->step == 0 || mf_simulation_is_done(simulation) ||
                           is_on_interval(simulation->dirk)))
    return true;
  return every > 0 && simulation->step % every == 0;
}

static bool checkpoint_is_due(const mf_simulation *simulation, bool by_the_clock) {
  const int every = simulation->flow->deck->output.checkpoint_every;
  if (mf_simulation_is_done(simulation))
    return false;
  if (every > 0 || simulation->step == 0)
    return simulation->step == 0 || simulation->step % every == 0;
  return by_the_clock;
}

// A file that has fields keeps its variables, unless the deck asks for others.
static bool should_show_viscosity(const mf_recorder *recorder) {
  const mf_simulation *simulation = recorder->simulation;
  return simulation->shocks.is_on && recorder->fields.count > 0
             ? recorder->fields.show_viscosity
             : simulation->flow->problem.shock_capturing;
}

static mf_field_list field_list(const mf_recorder *recorder) {
  return (mf_field_list){recorder->simulation, recorder->fields.show_viscosity};
}

static mf_status open_solution(mf_recorder *recorder, mf_error *error) {
  recorder->fields.show_viscosity = should_show_viscosity(recorder);
  const mf_field_list list = field_list(recorder);
  return mf_fields_open(&list, mf_directory_series(recorder->directory, recorder->fields.series),
                        recorder->fields.count, &recorder->solution, error);
}

mf_status mf_recorder_show(mf_recorder *recorder, mf_error *error) {
  const double start = mf_clock_seconds();
  MF_TRY(mf_surfaces_write(recorder->simulation, recorder->directory->path, error));
  if (recorder->fields.last_step == recorder->simulation->step)
    return MF_OK;
  if (recorder->solution && recorder->fields.show_viscosity != should_show_viscosity(recorder))
    MF_TRY(mf_recorder_follow(recorder, recorder->simulation, false, error));
  if (!recorder->solution)
    MF_TRY(open_solution(recorder, error));
  const mf_field_list list = field_list(recorder);
  MF_TRY(mf_fields_write(&list, recorder->solution, error));
  recorder->fields.count = mf_solution_steps(recorder->solution);
  recorder->fields.last_step = recorder->simulation->step;
  recorder->seconds += mf_clock_seconds() - start;
  return MF_OK;
}

static mf_status add_row(mf_recorder *recorder, mf_error *error) {
  const int64_t step = recorder->simulation->step;
  if (recorder->last_row != step)
    MF_TRY(mf_history_write(recorder->history, step, recorder->monitors->row, error));
  recorder->last_row = step;
  return MF_OK;
}

mf_status mf_recorder_record(mf_recorder *recorder, mf_error *error) {
  MF_TRY(add_row(recorder, error));
  if (fields_are_due(recorder->simulation))
    MF_TRY(mf_recorder_show(recorder, error));
  const double now = mf_clock_seconds();
  double due[2] = {now > recorder->saved + checkpoint_seconds, now > recorder->next_progress};
  recorder->simulation->comm->reduce(recorder->simulation->comm, MF_MAX, due, 2);
  if (checkpoint_is_due(recorder->simulation, due[0] > 0))
    MF_TRY(save(recorder, error));
  if (due[1] == 0)
    return MF_OK;
  recorder->next_progress = now + fmin(now - recorder->start, progress_seconds);
  return mf_recorder_summarize(recorder, MF_RUN_RUNNING, NULL, error);
}

static mf_status open_history(mf_recorder *recorder, mf_error *error) {
  const mf_history_options options = {recorder->directory->history, recorder->simulation->comm,
                                      recorder->monitors->column_count, recorder->monitors->columns,
                                      recorder->last_row};
  mf_note note = {""};
  mf_history *history;
  MF_TRY(mf_history_open(&options, &history, &note, error));
  mf_history_destroy(recorder->history);
  recorder->history = history;
  if (note.text[0])
    mf_log_line(mf_console_log(recorder->console), "%s", note.text);
  return MF_OK;
}

mf_status mf_recorder_open(mf_recorder *recorder, const mf_checkpoint *resumed, mf_error *error) {
  const mf_simulation *simulation = recorder->simulation;
  mf_fields_written *fields = &recorder->fields;
  *fields = resumed ? mf_restart_fields(resumed) : (mf_fields_written){1, 0, -1, false};
  recorder->last_row = resumed ? simulation->step : -1;
  recorder->saved = mf_clock_seconds();
  MF_TRY(open_history(recorder, error));
  const bool begun = fields->series == 1 || fields->count > 0;
  MF_TRY(mf_directory_cut_series(recorder->directory, fields->series + begun, error));
  if (begun)
    MF_TRY(open_solution(recorder, error));
  if (begun && mf_solution_is_empty(recorder->solution))
    fields->last_step = -1;
  // It tells of an ending that no longer holds, and would outlast a kill.
  if (resumed && simulation->comm->rank == 0)
    remove(recorder->directory->summary);
  return MF_OK;
}

void mf_recorder_close(mf_recorder *recorder) {
  mf_solution_destroy(recorder->solution);
  mf_history_destroy(recorder->history);
  recorder->solution = NULL;
  recorder->history = NULL;
}

// A file that has no fields yet gives its name to the next.
mf_status mf_recorder_follow(mf_recorder *recorder, const mf_simulation *simulation, bool new_deck,
                             mf_error *error) {
  mf_solution *solution = recorder->solution;
  recorder->simulation = simulation;
  recorder->solution = NULL;
  if (solution) {
    const bool is_empty = mf_solution_is_empty(solution);
    const mf_status status = mf_solution_sync(solution, error);
    mf_solution_destroy(solution);
    recorder->fields.series += !is_empty;
    recorder->fields.count = 0;
    MF_TRY(status);
    MF_TRY(mf_directory_cut_series(recorder->directory, recorder->fields.series, error));
  }
  return new_deck ? open_history(recorder, error) : MF_OK;
}

// Fields that were not due are written after the checkpoint, which does not count them: a restart
// drops them, and ends with the same steps as a run that was never stopped.
mf_status mf_recorder_conclude(mf_recorder *recorder, mf_ending ending, const char *message,
                               mf_error *error) {
  MF_TRY(add_row(recorder, error));
  MF_TRY(save(recorder, error));
  MF_TRY(mf_recorder_show(recorder, error));
  return mf_recorder_summarize(recorder, ending, message, error);
}
