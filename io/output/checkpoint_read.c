#include "io/output/checkpoint.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>

#include "io/output/checkpoint_format.h"
#include "io/output/checksum.h"
#include "io/output/file.h"

typedef struct {
  mf_checkpoint_element element;
  mf_global index;
  int64_t offset; // of its values
} table_row;

struct mf_checkpoint {
  mf_pool pool;
  const mf_comm *comm;
  const char *path;
  FILE *stream;
  off_t length; // of the file
  mf_checkpoint_contents contents;
  mf_spread table; // of table_row
  mf_pool selection;
  table_row *selected;
  double *values; // holds those of any one of them
};

// One section as it is being read. Past the end of the file it gives zeros, until end_section.
typedef struct {
  const mf_checkpoint *file;
  uLong checksum;
} section;

static void get_bytes(section *in, void *bytes, size_t count) {
  if (fread(bytes, 1, count, in->file->stream) != count)
    memset(bytes, 0, count);
  in->checksum = crc32_z(in->checksum, bytes, count);
}

static uint64_t get_integer(section *in, int width) {
  unsigned char bytes[sizeof(uint64_t)];
  get_bytes(in, bytes, width);
  uint64_t value = 0;
  for (int b = 0; b < width; b++)
    value |= (uint64_t)bytes[b] << 8 * b;
  return value;
}

static int32_t get_int(section *in) {
  return (int32_t)get_integer(in, 4);
}

static void get_doubles(section *in, double *values, size_t count) {
  get_bytes(in, values, count * sizeof *values);
  mf_checkpoint_order_bytes(values, count);
}

static mf_status refuse(const mf_checkpoint *file, const char *cause, mf_error *error) {
  mf_error_set(error, MF_BAD_INPUT, "cannot use the checkpoint %s: %s", file->path, cause);
  return MF_BAD_INPUT;
}

static mf_status damaged(const mf_checkpoint *file, const char *fault, const char *part,
                         mf_error *error) {
  mf_error_set(error, MF_BAD_INPUT, "it is damaged (%s in %s)", fault, part);
  return refuse(file, error->text, error);
}

static mf_status cut_short(const mf_checkpoint *file, mf_error *error) {
  mf_error_set(error, MF_BAD_INPUT, "it is cut short (truncated after %jd bytes)",
               (intmax_t)file->length);
  return refuse(file, error->text, error);
}

static mf_status end_section(section *in, const char *part, mf_error *error) {
  const uLong computed = in->checksum;
  const uLong stored = get_integer(in, MF_CHECKPOINT_CHECKSUM_BYTES);
  if (ferror(in->file->stream))
    return mf_file_error(error, "read", in->file->path);
  if (feof(in->file->stream))
    return cut_short(in->file, error);
  return stored == computed ? MF_OK : damaged(in->file, "a wrong checksum", part, error);
}

static mf_status check_origin(const mf_checkpoint *file, uint64_t bytes, mf_error *error) {
  if (bytes > (uint64_t)file->length)
    return cut_short(file, error);
  section in = {.file = file};
  for (uint64_t i = 0; i < bytes; i++)
    get_integer(&in, 1);
  return end_section(&in, "the deck", error);
}

static mf_status get_header(mf_checkpoint *file, mf_error *error) {
  section in = {.file = file};
  char magic[MF_CHECKPOINT_MAGIC_BYTES];
  get_bytes(&in, magic, sizeof magic);
  if (memcmp(magic, MF_CHECKPOINT_MAGIC, sizeof magic) != 0)
    return refuse(file, file->length == 0 ? "it is empty" : "it is not a macroflow checkpoint",
                  error);
  const uint64_t version = get_integer(&in, 4);
  if (version > MF_CHECKPOINT_VERSION) {
    mf_error_set(error, MF_BAD_INPUT,
                 "it has format version %" PRIu64 " and this program reads up to %d, so it is from "
                 "a newer macroflow, or damaged",
                 version, MF_CHECKPOINT_VERSION);
    return refuse(file, error->text, error);
  }
  mf_checkpoint_contents *contents = &file->contents;
  contents->dimension = get_int(&in);
  contents->degree = get_int(&in);
  contents->scalar_count = get_int(&in);
  contents->element_count = (mf_global)get_integer(&in, 8);
  contents->fingerprint = get_integer(&in, 8);
  const uint64_t origin_bytes = version >= 2 ? get_integer(&in, 8) : 0;
  MF_TRY(end_section(&in, "the header", error));
  if (version == 0 || contents->dimension < 2 || contents->dimension > 3 || contents->degree < 1 ||
      contents->scalar_count < 0 || contents->element_count < 0)
    return damaged(file, "an impossible number", "the header", error);
  // No count is trusted with memory beyond what the file has bytes for.
  if (contents->scalar_count > file->length / MF_CHECKPOINT_SCALAR_BYTES ||
      contents->element_count > file->length / MF_CHECKPOINT_ELEMENT_BYTES)
    return cut_short(file, error);
  return version >= 2 ? check_origin(file, origin_bytes, error) : MF_OK;
}

static mf_status get_scalars(mf_checkpoint *file, mf_error *error) {
  const int count = file->contents.scalar_count;
  mf_named_value *scalars = MF_ALLOCATE(&file->pool, mf_named_value, count);
  char(*names)[MF_CHECKPOINT_NAME_BYTES + 1] = mf_pool_allocate(&file->pool, count, sizeof *names);
  if (file->pool.failed)
    return mf_error_no_memory(error, file->path);
  section in = {.file = file};
  for (int i = 0; i < count; i++) {
    get_bytes(&in, names[i], MF_CHECKPOINT_NAME_BYTES);
    scalars[i].name = names[i];
    get_doubles(&in, &scalars[i].value, 1);
  }
  file->contents.scalars = scalars;
  return end_section(&in, "the scalars", error);
}

// This rank's run of the table, whose offsets count from the first of them.
typedef struct {
  uLong share, stored; // of the table's checksum; and that as the file has it
  bool is_possible;
  int64_t start, bytes; // where all values begin, and the length of the run's
} table_run;

static mf_status get_run(mf_checkpoint *file, table_run *run, mf_error *error) {
  const mf_global count = file->contents.element_count;
  const off_t table = ftello(file->stream), end = table + count * MF_CHECKPOINT_ELEMENT_BYTES;
  run->start = end + MF_CHECKPOINT_CHECKSUM_BYTES;
  if (run->start > file->length)
    return cut_short(file, error);
  file->table = mf_spread_create(&file->pool, file->comm, count, sizeof(table_row));
  if (file->pool.failed)
    return mf_error_no_memory(error, file->path);
  section in = {.file = file};
  bool is_read =
      fseeko(file->stream, table + file->table.first * MF_CHECKPOINT_ELEMENT_BYTES, SEEK_SET) == 0;
  for (int i = 0; i < file->table.count; i++) {
    table_row *row = (table_row *)file->table.entries + i;
    *row = (table_row){{.subdivisions = get_int(&in)}, file->table.first + i, run->bytes};
    for (int side = 0; side < 4; side++) {
      row->element.side_subdivisions[side] = get_int(&in);
      run->is_possible &= row->element.side_subdivisions[side] >= 0;
    }
    row->element.value_count = get_int(&in);
    run->is_possible &= row->element.subdivisions >= 1 && row->element.value_count >= 0;
    if (run->is_possible && run->bytes <= file->length)
      run->bytes += mf_checkpoint_section_bytes(row->element.value_count);
  }
  mf_checksum_add(&run->share, in.checksum,
                  (count - file->table.first - file->table.count) * MF_CHECKPOINT_ELEMENT_BYTES);
  is_read &= fseeko(file->stream, end, SEEK_SET) == 0;
  run->stored = get_integer(&in, MF_CHECKPOINT_CHECKSUM_BYTES);
  return is_read && !ferror(file->stream) ? MF_OK : mf_file_error(error, "read", file->path);
}

// Collective.
static mf_status get_table(mf_checkpoint *file, mf_error *error) {
  const mf_comm *comm = file->comm;
  table_run run = {.is_possible = true};
  MF_TRY(mf_comm_agree(comm, get_run(file, &run, error), error));
  if (mf_comm_any(comm, mf_checksum_join(comm, run.share) != run.stored))
    return damaged(file, "a wrong checksum", "the table of elements", error);
  if (!mf_comm_all(comm, run.is_possible))
    return damaged(file, "an impossible number", "the table of elements", error);
  const double before = comm->sum_before(comm, (double)run.bytes);
  const double length = (double)run.start + mf_comm_reduce_one(comm, MF_SUM, (double)run.bytes);
  if (length > (double)file->length)
    return cut_short(file, error);
  if (length < (double)file->length)
    return refuse(file, "it is damaged (more bytes follow its end)", error);
  for (int i = 0; i < file->table.count; i++)
    ((table_row *)file->table.entries)[i].offset += run.start + (int64_t)before;
  return MF_OK;
}

static mf_status open_file(mf_checkpoint *file, const char *path, uint64_t fingerprint,
                           mf_error *error) {
  file->path = mf_pool_copy_string(&file->pool, path);
  if (!file->path)
    return mf_error_no_memory(error, path);
  struct stat entry;
  if (stat(path, &entry) == 0 && !S_ISREG(entry.st_mode))
    return refuse(file, "it is not a file", error);
  file->stream = fopen(path, "rbe");
  if (!file->stream || fstat(fileno(file->stream), &entry) != 0)
    return refuse(file, strerror(errno), error);
  file->length = entry.st_size;
  MF_TRY(get_header(file, error));
  if (file->contents.fingerprint != fingerprint) {
    mf_error_set(error, MF_BAD_INPUT,
                 "it is from another mesh (one of %" PRId64
                 " macro-elements in %d-D); the scale, the blocks and the periodic pairs must be "
                 "the same too",
                 file->contents.element_count, file->contents.dimension);
    return refuse(file, error->text, error);
  }
  return get_scalars(file, error);
}

mf_status mf_checkpoint_open(const mf_comm *comm, const char *path, uint64_t fingerprint,
                             mf_checkpoint **checkpoint, mf_error *error) {
  *checkpoint = NULL;
  mf_checkpoint *file = mf_pool_create_owner(sizeof *file);
  if (!file)
    return mf_comm_agree(comm, mf_error_no_memory(error, path), error);
  file->comm = comm;
  mf_status status = mf_comm_agree(comm, open_file(file, path, fingerprint, error), error);
  if (status == MF_OK)
    status = mf_comm_agree(comm, get_table(file, error), error);
  if (status == MF_OK)
    *checkpoint = file;
  else
    mf_checkpoint_destroy(file);
  return status;
}

mf_status mf_checkpoint_select(mf_checkpoint *checkpoint, mf_indices wanted, mf_error *error) {
  mf_pool *pool = &checkpoint->selection;
  mf_pool_clear(pool);
  mf_checkpoint_element *elements = MF_ALLOCATE(pool, mf_checkpoint_element, wanted.count);
  checkpoint->contents.elements = elements;
  checkpoint->selected = MF_ALLOCATE(pool, table_row, wanted.count);
  MF_TRY(mf_comm_check_pool(checkpoint->comm, pool, checkpoint->path, error));
  MF_TRY(mf_spread_get(&checkpoint->table, wanted, checkpoint->selected, error));
  int largest = 0;
  for (int i = 0; i < wanted.count; i++) {
    elements[i] = checkpoint->selected[i].element;
    largest = elements[i].value_count > largest ? elements[i].value_count : largest;
  }
  checkpoint->values = MF_ALLOCATE(pool, double, largest);
  return mf_comm_check_pool(checkpoint->comm, pool, checkpoint->path, error);
}

const char *mf_checkpoint_path(const mf_checkpoint *checkpoint) {
  return checkpoint->path;
}

const mf_checkpoint_contents *mf_checkpoint_describe(const mf_checkpoint *checkpoint) {
  return &checkpoint->contents;
}

double mf_checkpoint_scalar(const mf_checkpoint *checkpoint, const char *name, double fallback) {
  for (int i = 0; i < checkpoint->contents.scalar_count; i++)
    if (strcmp(checkpoint->contents.scalars[i].name, name) == 0)
      return checkpoint->contents.scalars[i].value;
  return fallback;
}

static mf_status get_values(const mf_checkpoint *file, const table_row *row, mf_error *error) {
  if (fseeko(file->stream, row->offset, SEEK_SET) != 0)
    return mf_file_error(error, "read", file->path);
  section in = {.file = file, .checksum = mf_checkpoint_seed(row->index)};
  get_doubles(&in, file->values, row->element.value_count);
  return end_section(&in, "the solution", error);
}

mf_status mf_checkpoint_read(const mf_checkpoint *checkpoint, const mf_checkpoint_request *request,
                             mf_error *error) {
  mf_status status = MF_OK;
  for (int i = 0; i < request->count && status == MF_OK; i++) {
    status = get_values(checkpoint, &checkpoint->selected[request->elements[i]], error);
    if (status == MF_OK)
      request->put(request->context, request->elements[i], checkpoint->values);
  }
  return mf_comm_agree(checkpoint->comm, status, error);
}

void mf_checkpoint_destroy(mf_checkpoint *checkpoint) {
  if (!checkpoint)
    return;
  if (checkpoint->stream)
    fclose(checkpoint->stream);
  mf_pool_clear(&checkpoint->selection);
  mf_pool_clear(&checkpoint->pool);
}
