// Writing to any place in a file that exists: from all ranks through MPI-IO, or from rank 0 alone
// if there is little to write or the others cannot reach it. Private to io/output.
#ifndef MF_OUTPUT_SHARED_FILE_H
#define MF_OUTPUT_SHARED_FILE_H

#include "io/output/gather.h"

typedef struct {
  mf_pool pool;
  const mf_comm *comm;
  const char *name;
  bool is_shared; // else only rank 0 may write
  int64_t handle; // of the ranks together, or a descriptor, or -1
  char *buffer;
  int64_t start; // where the buffer's bytes belong
  size_t filled;
  int fault; // the errno of the first write that failed; later ones do nothing
} mf_shared_file;

// Collective. Only rank 0's `path` counts, and messages have `name` for it. About so many `bytes`
// will be written. The caller closes it, whatever the status.
mf_status mf_shared_file_open(mf_shared_file *file, const mf_comm *comm, const char *path,
                              const char *name, int64_t bytes, mf_error *error);

void mf_shared_file_seek(mf_shared_file *file, int64_t offset);
void mf_shared_file_put(mf_shared_file *file, const void *data, size_t bytes);

// Collective. Returns `status`, or else the first failure of any rank. After a success, an fsync on
// rank 0 puts all of it on disk.
mf_status mf_shared_file_close(mf_shared_file *file, mf_status status, mf_error *error);

#endif
