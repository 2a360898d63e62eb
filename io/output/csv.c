#include "io/output/csv.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

// Spreadsheets evaluate a cell that starts like a formula, even a quoted one, but not after a '.
const char *mf_csv_text(mf_pool *pool, const char *text) {
  char *cell = MF_ALLOCATE(pool, char, 2 * strlen(text) + 4);
  if (!cell)
    return "";
  const char first = text[strspn(text, " ")];
  const bool quoted = text[0] == ' ' || strpbrk(text, "\",;\t\r\n");
  char *at = cell;
  if (quoted)
    *at++ = '"';
  if (first && strchr("=+-@\t\r\n", first))
    *at++ = '\'';
  for (; *text; text++) {
    if (*text == '"')
      *at++ = '"';
    *at++ = *text;
  }
  if (quoted)
    *at = '"';
  return cell;
}

static mf_status read_text(const char *path, mf_pool *pool, char **text, mf_error *error) {
  FILE *file = fopen(path, "rb");
  struct stat entry;
  if (!file || fstat(fileno(file), &entry) != 0) {
    mf_error_set(error, MF_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    if (file)
      fclose(file);
    return MF_BAD_INPUT;
  }
  *text = MF_ALLOCATE(pool, char, entry.st_size + 1);
  if (*text)
    (*text)[fread(*text, 1, entry.st_size, file)] = '\0';
  fclose(file);
  return *text ? MF_OK : mf_error_no_memory(error, path);
}

// Unquotes a cell in place. Returns the character that ended it, and moves past that.
static char take_cell(char **at, const char **text) {
  char *from = *at, *to = *at;
  for (bool quoted = false; *from && (quoted || (*from != ',' && *from != '\n')); from++)
    if (*from == '"' && !(quoted && from[1] == '"'))
      quoted = !quoted;
    else
      *to++ = *from == '"' ? *from++ : *from;
  const char end = *from;
  to -= to > *at && to[-1] == '\r';
  *to = '\0';
  const char first = **at == '\'' ? (*at)[1 + strspn(*at + 1, " ")] : '\0';
  *text = *at + (first && strchr("=+-@", first)); // without what hid it from spreadsheets
  *at = from + (end != '\0');
  return end;
}

static size_t count(const char *text, char wanted) {
  size_t found = 0;
  for (; *text; text++)
    found += *text == wanted;
  return found;
}

// False if the text ends before the row does.
static bool take_row(mf_csv_table *table, char **at) {
  char ending = ',';
  for (int c = 0; c < table->column_count || ending == ','; c++) {
    const char *text = "";
    if (ending == ',')
      ending = take_cell(at, &text);
    if (c >= table->column_count)
      continue;
    char *end;
    const double value = strtod(text, &end);
    table->columns[c][table->row_count] = end > text && !*end ? value : NAN;
    table->texts[c][table->row_count] = text;
  }
  return ending == '\n';
}

mf_status mf_csv_table_read(const char *path, mf_pool *pool, mf_csv_table *table, mf_error *error) {
  char *at;
  MF_TRY(read_text(path, pool, &at, error));
  *table = (mf_csv_table){.names = MF_ALLOCATE(pool, const char *, count(at, ',') + 1)};
  if (!table->names)
    return mf_error_no_memory(error, path);
  at += strncmp(at, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
  while (take_cell(&at, &table->names[table->column_count++]) == ',')
    ;
  const size_t rows = count(at, '\n') + 1;
  table->columns = MF_ALLOCATE(pool, double *, table->column_count);
  table->texts = MF_ALLOCATE(pool, const char **, table->column_count);
  for (int c = 0; !pool->failed && c < table->column_count; c++) {
    table->columns[c] = MF_ALLOCATE(pool, double, rows);
    table->texts[c] = MF_ALLOCATE(pool, const char *, rows);
  }
  if (pool->failed)
    return mf_error_no_memory(error, path);
  while (take_row(table, &at))
    table->row_count++;
  return MF_OK;
}

const double *mf_csv_table_find(const mf_csv_table *table, const char *owner, const char *suffix) {
  const size_t length = strlen(owner);
  for (int c = 0; c < table->column_count; c++)
    if (strncmp(table->names[c], owner, length) == 0 &&
        strcmp(table->names[c] + length, suffix) == 0)
      return table->columns[c];
  return NULL;
}
