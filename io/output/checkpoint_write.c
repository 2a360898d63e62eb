#include "io/output/checkpoint.h"

#include "io/output/checkpoint_format.h"
#include "io/output/checksum.h"
#include "io/output/file.h"
#include "io/output/shared_file.h"

typedef struct {
  const mf_checkpoint_options *options;
  const mf_checkpoint_contents *contents;
  mf_element_source source;
  mf_global *starts; // [element]: of its values, in bytes from the first
  int64_t table;     // where that begins
  mf_shared_file file;
  uLong checksum; // of the section so far
  uLong table_share;
} writer;

// What comes before an element's values on their way to the file. Nothing but doubles.
typedef struct {
  double start, subdivisions[5];
} heading;

enum { heading_size = sizeof(heading) / sizeof(double) };

static void put_bytes(writer *out, const void *bytes, size_t count) {
  out->checksum = crc32_z(out->checksum, bytes, count);
  mf_shared_file_put(&out->file, bytes, count);
}

static void put_integer(writer *out, uint64_t value, int width) {
  unsigned char bytes[sizeof value];
  for (int b = 0; b < width; b++)
    bytes[b] = (unsigned char)(value >> 8 * b);
  put_bytes(out, bytes, width);
}

static void put_doubles(writer *out, double *values, size_t count) {
  mf_checkpoint_order_bytes(values, count);
  put_bytes(out, values, count * sizeof *values);
}

static void end_section(writer *out) {
  put_integer(out, out->checksum, MF_CHECKPOINT_CHECKSUM_BYTES);
  out->checksum = 0;
}

static void put_header(writer *out, size_t origin_bytes) {
  const mf_checkpoint_contents *contents = out->contents;
  put_bytes(out, MF_CHECKPOINT_MAGIC, MF_CHECKPOINT_MAGIC_BYTES);
  put_integer(out, MF_CHECKPOINT_VERSION, 4);
  put_integer(out, contents->dimension, 4);
  put_integer(out, contents->degree, 4);
  put_integer(out, contents->scalar_count, 4);
  put_integer(out, contents->element_count, 8);
  put_integer(out, contents->fingerprint, 8);
  put_integer(out, origin_bytes, 8);
  end_section(out);
}

static mf_status put_scalars(writer *out, mf_error *error) {
  for (int i = 0; i < out->contents->scalar_count; i++) {
    mf_named_value scalar = out->contents->scalars[i];
    char name[MF_CHECKPOINT_NAME_BYTES] = {0};
    if (snprintf(name, sizeof name, "%s", scalar.name) >= (int)sizeof name)
      return mf_error_set(error, MF_SYSTEM_ERROR, "cannot write %s: the name '%s' is too long",
                          out->options->path, scalar.name);
    put_bytes(out, name, sizeof name);
    put_doubles(out, &scalar.value, 1);
  }
  end_section(out);
  return MF_OK;
}

// All before the table.
static mf_status put_beginning(writer *out, mf_error *error) {
  const char *deck = out->options->deck;
  char origin[64];
  snprintf(origin, sizeof origin, "# macroflow %s\n", out->options->version);
  put_header(out, strlen(origin) + strlen(deck));
  put_bytes(out, origin, strlen(origin));
  put_bytes(out, deck, strlen(deck));
  end_section(out);
  MF_TRY(put_scalars(out, error));
  out->table = out->file.start + (int64_t)out->file.filled;
  return MF_OK;
}

static int64_t place_in_table(const writer *out, mf_global element) {
  return out->table + element * MF_CHECKPOINT_ELEMENT_BYTES;
}

static int count_values(void *context, int element) {
  return heading_size + ((const writer *)context)->contents->elements[element].value_count;
}

static void get_values(void *context, int e, double *values) {
  const writer *out = context;
  const mf_checkpoint_element *element = &out->contents->elements[e];
  const int *sides = element->side_subdivisions;
  *(heading *)values = (heading){(double)out->starts[e],
                                 {element->subdivisions, sides[0], sides[1], sides[2], sides[3]}};
  out->source.get(out->source.context, e, values + heading_size);
}

static void put_chunk(void *context, const mf_chunk *chunk) {
  writer *out = context;
  const int64_t table_end = place_in_table(out, out->contents->element_count);
  mf_shared_file_seek(&out->file, place_in_table(out, chunk->first));
  for (int i = 0; i < chunk->count; i++) {
    for (int k = 0; k < 5; k++)
      put_integer(out, (int)((const heading *)chunk->values[i])->subdivisions[k], 4);
    put_integer(out, chunk->sizes[i] - heading_size, 4);
  }
  mf_checksum_add(&out->table_share, out->checksum,
                  table_end - place_in_table(out, chunk->first + chunk->count));
  mf_shared_file_seek(&out->file, table_end + MF_CHECKPOINT_CHECKSUM_BYTES +
                                      (int64_t)((const heading *)chunk->values[0])->start);
  for (int i = 0; i < chunk->count; i++) {
    out->checksum = mf_checkpoint_seed(chunk->first + i);
    put_doubles(out, chunk->values[i] + heading_size, chunk->sizes[i] - heading_size);
    end_section(out);
  }
}

// Collective.
static mf_status put_sections(writer *out, mf_error *error) {
  const mf_comm *comm = out->file.comm;
  const mf_gather gather = {out->options->holdings, out->file.is_shared, out,
                            count_values,           get_values,          put_chunk};
  MF_TRY(mf_comm_agree(comm, comm->rank == 0 ? put_beginning(out, error) : MF_OK, error));
  comm->broadcast(comm, 0, &out->table, sizeof out->table);
  MF_TRY(mf_gather_run(&gather, error));
  out->checksum = mf_checksum_join(comm, out->table_share);
  if (comm->rank == 0) {
    mf_shared_file_seek(&out->file, place_in_table(out, out->contents->element_count));
    end_section(out);
  }
  return MF_OK;
}

// Collective.
static mf_status fill_draft(writer *out, mf_draft *draft, mf_pool *scratch, mf_error *error) {
  const mf_holdings holdings = out->options->holdings;
  const mf_comm *comm = holdings.comm;
  const char *path = out->options->path;
  out->starts = MF_ALLOCATE(scratch, mf_global, holdings.given.count);
  MF_TRY(mf_comm_check_pool(comm, scratch, path, error));
  for (int e = 0; e < holdings.given.count; e++)
    out->starts[e] = mf_checkpoint_section_bytes(out->contents->elements[e].value_count);
  mf_global bytes;
  MF_TRY(mf_spread_line_up(holdings, out->starts, &bytes, error));
  MF_TRY(mf_comm_agree(comm, comm->rank == 0 ? mf_draft_begin(draft, path, error) : MF_OK, error));
  const mf_status status =
      mf_shared_file_open(&out->file, comm, draft->temporary, path, bytes, error);
  return mf_shared_file_close(&out->file, status == MF_OK ? put_sections(out, error) : status,
                              error);
}

mf_status mf_checkpoint_write(const mf_checkpoint_options *options, mf_element_source source,
                              mf_error *error) {
  writer out = {options, &options->contents, .source = source};
  mf_draft draft = {0};
  mf_pool scratch = {0};
  const mf_status status = fill_draft(&out, &draft, &scratch, error);
  mf_pool_clear(&scratch);
  return mf_comm_agree(options->holdings.comm, mf_draft_end(&draft, status, error), error);
}
