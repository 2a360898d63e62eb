#include "io/output/shared_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "io/output/file.h"

enum { buffer_bytes = 1 << 18 };

mf_status mf_shared_file_open(mf_shared_file *file, const mf_comm *comm, const char *path,
                              const char *name, int64_t bytes, mf_error *error) {
  *file = (mf_shared_file){.comm = comm, .name = name, .handle = -1};
  file->buffer = MF_ALLOCATE(&file->pool, char, buffer_bytes);
  MF_TRY(mf_comm_check_pool(comm, &file->pool, name, error));
  if (comm->size > 1 && comm->files && bytes > MF_CHUNK_BYTES) {
    char first_path[PATH_MAX] = "";
    snprintf(first_path, sizeof first_path, "%s", path);
    comm->broadcast(comm, 0, first_path, sizeof first_path);
    file->is_shared = comm->files->open(comm, first_path, &file->handle);
  }
  mf_status status = MF_OK;
  if (!file->is_shared && comm->rank == 0) {
    file->handle = open(path, O_WRONLY | O_CLOEXEC);
    status = file->handle < 0 ? mf_file_error(error, "write", name) : MF_OK;
  }
  return mf_comm_agree(comm, status, error);
}

static bool write_alone(int64_t descriptor, int64_t offset, const void *data, size_t bytes) {
  for (size_t done = 0; done < bytes;) {
    const ssize_t count =
        pwrite((int)descriptor, (const char *)data + done, bytes - done, (off_t)(offset + done));
    if (count < 0 && errno != EINTR)
      return false;
    done += count > 0 ? count : 0;
  }
  return true;
}

static void flush(mf_shared_file *file) {
  __typeof__(write_alone) *const write_at =
      file->is_shared ? file->comm->files->write : write_alone;
  if (!file->fault && !write_at(file->handle, file->start, file->buffer, file->filled))
    file->fault = errno;
  file->start += (int64_t)file->filled;
  file->filled = 0;
}

void mf_shared_file_seek(mf_shared_file *file, int64_t offset) {
  if (offset == file->start + (int64_t)file->filled)
    return;
  flush(file);
  file->start = offset;
}

void mf_shared_file_put(mf_shared_file *file, const void *data, size_t bytes) {
  for (const char *next = data; bytes > 0;) {
    const size_t room = buffer_bytes - file->filled, taken = bytes < room ? bytes : room;
    memcpy(file->buffer + file->filled, next, taken);
    file->filled += taken;
    next += taken;
    bytes -= taken;
    if (file->filled == buffer_bytes)
      flush(file);
  }
}

mf_status mf_shared_file_close(mf_shared_file *file, mf_status status, mf_error *error) {
  flush(file);
  const bool is_closed = file->is_shared ? file->comm->files->close(file->comm, file->handle)
                                         : file->handle < 0 || close((int)file->handle) == 0;
  errno = file->fault ? file->fault : errno;
  if (status == MF_OK && (file->fault || !is_closed))
    status = mf_file_error(error, "write", file->name);
  mf_pool_clear(&file->pool);
  return mf_comm_agree(file->comm, status, error);
}
