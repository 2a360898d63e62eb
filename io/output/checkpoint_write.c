#include "io/output/checkpoint.h"

#include "io/output/checkpoint_format.h"
#include "io/output/file.h"
#include "io/output/gather.h"

typedef struct {
  const mf_checkpoint_contents *contents;
  mf_draft draft;
  uLong checksum; // of the section so far
} writer;

static void put_bytes(writer *out, const void *bytes, size_t count) {
  out->checksum = crc32_z(out->checksum, bytes, count);
  fwrite(bytes, 1, count, out->draft.stream);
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

static mf_status end_section(writer *out, mf_error *error) {
  put_integer(out, out->checksum, MF_CHECKPOINT_CHECKSUM_BYTES);
  out->checksum = 0;
  return ferror(out->draft.stream) ? mf_file_error(error, "write", out->draft.path) : MF_OK;
}

static mf_status put_header(writer *out, size_t origin_bytes, mf_error *error) {
  const mf_checkpoint_contents *contents = out->contents;
  put_bytes(out, MF_CHECKPOINT_MAGIC, MF_CHECKPOINT_MAGIC_BYTES);
  put_integer(out, MF_CHECKPOINT_VERSION, 4);
  put_integer(out, contents->dimension, 4);
  put_integer(out, contents->degree, 4);
  put_integer(out, contents->scalar_count, 4);
  put_integer(out, contents->element_count, 8);
  put_integer(out, contents->fingerprint, 8);
  put_integer(out, origin_bytes, 8);
  return end_section(out, error);
}

static mf_status put_scalars(writer *out, mf_error *error) {
  for (int i = 0; i < out->contents->scalar_count; i++) {
    mf_named_value scalar = out->contents->scalars[i];
    char name[MF_CHECKPOINT_NAME_BYTES] = {0};
    if (snprintf(name, sizeof name, "%s", scalar.name) >= (int)sizeof name)
      return mf_error_set(error, MF_SYSTEM_ERROR, "cannot write %s: the name '%s' is too long",
                          out->draft.path, scalar.name);
    put_bytes(out, name, sizeof name);
    put_doubles(out, &scalar.value, 1);
  }
  return end_section(out, error);
}

static mf_status put_table(writer *out, mf_error *error) {
  for (mf_global e = 0; e < out->contents->element_count; e++) {
    const mf_checkpoint_element *element = &out->contents->elements[e];
    put_integer(out, element->subdivisions, 4);
    for (int side = 0; side < 4; side++)
      put_integer(out, element->side_subdivisions[side], 4);
    put_integer(out, element->value_count, 4);
  }
  return end_section(out, error);
}

static mf_status begin_file(writer *out, const mf_checkpoint_options *options, mf_error *error) {
  char heading[64];
  snprintf(heading, sizeof heading, "# macroflow %s\n", options->version);
  MF_TRY(mf_draft_begin(&out->draft, options->path, error));
  MF_TRY(put_header(out, strlen(heading) + strlen(options->deck), error));
  put_bytes(out, heading, strlen(heading));
  put_bytes(out, options->deck, strlen(options->deck));
  MF_TRY(end_section(out, error));
  MF_TRY(put_scalars(out, error));
  return put_table(out, error);
}

static size_t value_count(void *context, mf_global element) {
  const writer *out = context;
  return out->contents->elements[element].value_count;
}

static mf_status put_chunk(void *context, const mf_chunk *chunk, mf_error *error) {
  writer *out = context;
  for (int i = 0; i < chunk->count; i++) {
    out->checksum = mf_checkpoint_seed(chunk->first + i);
    put_doubles(out, chunk->values[i], value_count(out, chunk->first + i));
    MF_TRY(end_section(out, error));
  }
  return MF_OK;
}

mf_status mf_checkpoint_write(const mf_checkpoint_options *options, mf_element_source source,
                              mf_error *error) {
  const mf_comm *comm = options->comm;
  writer out = {.contents = &options->contents};
  const mf_gather gather = {.comm = comm,
                            .element_count = options->contents.element_count,
                            .owners = options->owners,
                            .source = source,
                            .context = &out,
                            .size = value_count,
                            .write = put_chunk};
  mf_status status = comm->rank == 0 ? begin_file(&out, options, error) : MF_OK;
  status = mf_gather_run(&gather, status, error);
  return mf_comm_agree(comm, mf_draft_end(&out.draft, status, error), error);
}
