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

// Before its rows, a side has 1 if it continues the one before.
static int count_values(void *context, int side) {
  const mf_surface_table *table = ((const writer *)context)->table;
  return 1 + table->count_rows(table->source.context, side) * table->column_count;
}

static void get_values(void *context, int side, double *values) {
  const mf_surface_table *table = ((const writer *)context)->table;
  values[0] = table->surface->links && table->surface->links[side].continues;
  table->source.get(table->source.context, side, values + 1);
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

static void write_sides(void *context, const mf_chunk *chunk) {
  writer *job = context;
  const mf_surface_table *table = job->table;
  for (int i = 0; i < chunk->count; i++)
    for (int start = 1; start < chunk->sizes[i]; start += table->column_count) {
      const double *row = chunk->values[i] + start;
      if (start == 1 && chunk->values[i][0] != 0) {
        join_row(job, row);
        continue;
      }
      put_row(job);
      memcpy(job->row, row, table->column_count * sizeof *row);
      job->has_row = true;
    }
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
  const mf_comm *comm = table->part->comm;
  const mf_gather gather = {mf_part_side_holdings(table->part, table->surface),
                            false,
                            &job,
                            count_values,
                            get_values,
                            write_sides};
  mf_status status = mf_comm_agree(comm, comm->rank == 0 ? begin(&job, error) : MF_OK, error);
  if (status == MF_OK)
    status = mf_gather_run(&gather, error);
  put_row(&job);
  return mf_comm_agree(comm, mf_draft_end(&job.draft, status, error), error);
}
