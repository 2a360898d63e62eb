#include "io/output/sweep_table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "io/output/file.h"

// A value that comes again, as on the way back from a stall, gets the number of its point.
mf_file_name mf_sweep_point_name(const char *key, const char *const *values, int point) {
  char word[2 * NAME_MAX], number[16];
  snprintf(word, sizeof word, "%s=%s", key, values[point]);
  snprintf(number, sizeof number, "~%d", point + 1);
  bool is_new = true;
  for (int i = 0; i < point; i++)
    is_new &= strcmp(values[i], values[point]) != 0;
  const mf_file_name name = mf_directory_name("", word, "");
  return is_new && name.is_whole ? name : mf_directory_name("", word, number);
}

// The results that the deck asks for come first, and then the columns that every history has.
void mf_sweep_table_fill(const mf_sweep_table *table, int row, const char *directory) {
  char path[PATH_MAX];
  mf_pool scratch = {0};
  mf_csv_table history = {0};
  if (!mf_file_join(directory, MF_HISTORY_NAME, path) ||
      mf_csv_table_read(path, &scratch, &history, &(mf_error){""}) != MF_OK)
    history.row_count = 0;
  const int count = history.row_count > 0 ? history.column_count : 0;
  int common = 0;
  while (common < count && strcmp(history.names[common++], "dissipation_rate") != 0)
    ;
  mf_sweep_row *filled = &table->rows[row];
  filled->names = MF_ALLOCATE(table->pool, const char *, count);
  filled->values = MF_ALLOCATE(table->pool, double, count);
  for (int c = 0; c < count && !table->pool->failed; c++) {
    filled->names[c] = mf_pool_copy_string(table->pool, history.names[(common + c) % count]);
    filled->values[c] = history.columns[(common + c) % count][history.row_count - 1];
  }
  filled->column_count = table->pool->failed ? 0 : count;
  mf_pool_clear(&scratch);
}

static bool has_point(const mf_sweep_table *table, const char *value) {
  for (int i = 0; i < table->row_count; i++)
    if (strcmp(table->rows[i].value, value) == 0)
      return true;
  return false;
}

mf_status mf_sweep_table_set_aside(const mf_sweep_table *table, mf_note *note, mf_error *error) {
  char path[PATH_MAX], folder[PATH_MAX] = "";
  if (!mf_file_join(table->directory, MF_SWEEP_NAME, path) || access(path, F_OK) != 0)
    return MF_OK;
  mf_csv_table earlier;
  bool is_continued = mf_csv_table_read(path, table->pool, &earlier, error) == MF_OK &&
                      strcmp(earlier.names[0], table->key) == 0;
  for (size_t i = 0; is_continued && i < earlier.row_count; i++)
    is_continued = has_point(table, earlier.texts[0][i]);
  if (is_continued)
    return MF_OK;
  MF_TRY(mf_file_set_aside(path, folder, error));
  return mf_error_set(note, MF_OK, "moved the " MF_SWEEP_NAME " of other points to %s", folder);
}

static const double *find_value(const mf_sweep_row *row, const char *name, int likely) {
  for (int i = 0; i < row->column_count; i++)
    if (strcmp(row->names[(likely + i) % row->column_count], name) == 0)
      return &row->values[(likely + i) % row->column_count];
  return NULL;
}

// Writes a cell for each column that any point has: its heading, if there is no row.
static void put_cells(FILE *file, const mf_sweep_table *table, const mf_sweep_row *row) {
  for (const mf_sweep_row *owner = table->rows; owner < table->rows + table->row_count; owner++)
    for (int c = 0; c < owner->column_count; c++) {
      const mf_sweep_row *first = table->rows;
      while (!find_value(first, owner->names[c], c))
        first++;
      if (first != owner)
        continue;
      const double *value = row ? find_value(row, owner->names[c], c) : NULL;
      if (row)
        fprintf(file, ",%.17g", value && !isnan(*value) ? *value : NAN);
      else
        fprintf(file, ",%s", mf_csv_text(table->pool, owner->names[c]));
    }
  fputc('\n', file);
}

static bool is_number(const char *text) {
  char *end;
  return isfinite(strtod(text, &end)) && !*end;
}

mf_status mf_sweep_table_write(const mf_sweep_table *table, mf_error *error) {
  char path[PATH_MAX];
  if (!mf_file_join(table->directory, MF_SWEEP_NAME, path))
    return mf_file_error(error, "write in", table->directory);
  mf_draft draft = {0};
  MF_TRY(mf_draft_begin(&draft, path, error));
  fprintf(draft.stream, "%s,status", mf_csv_text(table->pool, table->key));
  put_cells(draft.stream, table, NULL);
  for (const mf_sweep_row *row = table->rows; row < table->rows + table->row_count; row++) {
    fprintf(draft.stream, "%s,%s",
            is_number(row->value) ? row->value : mf_csv_text(table->pool, row->value), row->status);
    put_cells(draft.stream, table, row);
  }
  return mf_draft_end(&draft, table->pool->failed ? mf_error_no_memory(error, path) : MF_OK, error);
}
