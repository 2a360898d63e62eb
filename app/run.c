#include "app/run.h"

#include <inttypes.h>

#include "adapters/runtime.h"
#include "app/recorder.h"
#include "app/restart.h"
#include "components/base/clock.h"

// All that a run holds, so that one place can release it.
typedef struct {
  const mf_comm *comm;
  const mf_run_options *options;
  mf_case *flow;
  mf_plan plan;
  mf_directory *directory;
  mf_checkpoint *checkpoint;
  mf_simulation *simulation;
  mf_recorder recorder;
} run_state;

static void release(run_state *run) {
  mf_recorder_close(&run->recorder);
  mf_simulation_destroy(run->simulation);
  mf_checkpoint_destroy(run->checkpoint);
  mf_directory_destroy(run->directory);
  mf_case_destroy(run->flow);
}

static mf_status prepare(run_state *run, mf_error *error) {
  const mf_comm *comm = run->comm;
  const double available =
      mf_comm_reduce_one(comm, MF_MIN, (double)mf_runtime_available_bytes(comm));
  MF_TRY(mf_comm_agree(comm, mf_case_create(&run->options->deck, available, &run->flow, error),
                       error));
  MF_TRY(mf_plan_make(run->flow, comm->size, available, &run->plan, error));
  mf_console_describe(run->options->console, run->flow, &run->plan, comm->size);
  return MF_OK;
}

static mf_status open_initial_checkpoint(run_state *run, mf_error *error) {
  const mf_deck *deck = run->flow->deck;
  if (!deck->initial.checkpoint.path)
    return MF_OK;
  MF_TRY(mf_restart_open(run->comm, run->flow, deck->initial.checkpoint.path, &run->checkpoint,
                         error));
  const double time = mf_checkpoint_scalar(run->checkpoint, "time", 0);
  mf_deck_mistakes mistakes = {0};
  if (!mf_case_is_steady(run->flow) && time >= deck->time.end)
    mf_deck_mistakes_add(&mistakes, deck->initial.checkpoint.place,
                         "the run would start at the checkpoint's time, %g; time.end must be later",
                         time);
  return mf_deck_mistakes_report(&mistakes, error);
}

mf_status mf_check(const mf_comm *comm, const mf_run_options *options, mf_error *error) {
  run_state run = {.comm = comm, .options = options};
  mf_status status = prepare(&run, error);
  if (status == MF_OK)
    status = open_initial_checkpoint(&run, error);
  if (status == MF_OK)
    mf_log_line(mf_console_log(options->console), "%s is ready to run", options->deck.path);
  release(&run);
  return status;
}

// Nothing in the output directory changes until the run is known to be able to start.
static mf_status start(run_state *run, mf_error *error) {
  const mf_run_options *options = run->options;
  const mf_log log = mf_console_log(options->console);
  const char *path =
      options->directory ? options->directory : run->flow->deck->output.directory.path;
  MF_TRY(mf_directory_open(run->comm, path, &run->directory, error));
  if (options->restart && !run->directory->has_checkpoint)
    return mf_error_set(
        error, MF_BAD_INPUT,
        "%s: there is no checkpoint to restart from; leave out --restart to start anew",
        run->directory->checkpoint);
  MF_TRY(options->restart ? mf_restart_open(run->comm, run->flow, path, &run->checkpoint, error)
                          : open_initial_checkpoint(run, error));
  MF_TRY(mf_simulation_create(run->comm, run->flow,
                              (mf_simulation_options){run->plan.options, log, options->interrupt},
                              &run->simulation, error));
  if (run->checkpoint) {
    MF_TRY(mf_restart_load(run->simulation, run->checkpoint, options->restart, error));
  } else {
    MF_TRY(mf_simulation_project_initial(run->simulation, error));
    MF_TRY(mf_simulation_begin(run->simulation, 0, error));
  }
  mf_note note = {""};
  if (options->restart)
    mf_error_set(&note, MF_OK, "restarting after step %" PRId64, run->simulation->step);
  else
    MF_TRY(mf_directory_set_aside(run->directory, &note, error));
  if (note.text[0])
    mf_log_line(log, "%s", note.text);
  run->recorder = (mf_recorder){.simulation = run->simulation,
                                .directory = run->directory,
                                .console = options->console,
                                .start = options->start};
  return mf_recorder_open(&run->recorder,
                          options->restart ? mf_restart_fields(run->checkpoint) : -1, error);
}

static bool holds_anywhere(const run_state *run, bool condition) {
  return mf_comm_reduce_one(run->comm, MF_MAX, condition) > 0;
}

// Steps until the run is done, fails, or has a reason to stop. It always tries one step, and stops
// before another that would pass the wall-time limit.
static mf_status march(run_state *run, const char **reason, mf_error *error) {
  mf_simulation *simulation = run->simulation;
  const mf_deck *deck = run->flow->deck;
  for (int count = 0; !mf_simulation_is_done(simulation) && !*reason; count++) {
    if (!simulation->dirk && count == deck->solver.max_iterations)
      return mf_error_set(
          error, MF_FAILED,
          "no convergence in %d iterations (solver.max_iterations): the residual is "
          "%.2e of the first, and largest in %s",
          count, mf_simulation_residual(simulation), mf_newton_worst(simulation->newton).text);
    const double before = mf_clock_seconds();
    mf_status status = mf_simulation_advance(simulation, error);
    if (status == MF_OK)
      status = mf_recorder_record(&run->recorder, error);
    const double next_end = 2 * mf_clock_seconds() - before - run->options->start;
    if (status <= MF_FAILED && holds_anywhere(run, mf_interrupt_is_raised(run->options->interrupt)))
      *reason = "a signal asked it to";
    else if (status != MF_OK)
      return status;
    else if (deck->time.wall_limit > 0 && holds_anywhere(run, next_end > deck->time.wall_limit))
      *reason = "the wall-time limit is reached";
  }
  return MF_OK;
}

// A failed solve keeps its last good state. After a failure to write, only the summary is tried.
static mf_status solve(run_state *run, mf_error *error) {
  const char *reason = NULL;
  mf_status status = march(run, &reason, error);
  mf_error second;
  if (status == MF_OK && mf_simulation_is_done(run->simulation))
    status = mf_recorder_conclude(
        &run->recorder, run->simulation->dirk ? MF_RUN_FINISHED : MF_RUN_CONVERGED, NULL, error);
  else if (status == MF_OK)
    status = mf_recorder_conclude(&run->recorder, MF_RUN_STOPPED, reason, error);
  else if (status != MF_SYSTEM_ERROR &&
           mf_recorder_conclude(&run->recorder, MF_RUN_FAILED, error->text, &second) != MF_OK)
    mf_error_set(error, status, "%s\nand its last state could not be kept: %s", error->text,
                 second.text);
  if (status == MF_SYSTEM_ERROR)
    mf_recorder_summarize(&run->recorder, MF_RUN_FAILED, error->text, &second);
  if (status == MF_FAILED)
    mf_error_set(error, status, "the solver failed after step %" PRId64 ": %s",
                 run->simulation->step, error->text);
  return status;
}

mf_status mf_run(const mf_comm *comm, const mf_run_options *options, mf_error *error) {
  run_state run = {.comm = comm, .options = options};
  mf_status status = prepare(&run, error);
  if (status == MF_OK)
    status = start(&run, error);
  if (status == MF_OK)
    status = solve(&run, error);
  mf_console_clear(options->console);
  release(&run);
  return status;
}
