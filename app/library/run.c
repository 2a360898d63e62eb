// Making a run, and replacing its parts.
#include "app/library/run.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "adapters/mpi_comm.h"
#include "adapters/runtime.h"
#include "app/library/numeric_locale.h"
#include "app/simulation/adaptation.h"
#include "app/simulation/handover.h"
#include "app/simulation/initial_solution.h"
#include "components/base/clock.h"
#include "io/deck/text.h"

static mf_status agree_on_memory(const mf_run *run, mf_pool *pool, mf_error *error) {
  const bool failed = pool->failed;
  pool->failed = false;
  return mf_comm_agree(run->comm, failed ? mf_error_no_memory(error, "the run") : MF_OK, error);
}

static const char *copy(mf_run *run, const char *text) {
  return text ? mf_pool_copy_string(&run->pool, text) : NULL;
}

mf_status mf_run_extend_recipe(mf_run *run, mf_recipe *recipe, const char *const *overrides,
                               mf_error *error) {
  mf_deck_input *deck = &recipe->deck;
  int more = 0;
  while (overrides && overrides[more])
    more++;
  const char **all = MF_ALLOCATE(&run->pool, const char *, deck->override_count + more);
  for (int i = 0; all && i < deck->override_count; i++)
    all[i] = deck->overrides[i];
  for (int i = 0; all && i < more; i++)
    all[deck->override_count++] = copy(run, overrides[i]);
  deck->overrides = all;
  return agree_on_memory(run, &run->pool, error);
}

mf_status mf_run_make_case(mf_run *run, const mf_recipe *recipe, mf_case **flow,
                           mf_monitors *monitors, mf_error *error) {
  const double memory = (double)mf_runtime_available_bytes(mf_comm_serial());
  MF_TRY(mf_case_create(run->comm, &recipe->deck, memory, flow, error));
  MF_TRY(mf_callbacks_apply(&recipe->callbacks, *flow, error));
  *monitors = mf_monitors_create(&(*flow)->pool, *flow);
  return agree_on_memory(run, &(*flow)->pool, error);
}

// Leaves `*checkpoint` null if the deck names none.
static mf_status open_initial_checkpoint(mf_case *flow, mf_checkpoint **checkpoint,
                                         mf_error *error) {
  const mf_deck_path *given = &flow->deck->initial.checkpoint;
  if (!given->path)
    return MF_OK;
  const mf_status status = mf_restart_open(flow, given->path, checkpoint, error);
  mf_deck_mistakes mistakes = {0};
  if (status == MF_BAD_INPUT)
    mf_deck_mistakes_add(&mistakes, given->place, "%s", error->text);
  else if (status != MF_OK)
    return status;
  else if (!mf_case_is_steady(flow) && mf_restart_time(*checkpoint) >= flow->deck->time.end)
    mf_deck_mistakes_add(&mistakes, given->place,
                         "the run would start at the checkpoint's time, %g; time.end must be later",
                         mf_restart_time(*checkpoint));
  return mf_deck_mistakes_report(&mistakes, error);
}

// The first case of a run is described to the user.
static mf_status plan_memory(mf_run *run, const mf_case *flow, mf_memory_plan *plan,
                             mf_error *error) {
  MF_TRY(mf_memory_plan_make(flow, run->comm->size, run->available, plan, error));
  if (!run->simulation)
    mf_console_describe(&run->console, flow, plan, run->comm->size);
  return MF_OK;
}

static mf_status allocate_simulation(mf_run *run, mf_case *flow, mf_simulation **simulation,
                                     mf_error *error) {
  mf_simulation_options options = {.log = mf_console_log(&run->console),
                                   .interrupt = &run->alarm,
                                   .layout = mf_case_layout(flow)};
  MF_TRY(plan_memory(run, flow, &options.plan, error));
  return mf_simulation_create(run->comm, flow, options, simulation, error);
}

static mf_status project_initial(mf_run *run, mf_simulation **simulation, mf_error *error) {
  MF_TRY(mf_simulation_project_initial(*simulation, error));
  MF_TRY(mf_simulation_begin(*simulation, 0, error));
  if (!(*simulation)->dirk || !mf_case_adapts((*simulation)->flow))
    return MF_OK;
  MF_TRY(mf_adaptation_fit_initial(simulation, error));
  mf_console_adapted(&run->console, *simulation);
  return MF_OK;
}

mf_status mf_run_make_simulation(mf_run *run, mf_case *flow, const mf_simulation *from,
                                 mf_simulation **simulation, mf_error *error) {
  if (from) {
    MF_TRY(allocate_simulation(run, flow, simulation, error));
    return mf_handover(*simulation, from, error);
  }
  mf_checkpoint *checkpoint = NULL;
  mf_initial_solution solution = {0};
  mf_status status = open_initial_checkpoint(flow, &checkpoint, error);
  if (status == MF_OK)
    status = mf_initial_solution_open(&solution, run->comm, flow, error);
  if (status == MF_OK)
    status = allocate_simulation(run, flow, simulation, error);
  if (status == MF_OK)
    status = checkpoint ? mf_restart_load(*simulation, checkpoint, false, error)
                        : project_initial(run, simulation, error);
  mf_initial_solution_close(&solution);
  mf_checkpoint_destroy(checkpoint);
  return status;
}

mf_status mf_run_adopt(mf_run *run, mf_simulation *simulation, mf_error *error) {
  mf_case *flow = simulation->flow;
  const bool new_deck = flow != run->flow || !run->simulation;
  mf_monitors_measure(&run->monitors, simulation);
  const mf_status status = run->recorder.history
                               ? mf_recorder_follow(&run->recorder, simulation, new_deck, error)
                               : MF_OK;
  mf_simulation_destroy(run->simulation);
  if (flow != run->flow)
    mf_case_destroy(run->flow);
  run->flow = flow;
  run->recorder.simulation = run->simulation = simulation;
  run->iterations = 0;
  if (new_deck)
    mf_console_begin(&run->console, simulation);
  return status;
}

static const char *output_path(const mf_run *run) {
  return run->directory ? run->directory : run->flow->deck->output.directory.path;
}

mf_status mf_run_open_output(mf_run *run, mf_error *error) {
  mf_recorder *recorder = &run->recorder;
  if (recorder->history)
    return MF_OK;
  if (!recorder->directory)
    MF_TRY(mf_directory_open(run->comm, output_path(run), &recorder->directory, error));
  mf_note note = {""};
  MF_TRY(mf_directory_set_aside(recorder->directory, &note, error));
  if (note.text[0])
    mf_log_line(mf_console_log(&run->console), "%s", note.text);
  return mf_recorder_open(recorder, NULL, error);
}

// The directory is locked first, so that no other run replaces the checkpoint after it is opened.
static mf_status open_last_checkpoint(mf_run *run, mf_checkpoint **checkpoint, mf_error *error) {
  const mf_deck_time *time = &run->flow->deck->time;
  const char *path = output_path(run);
  mf_directory **directory = &run->recorder.directory;
  if (mf_comm_reduce_one(run->comm, MF_MAX, access(path, F_OK) == 0) > 0)
    MF_TRY(mf_directory_open(run->comm, path, directory, error));
  if (!*directory || !(*directory)->has_checkpoint)
    return mf_error_set(
        error, MF_BAD_INPUT,
        "%s: there is no checkpoint to restart from; leave out --restart to start anew", path);
  MF_TRY(mf_restart_open(run->flow, path, checkpoint, error));
  mf_deck_mistakes mistakes = {0};
  if (!mf_case_is_steady(run->flow) && mf_restart_time(*checkpoint) > time->end)
    mf_deck_mistakes_add(&mistakes, time->place,
                         "the run in %s has reached time %.15g; time.end must not be earlier", path,
                         mf_restart_time(*checkpoint));
  return mf_deck_mistakes_report(&mistakes, error);
}

// Iterations and time steps do not share a history: a restart across the two is a new run.
static mf_status restart(mf_run *run, mf_checkpoint *checkpoint, mf_simulation **simulation,
                         mf_error *error) {
  const mf_log log = mf_console_log(&run->console);
  const bool steady = mf_case_is_steady(run->flow);
  const bool resume = mf_restart_is_steady(checkpoint) == steady;
  MF_TRY(allocate_simulation(run, run->flow, simulation, error));
  MF_TRY(mf_restart_load(*simulation, checkpoint, resume, error));
  MF_TRY(mf_run_adopt(run, *simulation, error));
  if (!resume) {
    mf_log_line(log, "the checkpoint is of %s run: a new run starts from its state",
                steady ? "an unsteady" : "a steady");
    return MF_OK;
  }
  mf_log_line(log, "restarting after step %" PRId64, run->simulation->step);
  return mf_recorder_open(&run->recorder, checkpoint, error);
}

// The output directory is neither made nor changed until the run is known to be able to start.
static mf_status start(mf_run *run, bool restarts, mf_error *error) {
  mf_checkpoint *checkpoint = NULL;
  mf_simulation *simulation = NULL;
  mf_status status = restarts ? open_last_checkpoint(run, &checkpoint, error)
                              : mf_run_make_simulation(run, run->flow, NULL, &simulation, error);
  if (status == MF_OK)
    status = restarts ? restart(run, checkpoint, &simulation, error)
                      : mf_run_adopt(run, simulation, error);
  if (simulation != run->simulation)
    mf_simulation_destroy(simulation);
  mf_checkpoint_destroy(checkpoint);
  run->is_untouched = !restarts;
  return status;
}

// The deck's text is kept, so that the file may change while the run lives.
static mf_status prepare(mf_run *run, const mf_run_options *options, mf_error *error) {
  const mf_comm *comm = run->comm;
  run->start = mf_clock_seconds() - options->elapsed;
  run->directory = copy(run, options->directory);
  run->record = options->record;
  run->alarm.flag = options->interrupt;
  run->comm->interrupt = &run->alarm;
  run->console = mf_console_create(comm->rank == 0 ? options->log : NULL);
  run->recorder =
      (mf_recorder){.monitors = &run->monitors, .console = &run->console, .start = run->start};
  run->available = mf_comm_reduce_one(comm, MF_MIN, (double)mf_runtime_available_bytes(comm));
  if (!options->deck && !options->deck_text)
    return mf_error_set(error, MF_BAD_INPUT, "a run needs a deck: give its path or its text");
  char *text = NULL;
  if (!options->deck_text)
    MF_TRY(mf_comm_agree(comm, mf_text_read(options->deck, &run->pool, &text, error), error));
  run->recipe.deck = (mf_deck_input){.path = copy(run, options->deck),
                                     .text = text ? text : copy(run, options->deck_text)};
  MF_TRY(mf_run_extend_recipe(run, &run->recipe, options->overrides, error));
  return mf_run_make_case(run, &run->recipe, &run->flow, &run->monitors, error);
}

mf_status mf_run_open_comm(MPI_Comm parent, mf_comm **comm, mf_error *error) {
  mf_message message = {"the communicator is MPI_COMM_NULL"};
  const bool is_null = parent == MPI_COMM_NULL;
  if (is_null || mf_initialize(&message) != MF_SUCCESS) {
    mf_error_set(error, MF_OK, "%s", message.text);
    return is_null ? MF_BAD_INPUT : MF_SYSTEM_ERROR;
  }
  return mf_mpi_comm_create(parent, comm, error);
}

// Makes a run as far as its case. The caller destroys it, whatever the status.
static mf_status open_run(MPI_Comm parent, const mf_run_options *options, mf_run **run,
                          mf_error *error) {
  mf_comm *comm;
  MF_TRY(mf_run_open_comm(parent, &comm, error));
  *run = mf_pool_create_owner(sizeof **run);
  if (mf_comm_agree(comm, *run ? MF_OK : mf_error_no_memory(error, "the run"), error) != MF_OK ||
      !*run) {
    mf_mpi_comm_destroy(comm);
    return MF_SYSTEM_ERROR;
  }
  (*run)->comm = comm;
  return prepare(*run, options, error);
}

mf_result mf_run_create(MPI_Comm comm, const mf_run_options *options, mf_run **run,
                        mf_message *message) {
  MF_USE_C_LOCALE();
  if (run)
    *run = NULL;
  if (!options || !run)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_status status = open_run(comm, options, run, &error);
  if (status == MF_OK)
    status = start(*run, options->restart, &error);
  if (status != MF_OK) {
    mf_run_destroy(*run);
    *run = NULL;
  }
  return mf_result_of(status, &error, message);
}

mf_result mf_run_check(MPI_Comm comm, const mf_run_options *options, mf_message *message) {
  MF_USE_C_LOCALE();
  if (!options)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_run *run = NULL;
  mf_checkpoint *checkpoint = NULL;
  mf_status status = open_run(comm, options, &run, &error);
  if (status == MF_OK)
    status = open_initial_checkpoint(run->flow, &checkpoint, &error);
  mf_initial_solution solution = {0};
  if (status == MF_OK)
    status = mf_initial_solution_open(&solution, run->comm, run->flow, &error);
  mf_initial_solution_close(&solution);
  if (status == MF_OK)
    status = plan_memory(run, run->flow, &(mf_memory_plan){0}, &error);
  if (status == MF_OK)
    mf_log_line(mf_console_log(&run->console), "%s is ready to run", run->flow->deck->place.source);
  mf_checkpoint_destroy(checkpoint);
  mf_run_destroy(run);
  return mf_result_of(status, &error, message);
}

void mf_run_destroy(mf_run *run) {
  if (!run)
    return;
  mf_console_clear(&run->console);
  mf_recorder_close(&run->recorder);
  mf_directory_destroy(run->recorder.directory);
  mf_simulation_destroy(run->simulation);
  mf_case_destroy(run->flow);
  mf_mpi_comm_destroy(run->comm);
  mf_pool_clear(&run->pool);
}
