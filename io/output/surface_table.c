#include "io/output/surface_table.h"

#include <string.h>

#include "io/output/directory.h"
#include "io/output/file.h"
#include "io/output/gather.h"

typedef struct {
  const mf_surface_table *table;
  char path[PATH_MAX];
  mf_draft draft;
  bool has_row;
  double row[MF_SURFACE_MOST_COLUMNS]; // held back until the next is known not to join it
} writer;

static size_t count_values(void *context, mf_global side) {
  const mf_surface_table *table = ((const writer *)context)->table;
  return (size_t)table->row_counts[side] * table->column_count;
}

static void put_row(const writer *job) {
  for (int c = 0; job->has_row && c < job->table->column_count; c++)
    fprintf(job->draft.stream, "%.15g%c", job->row[c] + 0.0,
            c + 1 < job->table->column_count ? ',' : '\n');
}

static void join_row(writer *job, const double *row) {
  const int area_column = job->table->area_column;
  const double area = job->row[area_column] + row[area_column];
  for (int c = 0; c < job->table->column_count; c++)
    job->row[c] += row[area_column] / area * (row[c] - job->row[c]);
  job->row[area_column] = area;
}

static mf_status write_sides(void *context, const mf_chunk *chunk, mf_error *error) {
  writer *job = context;
  const mf_surface_table *table = job->table;
  for (int i = 0; i < chunk->count; i++)
    for (int r = 0; r < table->row_counts[chunk->first + i]; r++) {
      const double *row = chunk->values[i] + r * table->column_count;
      if (r == 0 && table->continues[chunk->first + i]) {
        join_row(job, row);
        continue;
      }
      put_row(job);
      memcpy(job->row, row, table->column_count * sizeof *row);
      job->has_row = true;
    }
  return ferror(job->draft.stream) ? mf_file_error(error, "write", job->path) : MF_OK;
}

static mf_status begin(writer *job, mf_error *error) {
  const mf_surface_table *table = job->table;
  if (!mf_file_join(table->directory, mf_directory_surface_name(table->name).text, job->path))
    return mf_file_error(error, "write", job->path);
  MF_TRY(mf_draft_begin(&job->draft, job->path, error));
  for (int c = 0; c < table->column_count; c++)
    fprintf(job->draft.stream, "%s%c", table->columns[c], c + 1 < table->column_count ? ',' : '\n');
  return MF_OK;
}

mf_status mf_surface_table_write(const mf_surface_table *table, mf_error *error) {
  writer job = {.table = table};
  const mf_gather gather = {table->comm, table->side_count, table->owners, table->source,
                            &job,        count_values,      write_sides};
  const mf_status status =
      mf_gather_run(&gather, table->comm->rank == 0 ? begin(&job, error) : MF_OK, error);
  put_row(&job);
  return mf_comm_agree(table->comm, mf_draft_end(&job.draft, status, error), error);
}
