#include "adapters/mpi_io.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "adapters/mpi_comm.h"

// Open MPI 4 copies a path into 256 bytes, and adds to it there.
enum { longest_path = 200 };

// MPI counts in an int.
enum { longest_piece = 1 << 30 };

// What stands before a colon would be taken for the kind of file system.
static bool open_file(const mf_comm *comm, const char *path, int64_t *handle) {
  MPI_File file = MPI_FILE_NULL;
  if (strlen(path) > longest_path || strchr(path, ':') ||
      !mf_comm_all(comm, access(path, W_OK) == 0))
    return false;
  const bool is_open = MPI_File_open(mf_mpi_comm_handle(comm), path, MPI_MODE_WRONLY, MPI_INFO_NULL,
                                     &file) == MPI_SUCCESS;
  if (!mf_comm_all(comm, is_open))
    return false; // closing is collective too, so a file that only some ranks have stays open
  MPI_File_set_errhandler(file, MPI_ERRORS_RETURN);
  *handle = MPI_File_c2f(file);
  return true;
}

// MPI has no word for the cause, but leaves that of the system's call.
static bool explain(bool succeeded) {
  if (!succeeded && errno == 0)
    errno = EIO;
  return succeeded;
}

// Open MPI 4 tells of a failed write by its count alone, and of the cause only when it is tried
// again.
static bool write_at(int64_t handle, int64_t offset, const void *data, size_t bytes) {
  for (size_t done = 0; done < bytes;) {
    const int length = bytes - done < longest_piece ? (int)(bytes - done) : longest_piece;
    int written = 0;
    MPI_Status status;
    errno = 0;
    if (MPI_File_write_at(MPI_File_f2c((MPI_Fint)handle), offset + (MPI_Offset)done,
                          (const char *)data + done, length, MPI_BYTE, &status) == MPI_SUCCESS)
      MPI_Get_count(&status, MPI_BYTE, &written);
    if (written <= 0 || written > length)
      return explain(false);
    done += written;
  }
  return true;
}

// The ranks of one node share its cache, which any of them can put on disk later.
static bool close_file(const mf_comm *comm, int64_t handle) {
  MPI_File file = MPI_File_f2c((MPI_Fint)handle);
  const bool is_on_one_node = mf_mpi_comm_ranks_on_node(comm) == comm->size;
  errno = 0;
  const bool is_synced = is_on_one_node || MPI_File_sync(file) == MPI_SUCCESS;
  return explain(MPI_File_close(&file) == MPI_SUCCESS && is_synced);
}

const mf_file_access *mf_mpi_file_access(void) {
  static const mf_file_access files = {open_file, write_at, close_file};
  return &files;
}
