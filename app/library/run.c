#include "app/library/run.h"

#include <inttypes.h>
#include <unistd.h>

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
  const mf_deck_path *given = &deck->initial.checkpoint;
  if (!given->path)
    return MF_OK;
  const mf_status status =
      mf_restart_open(run->comm, run->flow, given->path, &run->checkpoint, error);
  mf_deck_mistakes mistakes = {0};
  if (status == MF_BAD_INPUT)
    mf_deck_mistakes_add(&mistakes, given->place, "%s", error->text);
  else if (status != MF_OK)
    return status;
  else if (!mf_case_is_steady(run->flow) && mf_restart_time(run->checkpoint) >= deck->time.end)
    mf_deck_mistakes_add(&mistakes, given->place,
                         "the run would start at the checkpoint's time, %g; time.end must be later",
                         mf_restart_time(run->checkpoint));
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

static bool holds_anywhere(const run_state *run, bool condition) {
  return mf_comm_reduce_one(run->comm, MF_MAX, condition) > 0;
}

// The directory is locked first, so that no other run replaces the checkpoint after it is opened.
static mf_status open_last_checkpoint(run_state *run, const char *path, mf_error *error) {
  const mf_deck_time *time = &run->flow->deck->time;
  if (holds_anywhere(run, access(path, F_OK) == 0))
    MF_TRY(mf_directory_open(run->comm, path, &run->directory, error));
  if (!run->directory || !run->directory->has_checkpoint)
    return mf_error_set(
        error, MF_BAD_INPUT,
        "%s: there is no checkpoint to restart from; leave out --restart to start anew", path);
  MF_TRY(mf_restart_open(run->comm, run->flow, path, &run->checkpoint, error));
  mf_deck_mistakes mistakes = {0};
  if (!mf_case_is_steady(run->flow) && mf_restart_time(run->checkpoint) > time->end)
    mf_deck_mistakes_add(&mistakes, time->place,
                         "the run in %s has reached time %.15g; time.end must not be earlier", path,
                         mf_restart_time(run->checkpoint));
  return mf_deck_mistakes_report(&mistakes, error);
}

static mf_status begin_simulation(run_state *run, bool resume, mf_error *error) {
  const mf_simulation_options options = {run->plan.options, mf_console_log(run->options->console),
                                         run->options->interrupt};
  MF_TRY(mf_simulation_create(run->comm, run->flow, options, &run->simulation, error));
  if (run->checkpoint)
    return mf_restart_load(run->simulation, run->checkpoint, resume, error);
  MF_TRY(mf_simulation_project_initial(run->simulation, error));
  return mf_simulation_begin(run->simulation, 0, error);
}

// The output directory is neither made nor changed until the run is known to be able to start.
// Iterations and time steps do not share a history: a restart across the two is a new run.
static mf_status start(run_state *run, mf_error *error) {
  const mf_run_options *options = run->options;
  const mf_log log = mf_console_log(options->console);
  const char *path =
      options->directory ? options->directory : run->flow->deck->output.directory.path;
  MF_TRY(options->restart ? open_last_checkpoint(run, path, error)
                          : open_initial_checkpoint(run, error));
  const bool steady = mf_case_is_steady(run->flow);
  const bool resume = options->restart && mf_restart_is_steady(run->checkpoint) == steady;
  MF_TRY(begin_simulation(run, resume, error));
  if (!run->directory)
    MF_TRY(mf_directory_open(run->comm, path, &run->directory, error));
  mf_note note = {""};
  if (resume)
    mf_log_line(log, "restarting after step %" PRId64, run->simulation->step);
  else
    MF_TRY(mf_directory_set_aside(run->directory, &note, error));
  if (options->restart && !resume)
    mf_log_line(log, "the checkpoint is of %s run: a new run starts from its state",
                steady ? "an unsteady" : "a steady");
  if (note.text[0])
    mf_log_line(log, "%s", note.text);
  run->recorder = (mf_recorder){.simulation = run->simulation,
                                .directory = run->directory,
                                .console = options->console,
                                .start = options->start};
  return mf_recorder_open(&run->recorder, resume ? run->checkpoint : NULL, error);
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
          "%.2e of the first, and largest in %s%s",
          count, mf_simulation_residual(simulation), mf_newton_worst(simulation->newton).text,
          mf_steady_advice(&simulation->steady));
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
  if (status == MF_FAILED && !run->flow->problem.shock_capturing &&
      mf_quantities_suggest_shock(run->simulation->space, run->simulation->state))
    mf_error_set(error, status,
                 "%s. The flow seems to have a shock: set discretization.shock_capturing to true",
                 error->text);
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
