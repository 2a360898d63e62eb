#include "io/output/snapshot.h"

#include <math.h>
#include <netcdf.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/output/directory.h"
#include "io/output/exodus_model.h"
#include "io/output/file.h"

static mf_status read_step(mf_snapshot *snapshot, const char *variable, int wanted_rank,
                           size_t count, double *values) {
  const size_t start[2] = {snapshot->step, 0}, counts[2] = {1, count};
  int id, rank = 0, status = nc_inq_varid(snapshot->file.id, variable, &id);
  if (status == NC_NOERR)
    status = nc_inq_varndims(snapshot->file.id, id, &rank);
  if (status == NC_NOERR)
    status = rank == wanted_rank ? nc_get_vara_double(snapshot->file.id, id, start, counts, values)
                                 : NC_EINVALCOORDS;
  return status == NC_NOERR ? MF_OK
                            : mf_error_set(snapshot->file.error, MF_BAD_INPUT, "%s: %s", variable,
                                           nc_strerror(status));
}

static mf_status read_cells(mf_snapshot *snapshot) {
  mf_dataset *file = &snapshot->file;
  const int corners = snapshot->dimension + 1;
  const mf_global total = corners * mf_dataset_dimension(file, "num_elem");
  snapshot->cells = MF_ALLOCATE(&file->pool, mf_global, total);
  if (!snapshot->cells)
    return mf_error_no_memory(file->error, "the cells");
  mf_global filled = 0;
  for (mf_global b = 1; b <= mf_dataset_dimension(file, "num_el_blk"); b++) {
    const mf_global count =
        corners * mf_dataset_dimension(file, mf_numbered("num_el_in_blk", b).text);
    long long *nodes;
    MF_TRY(mf_dataset_integers(file, mf_numbered("connect", b).text, count, &nodes));
    for (mf_global i = 0; i < count; i++) {
      if (filled == total || nodes[i] < 1 || nodes[i] > snapshot->node_count)
        return mf_error_set(file->error, MF_BAD_INPUT, "its cells are damaged");
      snapshot->cells[filled++] = nodes[i] - 1;
    }
  }
  snapshot->cell_count = filled / corners;
  return MF_OK;
}

static mf_status read_model(mf_snapshot *snapshot) {
  mf_dataset *file = &snapshot->file;
  const mf_global steps = mf_dataset_dimension(file, "time_step");
  snapshot->dimension = mf_dataset_dimension(file, "num_dim") == 2 ? 2 : 3;
  snapshot->node_count = mf_dataset_dimension(file, "num_nodes");
  if (steps == 0)
    return mf_error_set(file->error, MF_BAD_INPUT,
                        "it has no fields yet; output.every says how often they are written");
  snapshot->step = steps - 1;
  MF_TRY(read_step(snapshot, MF_EXODUS_TIMES, 1, 1, &snapshot->time));
  for (int k = 0; k < snapshot->dimension; k++)
    MF_TRY(mf_dataset_reals(file, mf_exodus_coordinate(k).text, snapshot->node_count,
                            &snapshot->coordinates[k]));
  return read_cells(snapshot);
}

static mf_status open_file(mf_snapshot *snapshot, const char *path, mf_error *error) {
  *snapshot = (mf_snapshot){0};
  MF_TRY(mf_dataset_open(&snapshot->file, path, error));
  const mf_status status = read_model(snapshot);
  if (status != MF_OK)
    mf_snapshot_close(snapshot);
  return status;
}

static bool find_file(const char *directory, int number, char path[PATH_MAX]) {
  return mf_file_join(directory, mf_directory_series_name(number).text, path) &&
         access(path, F_OK) == 0;
}

// The last file of a series may not have its first step yet.
mf_status mf_snapshot_open_last(mf_snapshot *snapshot, const char *path, mf_error *error) {
  struct stat entry;
  if (stat(path, &entry) != 0 || !S_ISDIR(entry.st_mode))
    return open_file(snapshot, path, error);
  char file[PATH_MAX];
  int last = 0;
  while (find_file(path, last + 1, file))
    last++;
  mf_status status = mf_error_set(error, MF_BAD_INPUT, "the directory has no %s",
                                  mf_directory_series_name(1).text);
  for (; status != MF_OK && last > 0 && find_file(path, last, file); last--)
    status = open_file(snapshot, file, error);
  return status;
}

void mf_snapshot_close(mf_snapshot *snapshot) {
  mf_dataset_close(&snapshot->file);
}

bool mf_snapshot_has(mf_snapshot *snapshot, const char *nodal_variable) {
  mf_global count = mf_dataset_dimension(&snapshot->file, "num_nod_var");
  const char **names;
  if (mf_dataset_names(&snapshot->file, "name_nod_var", count, &names) != MF_OK)
    return false;
  while (count > 0 && strcmp(names[count - 1], nodal_variable) != 0)
    count--;
  return count > 0;
}

static mf_status gather(mf_snapshot *snapshot, const char *name, double *part, double *values) {
  mf_dataset *file = &snapshot->file;
  const mf_global count = mf_dataset_dimension(file, "num_nod_var"), nodes = snapshot->node_count;
  const size_t length = strlen(name);
  const char **names;
  MF_TRY(mf_dataset_names(file, "name_nod_var", count, &names));
  memset(values, 0, nodes * sizeof *values);
  bool found = false;
  for (mf_global v = 0; v < count; v++) {
    if (strncmp(names[v], name, length) != 0)
      continue;
    MF_TRY(read_step(snapshot, mf_exodus_nodal_values((int)v).text, 2, nodes, part));
    for (mf_global i = 0; i < nodes; i++)
      values[i] = names[v][length] ? hypot(values[i], part[i]) : part[i];
    found = true;
  }
  return found ? MF_OK : mf_error_set(file->error, MF_BAD_INPUT, "it has no %s", name);
}

mf_status mf_snapshot_read(mf_snapshot *snapshot, const char *name, double *values) {
  mf_pool scratch = {0};
  double *part = MF_ALLOCATE(&scratch, double, snapshot->node_count);
  const mf_status status =
      part ? gather(snapshot, name, part, values) : mf_error_no_memory(snapshot->file.error, name);
  mf_pool_clear(&scratch);
  return status;
}

mf_status mf_snapshot_read_subdivisions(mf_snapshot *snapshot, const double **subdivisions) {
  mf_dataset *file = &snapshot->file;
  double *next = MF_ALLOCATE(&file->pool, double, snapshot->cell_count);
  *subdivisions = next;
  if (!next)
    return mf_error_no_memory(file->error, "the cells");
  for (int b = 0; b < mf_dataset_dimension(file, "num_el_blk"); b++) {
    const mf_global count = mf_dataset_dimension(file, mf_numbered("num_el_in_blk", b + 1).text);
    if (count > 0)
      MF_TRY(read_step(snapshot, mf_exodus_cell_values(MF_EXODUS_SUBDIVISIONS, b).text, 2, count,
                       next));
    next += count;
  }
  return MF_OK;
}
