#include "io/report/sheet.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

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

// Unquotes a heading in place. Returns the character that ended it, and moves past that.
static char take_heading(char **at, const char **name) {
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
  *name = *at + (first && strchr("=+-@", first)); // without what hid it from spreadsheets
  *at = from + (end != '\0');
  return end;
}

static size_t count(const char *text, char wanted) {
  size_t found = 0;
  for (; *text; text++)
    found += *text == wanted;
  return found;
}

static void take_row(mf_sheet *sheet, char *line) {
  for (int c = 0; c < sheet->column_count; c++) {
    char *end;
    const double value = strtod(line, &end);
    sheet->columns[c][sheet->row_count] = end > line ? value : NAN;
    line = end + strcspn(end, ",");
    line += *line == ',';
  }
  sheet->row_count++;
}

mf_status mf_sheet_read(const char *path, mf_pool *pool, mf_sheet *sheet, mf_error *error) {
  char *at;
  MF_TRY(read_text(path, pool, &at, error));
  *sheet = (mf_sheet){.names = MF_ALLOCATE(pool, const char *, count(at, ',') + 1)};
  if (!sheet->names)
    return mf_error_no_memory(error, path);
  at += strncmp(at, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
  while (take_heading(&at, &sheet->names[sheet->column_count++]) == ',')
    ;
  if (strcmp(sheet->names[0], "step") != 0)
    return mf_error_set(error, MF_BAD_INPUT, "%s is not a history as this program writes them",
                        path);
  const size_t rows = count(at, '\n');
  sheet->columns = MF_ALLOCATE(pool, double *, sheet->column_count);
  for (int c = 0; sheet->columns && c < sheet->column_count; c++)
    sheet->columns[c] = MF_ALLOCATE(pool, double, rows);
  if (pool->failed)
    return mf_error_no_memory(error, path);
  for (char *end; (end = strchr(at, '\n')); at = end + 1) {
    *end = '\0';
    take_row(sheet, at);
  }
  return MF_OK;
}

const double *mf_sheet_find(const mf_sheet *sheet, const char *owner, const char *suffix) {
  const size_t length = strlen(owner);
  for (int c = 0; c < sheet->column_count; c++)
    if (strncmp(sheet->names[c], owner, length) == 0 &&
        strcmp(sheet->names[c] + length, suffix) == 0)
      return sheet->columns[c];
  return NULL;
}
