// A row of runs that differ in one key.
#include <stdlib.h>
#include <string.h>

#include "adapters/mpi_comm.h"
#include "adapters/runtime.h"
#include "app/library/numeric_locale.h"
#include "app/library/run.h"
#include "app/simulation/warm_start.h"
#include "components/base/clock.h"
#include "io/deck/text.h"
#include "io/output/file.h"
#include "io/output/sweep_table.h"

typedef struct {
  const char **overrides; // the caller's, its own, and null
  char directory[PATH_MAX];
  double number; // its value, or NaN
  uint64_t fingerprint;
  uint32_t checksum;
  bool is_steady;
  mf_saved_run saved;
} sweep_point;

typedef struct {
  mf_pool pool;
  MPI_Comm parent;
  mf_comm *comm;
  mf_run_options options;
  mf_console console;
  double start;
  mf_directory *directory;
  mf_sweep_table table; // only rank 0's has the results
  sweep_point *points;
  mf_warm_start converged;
  mf_error failures;
} sweep;

static mf_status agree_on_memory(const sweep *job, mf_error *error) {
  return mf_comm_check_pool(job->comm, &job->pool, "the sweep", error);
}

static mf_status check_point(sweep *job, sweep_point *point, int override_count, mf_error *error) {
  const mf_deck_input input = {job->options.deck, job->options.deck_text, override_count,
                               point->overrides};
  const double available = (double)mf_runtime_available_bytes(mf_comm_serial());
  mf_case *flow = NULL;
  const mf_status status = mf_case_create(job->comm, &input, available, &flow, error);
  if (status == MF_OK) {
    point->fingerprint = flow->part->whole.fingerprint;
    point->checksum = mf_deck_results_checksum(flow->deck);
    point->is_steady = mf_case_is_steady(flow);
    if (!job->table.directory)
      job->table.directory = mf_pool_copy_string(&job->pool, flow->deck->output.directory.path);
  }
  mf_case_destroy(flow);
  return status == MF_OK ? agree_on_memory(job, error) : status;
}

static mf_status prepare_point(sweep *job, const char *const *values, int index, mf_error *error) {
  const char *key = job->table.key, *value = values[index];
  int count = 0;
  while (job->options.overrides && job->options.overrides[count])
    count++;
  sweep_point *point = &job->points[index];
  point->overrides = MF_ALLOCATE(&job->pool, const char *, count + 2);
  char *own = MF_ALLOCATE(&job->pool, char, strlen(key) + strlen(value) + 2), *end;
  MF_TRY(agree_on_memory(job, error));
  for (int i = 0; i < count; i++)
    point->overrides[i] = job->options.overrides[i];
  sprintf(own, "%s=%s", key, value);
  point->overrides[count] = own;
  point->number = strtod(value, &end);
  point->number = *end ? NAN : point->number;
  job->table.rows[index] = (mf_sweep_row){value, .status = "pending"};
  MF_TRY(check_point(job, point, count + 1, error));
  if (!mf_file_join(job->table.directory, mf_sweep_point_name(key, values, index).text,
                    point->directory))
    return mf_error_set(error, MF_BAD_INPUT, "the output directory's name is too long");
  return MF_OK;
}

// A mistake at any point is found before the first is solved. The deck's text is kept, so that the
// file may change meanwhile.
static mf_status prepare_points(sweep *job, const char *const *values, mf_error *error) {
  mf_sweep_table *table = &job->table;
  while (values[table->row_count])
    table->row_count++;
  if (table->row_count == 0 || (!job->options.deck && !job->options.deck_text))
    return mf_error_set(error, MF_BAD_INPUT, "a sweep needs a deck and at least one value");
  if (!job->options.deck_text) {
    char *text = NULL;
    MF_TRY(
        mf_comm_agree(job->comm, mf_text_read(job->options.deck, &job->pool, &text, error), error));
    job->options.deck_text = text;
  }
  table->rows = MF_ALLOCATE(&job->pool, mf_sweep_row, table->row_count);
  job->points = MF_ALLOCATE(&job->pool, sweep_point, table->row_count);
  MF_TRY(agree_on_memory(job, error));
  for (int i = 0; i < table->row_count; i++)
    MF_TRY(prepare_point(job, values, i, error));
  return MF_OK;
}

static void record(sweep *job, int index, const char *status, bool has_results) {
  job->table.rows[index].status = status;
  if (job->comm->rank == 0 && has_results)
    mf_sweep_table_fill(&job->table, index, job->points[index].directory);
}

static const char *status_when_done(const sweep_point *point) {
  return point->is_steady ? "converged" : "finished";
}

static mf_status write_table(const sweep *job, mf_error *error) {
  return mf_comm_agree(
      job->comm, job->comm->rank == 0 ? mf_sweep_table_write(&job->table, error) : MF_OK, error);
}

static mf_status open_output(sweep *job, mf_error *error) {
  MF_TRY(mf_directory_open(job->comm, job->table.directory, &job->directory, error));
  mf_note note = {""};
  const mf_status status =
      job->comm->rank == 0 ? mf_sweep_table_set_aside(&job->table, &note, error) : MF_OK;
  MF_TRY(mf_comm_agree(job->comm, status, error));
  if (note.text[0])
    mf_log_line(mf_console_log(&job->console), "%s", note.text);
  for (int i = 0; i < job->table.row_count; i++) {
    sweep_point *point = &job->points[i];
    point->saved =
        mf_restart_find(job->comm, point->directory, point->fingerprint, point->checksum);
    if (point->saved == MF_SAVED_DONE)
      record(job, i, status_when_done(point), true);
  }
  return write_table(job, error);
}

typedef enum { from_checkpoint, from_last, from_deck } origin;

typedef struct {
  mf_result result;
  mf_message message;
  bool has_begun, is_warm, is_done;
} outcome;

static outcome attempt(const sweep *job, const sweep_point *point, origin from) {
  mf_run_options options = job->options;
  options.overrides = point->overrides;
  options.directory = point->directory;
  options.restart = from == from_checkpoint;
  options.record = true;
  options.elapsed = mf_clock_seconds() - job->start;
  mf_run *run;
  outcome found = {0};
  found.result = mf_run_create(job->parent, &options, &run, &found.message);
  if (found.result != MF_SUCCESS)
    return found;
  run->recorder.start +=
      options.elapsed; // the wall limit is the sweep's, and the times the point's
  if (from == from_last) {
    mf_error error;
    found.result =
        mf_result_of(mf_warm_start_apply(run->simulation, &job->converged, point->number, &error),
                     &error, &found.message);
  }
  found.is_warm = run->simulation->is_warm;
  found.has_begun = found.result == MF_SUCCESS;
  if (found.has_begun) {
    mf_monitors_measure(&run->monitors, run->simulation);
    found.result = mf_run_solve(run, &found.message);
    found.is_done = mf_simulation_is_done(run->simulation);
  }
  mf_run_destroy(run);
  return found;
}

// An unsteady flow depends on its initial state, so it starts from no other.
static outcome solve(sweep *job, const sweep_point *point) {
  if (point->saved == MF_SAVED_UNFINISHED) {
    const outcome found = attempt(job, point, from_checkpoint);
    if (found.has_begun || found.result == MF_ERROR_SYSTEM)
      return found;
  }
  const outcome found =
      attempt(job, point, job->converged.count > 0 && point->is_steady ? from_last : from_deck);
  if (!found.is_warm || found.result != MF_ERROR_SOLVER)
    return found;
  mf_log_line(mf_console_log(&job->console), "%s\ntrying again from the deck's initial state",
              found.message.text);
  return attempt(job, point, from_deck);
}

static mf_status visit(sweep *job, int index, bool *stopped, mf_error *error) {
  const mf_log log = mf_console_log(&job->console);
  const sweep_point *point = &job->points[index];
  const char *key = job->table.key, *value = job->table.rows[index].value;
  const bool was_done = point->saved == MF_SAVED_DONE;
  mf_log_line(log, "point     %d of %d: %s = %s%s", index + 1, job->table.row_count, key, value,
              was_done ? ", which is done already" : "");
  const outcome found = was_done ? (outcome){.is_done = true} : solve(job, point);
  const bool failed = found.result != MF_SUCCESS;
  *stopped = !failed && !found.is_done;
  record(job, index,
         failed     ? "failed"
         : *stopped ? "stopped"
                    : status_when_done(point),
         found.has_begun);
  if (failed) {
    mf_log_line(log, "failed    %s", found.message.text);
    mf_error_set(&job->failures, MF_OK, "%s%s%s = %s: %s", job->failures.text,
                 job->failures.text[0] ? "\n" : "", key, value, found.message.text);
  } else if (point->is_steady) {
    mf_warm_start_add(&job->converged, point->directory, point->number);
  }
  const mf_status status = write_table(job, error);
  return found.result == MF_ERROR_SYSTEM
             ? mf_error_set(error, MF_SYSTEM_ERROR, "%s", found.message.text)
             : status;
}

static mf_status carry_out(sweep *job, const char *const *values, mf_error *error) {
  job->console = mf_console_create(job->comm->rank == 0 ? job->options.log : NULL);
  MF_TRY(prepare_points(job, values, error));
  MF_TRY(open_output(job, error));
  bool stopped = false;
  for (int i = 0; i < job->table.row_count && !stopped; i++)
    MF_TRY(visit(job, i, &stopped, error));
  mf_log_line(mf_console_log(&job->console), "sweep     %s: " MF_SWEEP_NAME "%s",
              job->table.directory, stopped ? "; the same command goes on with it" : "");
  return job->failures.text[0] ? mf_error_set(error, MF_FAILED, "%s", job->failures.text) : MF_OK;
}

mf_result mf_sweep_solve(MPI_Comm comm, const mf_run_options *options, const char *key,
                         const char *const *values, mf_message *message) {
  MF_USE_C_LOCALE();
  if (!options || !key || !values)
    return mf_result_of_null(__func__, message);
  sweep job = {.parent = comm, .options = *options, .start = mf_clock_seconds() - options->elapsed};
  job.table = (mf_sweep_table){&job.pool, options->directory, .key = key};
  mf_error error;
  mf_status status = mf_run_open_comm(comm, &job.comm, &error);
  if (status == MF_OK) {
    status = carry_out(&job, values, &error);
    mf_directory_destroy(job.directory);
    mf_mpi_comm_destroy(job.comm);
  }
  mf_pool_clear(&job.pool);
  return mf_result_of(status, &error, message);
}
