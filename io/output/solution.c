#include "io/output/solution.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "io/output/exodus_model.h"
#include "io/output/file.h"
#include "io/output/gather.h"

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
  // The rest is used on rank 0 alone.
  int64_t earlier_steps; // those that the run wrote before it began this file
  off_t model_bytes;
  int descriptor; // of the same file as `file`, for what netCDF cannot do
  mf_netcdf file;
  double *cell_values; // holds one variable on any macro-element
};

// Values at the nodes on their way to the file: the coordinates, or the variables of a step.
typedef struct {
  mf_solution *solution;
  bool are_coordinates;
  int count;
} nodal_arrays;

static size_t steps_in_file(const mf_solution *solution) {
  return solution->steps - solution->earlier_steps;
}

static off_t step_bytes(const mf_solution *solution) {
  const mf_global values = 1 + solution->variable_count * mf_plot_mesh_node_count(&solution->plot) +
                           mf_exodus_cell_variable_count(solution->indicators) *
                               mf_plot_mesh_cell_count(&solution->plot);
  return values * (off_t)sizeof(double);
}

static off_t file_bytes(const mf_solution *solution) {
  return solution->model_bytes + (off_t)steps_in_file(solution) * step_bytes(solution);
}

// A checksum of all that gives the numbers of a step their places and meanings.
static double layout_of(const mf_solution_options *options) {
  const mf_distribution *distribution = &options->distribution;
  const mf_mesh *mesh = distribution->mesh;
  uLong checksum = options->indicators != NULL;
  for (int v = 0; v < options->variable_count; v++) {
    const char *name = options->variables[v];
    checksum = crc32_z(checksum, (const Bytef *)name, strlen(name) + 1);
  }
  for (mf_global e = 0; e < mesh->element_count; e++) {
    int64_t facts[7] = {distribution->degree, distribution->subdivisions[e],
                        mesh->elements[e].block};
    memcpy(&facts[3], mesh->elements[e].vertices, (mesh->dimension + 1) * sizeof(mf_global));
    checksum = crc32_z(checksum, (const Bytef *)facts, sizeof facts);
  }
  return (double)checksum;
}

static size_t nodal_size(void *context, mf_global element) {
  const nodal_arrays *arrays = context;
  return (size_t)arrays->count * mf_plot_mesh_pattern(&arrays->solution->plot, element)->node_count;
}

static mf_status put_nodal_chunk(void *context, const mf_chunk *chunk, mf_error *error) {
  const nodal_arrays *arrays = context;
  mf_solution *solution = arrays->solution;
  const mf_global *first_nodes = solution->plot.first_nodes + chunk->first;
  for (int a = 0; a < arrays->count; a++) {
    const mf_netcdf_name name =
        arrays->are_coordinates ? mf_exodus_coordinate(a) : mf_exodus_nodal_values(a);
    const int variable = mf_netcdf_variable(&solution->file, name.text);
    for (int i = 0; i < chunk->count; i++) {
      const size_t first = first_nodes[i], count = first_nodes[i + 1] - first;
      const mf_netcdf_slab slab =
          arrays->are_coordinates ? (mf_netcdf_slab){{first}, {count}}
                                  : (mf_netcdf_slab){{steps_in_file(solution), first}, {1, count}};
      mf_netcdf_put_doubles(&solution->file, variable, slab, chunk->values[i] + a * count);
    }
  }
  return mf_netcdf_check(&solution->file, solution->path, error);
}

// Collective; `status` is as for mf_gather_run.
static mf_status put_nodal(nodal_arrays arrays, mf_element_source source, mf_status status,
                           mf_error *error) {
  const mf_distribution *distribution = &arrays.solution->plot.distribution;
  const mf_gather gather = {.comm = distribution->comm,
                            .element_count = distribution->mesh->element_count,
                            .owners = distribution->owners,
                            .source = source,
                            .context = &arrays,
                            .size = nodal_size,
                            .write = put_nodal_chunk};
  return mf_gather_run(&gather, status, error);
}

static void get_positions(void *plot, mf_global element, double *values) {
  mf_plot_mesh_positions(plot, element, values);
}

static mf_status begin_model(mf_solution *solution, const mf_solution_options *options,
                             mf_draft *draft, mf_error *error) {
  mf_netcdf *file = &solution->file;
  const mf_exodus_outline outline =
      mf_exodus_outline_solution(&solution->plot, options, &solution->pool);
  if (solution->pool.failed)
    return mf_error_no_memory(error, solution->path);
  MF_TRY(mf_draft_begin(draft, solution->path, error));
  mf_exodus_define(file, draft->temporary, &outline);
  mf_netcdf_set_number(file, layout_attribute, NC_DOUBLE, layout_of(options));
  mf_netcdf_set_number(file, earlier_steps_attribute, NC_DOUBLE, (double)solution->earlier_steps);
  mf_netcdf_set_number(file, model_bytes_attribute, NC_DOUBLE, 0);
  mf_exodus_put_outline(file, &outline);
  mf_exodus_put_cells(file, &solution->plot);
  return mf_netcdf_check(file, solution->path, error);
}

// Closing gives the file the exact length of the model, which netCDF tells in no other way.
static mf_status measure_model(mf_solution *solution, const char *path, mf_error *error) {
  mf_netcdf *file = &solution->file;
  MF_TRY(mf_netcdf_check(file, solution->path, error));
  struct stat entry;
  if (stat(path, &entry) != 0)
    return mf_file_error(error, "write", solution->path);
  solution->model_bytes = entry.st_size;
  mf_netcdf_open(file, path, NC_WRITE);
  mf_netcdf_set_number(file, model_bytes_attribute, NC_DOUBLE, (double)solution->model_bytes);
  mf_netcdf_close(file);
  return mf_netcdf_check(file, solution->path, error);
}

// Collective.
static mf_status create_file(mf_solution *solution, const mf_solution_options *options,
                             mf_error *error) {
  const bool writes = solution->comm->rank == 0;
  solution->earlier_steps = solution->steps;
  mf_draft draft = {0};
  mf_status status = writes ? begin_model(solution, options, &draft, error) : MF_OK;
  const nodal_arrays coordinates = {solution, true, options->distribution.mesh->dimension};
  status =
      put_nodal(coordinates, (mf_element_source){&solution->plot, get_positions}, status, error);
  mf_netcdf_close(&solution->file);
  if (writes && status == MF_OK)
    status = measure_model(solution, draft.temporary, error);
  return mf_comm_agree(solution->comm, mf_draft_end(&draft, status, error), error);
}

// Why the run cannot go on in the file that is there, or null if it can.
static const char *find_misfit(mf_solution *solution, const mf_solution_options *options,
                               off_t length) {
  mf_netcdf file = {0};
  mf_netcdf_open(&file, solution->path, NC_NOWRITE);
  const double layout = mf_netcdf_number(&file, layout_attribute);
  const double earlier_steps = mf_netcdf_number(&file, earlier_steps_attribute);
  const double model_bytes = mf_netcdf_number(&file, model_bytes_attribute);
  const size_t held = mf_netcdf_record_count(&file);
  mf_netcdf_close(&file);
  if (file.status != NC_NOERR || !(earlier_steps >= 0 && model_bytes > 0))
    return "is not a solution file as this program writes them";
  if (layout != layout_of(options))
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
static mf_status look_for_file(mf_solution *solution, const mf_solution_options *options,
                               bool *found, mf_note *note, mf_error *error) {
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
      S_ISREG(entry.st_mode) ? find_misfit(solution, options, entry.st_size) : "is not a file";
  *found = !misfit;
  if (*found)
    return MF_OK;
  char folder[PATH_MAX] = "";
  MF_TRY(mf_file_set_aside(path, folder, error));
  return mf_error_set(note, MF_OK, "%s %s: it is now in %s, and a new one starts here", path,
                      misfit, folder);
}

// Drops all that follows the steps that count, and opens the file for the next one.
static mf_status rewind_file(mf_solution *solution, mf_error *error) {
  mf_netcdf_close(&solution->file);
  if (solution->descriptor < 0)
    solution->descriptor = open(solution->path, O_RDWR | O_CLOEXEC);
  if (solution->descriptor < 0 ||
      !mf_netcdf_set_record_count(solution->descriptor, steps_in_file(solution)) ||
      ftruncate(solution->descriptor, file_bytes(solution)) != 0)
    return mf_file_error(error, "write", solution->path);
  mf_netcdf_open(&solution->file, solution->path, NC_WRITE);
  return mf_netcdf_check(&solution->file, solution->path, error);
}

// Collective.
static mf_status open_file(mf_solution *solution, const mf_solution_options *options, mf_note *note,
                           mf_error *error) {
  const mf_comm *comm = solution->comm;
  bool found = false;
  mf_status status = MF_OK;
  if (solution->pool.failed)
    status = mf_error_no_memory(error, options->path);
  else if (comm->rank == 0)
    status = look_for_file(solution, options, &found, note, error);
  MF_TRY(mf_note_agree(comm, status, note, error));
  comm->broadcast(comm, 0, &found, sizeof found);
  comm->broadcast(comm, 0, &solution->earlier_steps, sizeof solution->earlier_steps);
  if (!found)
    MF_TRY(create_file(solution, options, error));
  return mf_comm_agree(comm, comm->rank == 0 ? rewind_file(solution, error) : MF_OK, error);
}

mf_status mf_solution_open(const mf_solution_options *options, mf_solution **solution,
                           mf_note *note, mf_error *error) {
  const mf_comm *comm = options->distribution.comm;
  *solution = NULL;
  *note = (mf_note){""};
  mf_solution *created = mf_pool_create_owner(sizeof *created);
  if (!created)
    return mf_note_agree(comm, mf_error_no_memory(error, options->path), note, error);
  created->comm = comm;
  created->path = mf_pool_copy_string(&created->pool, options->path);
  created->plot = mf_plot_mesh_make(&options->distribution, &created->pool);
  created->variable_count = options->variable_count;
  created->indicators = options->indicators;
  created->steps = options->steps;
  created->descriptor = -1;
  created->cell_values = MF_ALLOCATE(&created->pool, double, created->plot.most_cells);
  const mf_status status = open_file(created, options, note, error);
  if (status == MF_OK)
    *solution = created;
  else
    mf_solution_destroy(created);
  return status;
}

// Claims the space first, so that a full disk is met before netCDF has anything left to write.
static mf_status begin_step(mf_solution *solution, double time, mf_error *error) {
  MF_TRY(mf_netcdf_check(&solution->file, solution->path, error));
  errno = posix_fallocate(solution->descriptor, file_bytes(solution), step_bytes(solution));
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)
    return mf_file_error(error, "write", solution->path);
  mf_netcdf_put_doubles(&solution->file, mf_netcdf_variable(&solution->file, MF_EXODUS_TIMES),
                        (mf_netcdf_slab){{steps_in_file(solution)}, {1}}, &time);
  return MF_OK;
}

static void put_cell_values(mf_solution *solution, int which, int block) {
  const mf_plot_mesh *plot = &solution->plot;
  const mf_distribution *distribution = &plot->distribution;
  const int variable =
      mf_netcdf_variable(&solution->file, mf_exodus_cell_values(which, block).text);
  mf_netcdf_slab slab = {{steps_in_file(solution)}, {1}};
  for (mf_global e = plot->first_elements[block]; e < plot->first_elements[block + 1]; e++) {
    const double values[] = {[MF_EXODUS_MACRO_ELEMENT] = (double)distribution->mesh->elements[e].id,
                             [MF_EXODUS_SUBDIVISIONS] = distribution->subdivisions[e],
                             [MF_EXODUS_RANK] = distribution->owners[e],
                             [MF_EXODUS_INDICATOR] =
                                 solution->indicators ? solution->indicators[e] : 0};
    slab.count[1] = mf_plot_mesh_pattern(plot, e)->cell_count;
    for (size_t c = 0; c < slab.count[1]; c++)
      solution->cell_values[c] = values[which];
    mf_netcdf_put_doubles(&solution->file, variable, slab, solution->cell_values);
    slab.start[1] += slab.count[1];
  }
}

static mf_status end_step(mf_solution *solution, mf_error *error) {
  for (int block = 0; block < solution->plot.distribution.mesh->block_count; block++)
    if (mf_plot_mesh_block_size(&solution->plot, block) > 0)
      for (int which = 0; which < mf_exodus_cell_variable_count(solution->indicators); which++)
        put_cell_values(solution, which, block);
  mf_netcdf_flush(&solution->file);
  return mf_netcdf_check(&solution->file, solution->path, error);
}

mf_status mf_solution_write(mf_solution *solution, double time, mf_element_source source,
                            mf_error *error) {
  const bool writes = solution->comm->rank == 0;
  mf_status status = writes ? begin_step(solution, time, error) : MF_OK;
  status =
      put_nodal((nodal_arrays){solution, false, solution->variable_count}, source, status, error);
  if (writes && status == MF_OK)
    status = end_step(solution, error);
  if (writes && status != MF_OK)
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
  mf_netcdf_close(&solution->file);
  if (solution->descriptor >= 0)
    close(solution->descriptor);
  mf_pool_clear(&solution->pool);
}
