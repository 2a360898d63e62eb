#include "io/output/history.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "io/output/csv.h"
#include "io/output/file.h"

enum { cell_bytes = 32 }; // holds a comma and any number

typedef struct {
  const char *heading; // as it stands in the file
  int value;           // into the caller's values, or -1 if this run has none for it
} column;

// Only rank 0 has more than the comm.
struct mf_history {
  mf_pool pool;
  const mf_comm *comm;
  const char *path;
  int descriptor;
  off_t length;     // of the whole rows
  int column_count; // after `step`
  column *columns;
  char *row;
};

// The file that a restart finds.
typedef struct {
  FILE *stream; // at the first row; null if there is no such file
  char *header; // without its line end
} earlier_file;

// Null unless the stream starts with a whole header whose first column is `step`.
static char *read_header(mf_pool *pool, FILE *stream) {
  size_t length = 0;
  bool quoted = false;
  for (int c; (c = fgetc(stream)) != '\n' || quoted; length++) {
    if (c == EOF || c == '\0')
      return NULL;
    quoted ^= c == '"';
  }
  char *header = MF_ALLOCATE(pool, char, length + 1);
  if (!header || fseek(stream, 0, SEEK_SET) != 0 || fread(header, length + 1, 1, stream) != 1)
    return NULL;
  header[length - (length > 0 && header[length - 1] == '\r')] = '\0';
  return strcmp(header, "step") == 0 || strncmp(header, "step,", 5) == 0 ? header : NULL;
}

static mf_status find_earlier(mf_history *history, earlier_file *earlier, mf_note *note,
                              mf_error *error) {
  FILE *stream = fopen(history->path, "re");
  if (!stream)
    return errno == ENOENT ? MF_OK : mf_file_error(error, "read", history->path);
  char *header = read_header(&history->pool, stream);
  if (header) {
    *earlier = (earlier_file){stream, header};
    return MF_OK;
  }
  fclose(stream);
  char folder[PATH_MAX] = "";
  MF_TRY(mf_file_set_aside(history->path, folder, error));
  return mf_error_set(note, MF_OK, "%s was not a history of this program: it is now in %s",
                      history->path, folder);
}

// Cuts the header into its headings.
static void take_columns(mf_history *history, char *header) {
  bool quoted = false;
  for (char *at = header; *at; at++) {
    quoted ^= *at == '"';
    if (*at == ',' && !quoted) {
      *at = '\0';
      history->columns[history->column_count++] = (column){at + 1, -1};
    }
  }
}

static void place_column(mf_history *history, const char *heading, int value) {
  int i = 0;
  while (i < history->column_count &&
         (history->columns[i].value >= 0 || strcmp(history->columns[i].heading, heading) != 0))
    i++;
  history->columns[i] = (column){heading, value};
  history->column_count += i == history->column_count;
}

// Copies the whole rows up to last_step, with `added` more cells each, and returns the last step
// that it copied. A line among them that is no row, such as a user's remark, stays as it is.
static int64_t copy_rows(FILE *from, FILE *to, int64_t last_step, int added) {
  char *line = NULL;
  size_t capacity = 0;
  int64_t copied = -1;
  for (ssize_t length; (length = getline(&line, &capacity, from)) > 0;) {
    char *end;
    const int64_t step = strtoll(line, &end, 10);
    const bool is_row = end > line && strspn(end, ",\r\n") > 0;
    if (line[length - 1] != '\n' || (is_row ? step > last_step : copied >= last_step))
      break;
    fwrite(line, 1, strcspn(line, "\r\n"), to);
    for (int i = 0; is_row && i < added; i++)
      fputs(",nan", to);
    fputc('\n', to);
    copied = is_row ? step : copied;
  }
  free(line);
  return copied;
}

static mf_status rewrite(mf_history *history, const mf_history_options *options,
                         const earlier_file *earlier, mf_note *note, mf_error *error) {
  // A header has at most as many columns as bytes.
  const size_t most = options->column_count + (earlier->header ? strlen(earlier->header) : 0);
  history->columns = MF_ALLOCATE(&history->pool, column, most);
  history->row = MF_ALLOCATE(&history->pool, char, (most + 1) * cell_bytes);
  if (history->pool.failed)
    return mf_error_no_memory(error, history->path);
  if (earlier->header)
    take_columns(history, earlier->header);
  const int earlier_count = history->column_count;
  for (int i = 0; i < options->column_count; i++)
    place_column(history, mf_csv_text(&history->pool, options->columns[i]), i);
  if (history->pool.failed)
    return mf_error_no_memory(error, history->path);
  const int added = history->column_count - earlier_count;

  mf_draft draft = {0};
  MF_TRY(mf_draft_begin(&draft, history->path, error));
  fputs("step", draft.stream);
  for (int i = 0; i < history->column_count; i++)
    fprintf(draft.stream, ",%s", history->columns[i].heading);
  fputc('\n', draft.stream);
  const int64_t copied =
      earlier->stream ? copy_rows(earlier->stream, draft.stream, options->last_step, added) : -1;
  const bool unread = earlier->stream && ferror(earlier->stream);
  MF_TRY(mf_draft_end(&draft, unread ? mf_file_error(error, "read", history->path) : MF_OK, error));

  if (copied < options->last_step && !note->text[0])
    mf_error_set(note, MF_OK, "%s lacks the rows of steps %" PRId64 " to %" PRId64, history->path,
                 copied + 1, options->last_step);
  else if (copied >= 0 && (added > 0 || history->column_count > options->column_count))
    mf_error_set(note, MF_OK, "the columns of %s have changed: cells without a value hold nan",
                 history->path);
  return MF_OK;
}

static mf_status open_file(mf_history *history, const mf_history_options *options, mf_note *note,
                           mf_error *error) {
  history->path = mf_pool_copy_string(&history->pool, options->path);
  if (!history->path)
    return mf_error_no_memory(error, options->path);
  earlier_file earlier = {0};
  MF_TRY(find_earlier(history, &earlier, note, error));
  const mf_status status = rewrite(history, options, &earlier, note, error);
  if (earlier.stream)
    fclose(earlier.stream);
  MF_TRY(status);
  history->descriptor = open(history->path, O_WRONLY | O_CLOEXEC);
  history->length = history->descriptor >= 0 ? lseek(history->descriptor, 0, SEEK_END) : -1;
  return history->length >= 0 ? MF_OK : mf_file_error(error, "write", history->path);
}

mf_status mf_history_open(const mf_history_options *options, mf_history **history, mf_note *note,
                          mf_error *error) {
  const mf_comm *comm = options->comm;
  *history = NULL;
  *note = (mf_note){""};
  mf_history *created = mf_pool_create_owner(sizeof *created);
  if (!created)
    return mf_note_agree(comm, mf_error_no_memory(error, options->path), note, error);
  created->comm = comm;
  created->descriptor = -1;
  mf_status status = comm->rank == 0 ? open_file(created, options, note, error) : MF_OK;
  status = mf_note_agree(comm, status, note, error);
  if (status == MF_OK)
    *history = created;
  else
    mf_history_destroy(created);
  return status;
}

static size_t format_row(const mf_history *history, int64_t step, const double *values) {
  char *at = history->row;
  at += snprintf(at, cell_bytes, "%" PRId64, step);
  for (int i = 0; i < history->column_count; i++) {
    const double value = history->columns[i].value >= 0 ? values[history->columns[i].value] : NAN;
    const int length = snprintf(at, cell_bytes, ",%.17g", isnan(value) ? NAN : value); // not -nan
    char *comma = strchr(at + 1, ','); // from the locale of a program that embeds the solver
    if (comma)
      *comma = '.';
    at += length;
  }
  *at++ = '\n';
  return at - history->row;
}

static mf_status append_row(mf_history *history, size_t length, mf_error *error) {
  for (size_t done = 0; done < length;) {
    const ssize_t written = pwrite(history->descriptor, history->row + done, length - done,
                                   history->length + (off_t)done);
    if (written >= 0) {
      done += written;
    } else if (errno != EINTR) {
      mf_file_error(error, "write", history->path);
      if (ftruncate(history->descriptor, history->length) != 0)
        mf_error_set(error, MF_SYSTEM_ERROR, "%s; its last row is incomplete", error->text);
      return MF_SYSTEM_ERROR;
    }
  }
  history->length += (off_t)length;
  return MF_OK;
}

mf_status mf_history_write(mf_history *history, int64_t step, const double *values,
                           mf_error *error) {
  mf_status status = MF_OK;
  if (history->comm->rank == 0)
    status = append_row(history, format_row(history, step, values), error);
  return mf_comm_agree(history->comm, status, error);
}

mf_status mf_history_sync(mf_history *history, mf_error *error) {
  mf_status status = MF_OK;
  if (history->comm->rank == 0)
    status = mf_file_sync(history->descriptor, history->path, error);
  return mf_comm_agree(history->comm, status, error);
}

void mf_history_destroy(mf_history *history) {
  if (!history)
    return;
  if (history->descriptor >= 0)
    close(history->descriptor);
  mf_pool_clear(&history->pool);
}
