#include "io/output/arrays.h"

#include <errno.h>
#include <string.h>

mf_status mf_arrays_list(const mf_comm *comm, const char *path, mf_pool *pool,
                         mf_classic_variables *variables, mf_error *error) {
  if (comm->rank == 0)
    *variables = mf_classic_list(path, pool);
  comm->broadcast(comm, 0, &variables->count, sizeof variables->count);
  if (comm->rank != 0)
    variables->items = MF_ALLOCATE(pool, mf_classic_variable, variables->count);
  MF_TRY(mf_comm_check_pool(comm, pool, "the solution's header", error));
  comm->broadcast(comm, 0, variables->items, variables->count * sizeof *variables->items);
  return MF_OK;
}

void mf_arrays_seek(mf_arrays *out, const char *name, mf_global entry) {
  const mf_classic_variable *variable = mf_classic_find(out->variables, name);
  if (!variable) {
    out->file.fault = EIO;
    return;
  }
  out->item_bytes = variable->item_bytes;
  mf_shared_file_seek(&out->file, variable->begin + out->record_offset + entry * out->item_bytes);
}

// The format is big-endian.
static void encode(uint64_t bits, unsigned char bytes[sizeof bits]) {
  for (size_t b = 0; b < sizeof bits; b++)
    bytes[b] = (unsigned char)(bits >> 8 * (sizeof bits - 1 - b));
}

void mf_arrays_put_integer(mf_arrays *out, int64_t value) {
  unsigned char bytes[sizeof value];
  encode(value, bytes);
  mf_shared_file_put(&out->file, bytes + sizeof bytes - out->item_bytes, out->item_bytes);
}

void mf_arrays_put_doubles(mf_arrays *out, const double *values, int count) {
  enum { batch = 64 };
  uint64_t words[batch];
  for (int done = 0; done < count; done += batch) {
    const int length = count - done < batch ? count - done : batch;
    memcpy(words, values + done, length * sizeof *words);
    for (int i = 0; i < length; i++)
      encode(words[i], (unsigned char *)&words[i]);
    mf_shared_file_put(&out->file, words, length * sizeof *words);
  }
}
