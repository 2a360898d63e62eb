#include "io/output/solution.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/output/exodus_step.h"
#include "io/output/file.h"

// Attributes by which a restart knows the file.
static const char layout_attribute[] = "macroflow_layout";
static const char earlier_steps_attribute[] = "macroflow_earlier_steps";
static const char model_bytes_attribute[] = "macroflow_model_bytes";

// The file is the model followed by the steps, all of one length. Its header counts the steps, and
// that count rises only when a step is complete.
struct mf_solution {
  mf_pool pool;
  const mf_comm *comm;
  const char *path;
  mf_plot_mesh plot;
  int variable_count;
  const double *indicators;
  int64_t steps;
  int64_t earlier_steps; // those that the run wrote before it began this file
  double layout;         // see mf_exodus_find_layout
  mf_classic_variables variables;
  // The rest is used on rank 0 alone.
  off_t model_bytes;
  int descriptor;
};

static size_t steps_in_file(const mf_solution *solution) {
  return solution->steps - solution->earlier_steps;
}

static off_t step_bytes(const mf_solution *solution) {
  const mf_global values =
      1 + solution->variable_count * solution->plot.node_count +
      mf_exodus_cell_variable_count(solution->indicators) * solution->plot.cell_count;
  return values * (off_t)sizeof(double);
}

static off_t file_bytes(const mf_solution *solution) {
  return solution->model_bytes + (off_t)steps_in_file(solution) * step_bytes(solution);
}

// Where the steps begin, by the header; 0 if that cannot be read.
static off_t measure_model(const char *path) {
  mf_pool pool = {0};
  const mf_classic_variable *times = mf_classic_find(mf_classic_list(path, &pool), MF_EXODUS_TIMES);
  const off_t bytes = times ? times->begin : 0;
  mf_pool_clear(&pool);
  return bytes;
}

// All but the arrays that grow with the mesh.
static mf_status define_file(mf_solution *solution, const mf_solution_options *options,
                             mf_draft *draft, mf_error *error) {
  const mf_exodus_outline outline =
      mf_exodus_outline_solution(&solution->plot, options, &solution->pool);
  if (solution->pool.failed)
    return mf_error_no_memory(error, solution->path);
  MF_TRY(mf_draft_begin(draft, solution->path, error));
  mf_netcdf file = {0};
  mf_exodus_define(&file, draft->temporary, &outline);
  mf_netcdf_set_number(&file, layout_attribute, NC_DOUBLE, solution->layout);
  mf_netcdf_set_number(&file, earlier_steps_attribute, NC_DOUBLE, (double)solution->earlier_steps);
  mf_netcdf_set_number(&file, model_bytes_attribute, NC_DOUBLE, 0);
  mf_exodus_put_outline(&file, &outline);
  mf_netcdf_flush(&file);
  solution->model_bytes = measure_model(draft->temporary);
  mf_netcdf_set_number(&file, model_bytes_attribute, NC_DOUBLE, (double)solution->model_bytes);
  mf_netcdf_close(&file);
  return mf_netcdf_check(&file, solution->path, error);
}

// Collective. The model is about as long as a step.
static mf_status fill_model(mf_solution *solution, const char *path, mf_error *error) {
  MF_TRY(mf_arrays_list(solution->comm, path, &solution->pool, &solution->variables, error));
  mf_arrays out = {.variables = solution->variables};
  mf_status status = mf_shared_file_open(&out.file, solution->comm, path, solution->path,
                                         step_bytes(solution), error);
  if (status == MF_OK)
    status = mf_exodus_put_model(&out, &solution->plot, error);
  return mf_shared_file_close(&out.file, status, error);
}

// Collective.
static mf_status create_file(mf_solution *solution, const mf_solution_options *options,
                             mf_error *error) {
  const mf_comm *comm = solution->comm;
  solution->earlier_steps = solution->steps;
  mf_draft draft = {0};
  mf_status status = mf_comm_agree(
      comm, comm->rank == 0 ? define_file(solution, options, &draft, error) : MF_OK, error);
  if (status == MF_OK)
    status = fill_model(solution, draft.temporary, error);
  return mf_comm_agree(comm, mf_draft_end(&draft, status, error), error);
}

// Why the run cannot go on in the file that is there, or null if it can.
static const char *find_misfit(mf_solution *solution, off_t length) {
  mf_netcdf file = {0};
  mf_netcdf_open(&file, solution->path, NC_NOWRITE);
  const double layout = mf_netcdf_number(&file, layout_attribute);
  const double earlier_steps = mf_netcdf_number(&file, earlier_steps_attribute);
  const double model_bytes = mf_netcdf_number(&file, model_bytes_attribute);
  const size_t held = mf_netcdf_record_count(&file);
  mf_netcdf_close(&file);
  if (file.status != NC_NOERR || !(earlier_steps >= 0 && model_bytes > 0) ||
      model_bytes != (double)measure_model(solution->path))
    return "is not a solution file as this program writes them";
  if (layout != solution->layout)
    return "has other variables, subdivisions, degree or mesh than this run";
  if (earlier_steps > (double)solution->steps || model_bytes > (double)length)
    return "lacks time steps from before the checkpoint";
  solution->earlier_steps = (int64_t)earlier_steps;
  solution->model_bytes = (off_t)model_bytes;
  if (held < steps_in_file(solution) || length < file_bytes(solution))
    return "lacks time steps from before the checkpoint";
  return NULL;
}

// Leaves either a file that the run can go on in, or none.
static mf_status look_for_file(mf_solution *solution, bool *found, mf_note *note, mf_error *error) {
  const char *path = solution->path;
  struct stat entry;
  if (stat(path, &entry) != 0) {
    if (errno != ENOENT)
      return mf_file_error(error, "write", path);
    if (solution->steps > 0)
      mf_error_set(note, MF_OK, "%s is missing: a new one starts here", path);
    return MF_OK;
  }
  const char *misfit =
      S_ISREG(entry.st_mode) ? find_misfit(solution, entry.st_size) : "is not a file";
  *found = !misfit;
  if (*found)
    return MF_OK;
  char folder[PATH_MAX] = "";
  MF_TRY(mf_file_set_aside(path, folder, error));
  return mf_error_set(note, MF_OK, "%s %s: it is now in %s, and a new one starts here", path,
                      misfit, folder);
}

// Drops all that follows the steps that count.
static mf_status rewind_file(mf_solution *solution, mf_error *error) {
  if (solution->descriptor < 0)
    solution->descriptor = open(solution->path, O_RDWR | O_CLOEXEC);
  if (solution->descriptor < 0 ||
      !mf_netcdf_set_record_count(solution->descriptor, steps_in_file(solution)) ||
      ftruncate(solution->descriptor, file_bytes(solution)) != 0)
    return mf_file_error(error, "write", solution->path);
  return MF_OK;
}

// Collective.
static mf_status open_file(mf_solution *solution, const mf_solution_options *options, mf_note *note,
                           mf_error *error) {
  const mf_comm *comm = solution->comm;
  bool found = false;
  MF_TRY(mf_plot_mesh_make(&options->distribution, &solution->pool, &solution->plot, error));
  MF_TRY(mf_exodus_find_layout(options, &solution->layout, error));
  MF_TRY(mf_note_agree(comm, comm->rank == 0 ? look_for_file(solution, &found, note, error) : MF_OK,
                       note, error));
  comm->broadcast(comm, 0, &found, sizeof found);
  comm->broadcast(comm, 0, &solution->earlier_steps, sizeof solution->earlier_steps);
  MF_TRY(found ? mf_arrays_list(comm, solution->path, &solution->pool, &solution->variables, error)
               : create_file(solution, options, error));
  return mf_comm_agree(comm, comm->rank == 0 ? rewind_file(solution, error) : MF_OK, error);
}

mf_status mf_solution_open(const mf_solution_options *options, mf_solution **solution,
                           mf_note *note, mf_error *error) {
  const mf_comm *comm = options->distribution.part->comm;
  *solution = NULL;
  *note = (mf_note){""};
  mf_solution *created = mf_pool_create_owner(sizeof *created);
  if (created)
    created->descriptor = -1;
  if (mf_comm_any(comm, !created) || !created) {
    mf_solution_destroy(created);
    return mf_error_no_memory(error, options->path);
  }
  created->comm = comm;
  created->path = mf_pool_copy_string(&created->pool, options->path);
  created->variable_count = options->variable_count;
  created->indicators = options->indicators;
  created->steps = options->steps;
  const mf_status status = open_file(created, options, note, error);
  if (status == MF_OK)
    *solution = created;
  else
    mf_solution_destroy(created);
  return status;
}

// A full disk is met here, before any rank has begun to write.
static mf_status claim_space(const mf_solution *solution, mf_error *error) {
  errno = posix_fallocate(solution->descriptor, file_bytes(solution), step_bytes(solution));
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)
    return mf_file_error(error, "write", solution->path);
  return MF_OK;
}

// Collective.
static mf_status fill_step(const mf_solution *solution, double time, mf_element_source source,
                           mf_error *error) {
  const mf_comm *comm = solution->comm;
  MF_TRY(mf_comm_agree(comm, comm->rank == 0 ? claim_space(solution, error) : MF_OK, error));
  const off_t bytes = step_bytes(solution);
  mf_arrays out = {.variables = solution->variables,
                   .record_offset = (off_t)steps_in_file(solution) * bytes};
  const mf_plot_fields fields = {solution->variable_count, source,
                                 .indicators = solution->indicators};
  mf_status status =
      mf_shared_file_open(&out.file, comm, solution->path, solution->path, bytes, error);
  if (status == MF_OK)
    status = mf_exodus_put_step(&out, &solution->plot, time, fields, error);
  return mf_shared_file_close(&out.file, status, error);
}

mf_status mf_solution_write(mf_solution *solution, double time, mf_element_source source,
                            mf_error *error) {
  const bool leads = solution->comm->rank == 0;
  mf_status status = fill_step(solution, time, source, error);
  if (leads && status == MF_OK &&
      !mf_netcdf_set_record_count(solution->descriptor, steps_in_file(solution) + 1))
    status = mf_file_error(error, "write", solution->path);
  if (leads && status != MF_OK)
    rewind_file(solution, &(mf_error){""}); // the first failure is the one to report
  MF_TRY(mf_comm_agree(solution->comm, status, error));
  solution->steps++;
  return MF_OK;
}

bool mf_solution_is_empty(const mf_solution *solution) {
  return steps_in_file(solution) == 0;
}

int64_t mf_solution_steps(const mf_solution *solution) {
  return solution->steps;
}

mf_status mf_solution_sync(mf_solution *solution, mf_error *error) {
  mf_status status = MF_OK;
  if (solution->comm->rank == 0)
    status = mf_file_sync(solution->descriptor, solution->path, error);
  return mf_comm_agree(solution->comm, status, error);
}

void mf_solution_destroy(mf_solution *solution) {
  if (!solution)
    return;
  if (solution->descriptor >= 0)
    close(solution->descriptor);
  mf_pool_clear(&solution->pool);
}
