#include "adapters/mpi_comm.h"

#include <stdlib.h>

#include "adapters/mpi_io.h"

// MPI counts in an int, so longer data goes in pieces.
enum { longest_piece = 1 << 30 };

// Apart from the tags that Trilinos uses on the same communicator.
enum { transfer_tag = 19782 };

typedef struct {
  mf_comm interface;
  MPI_Comm handle;
  int pending, capacity;
  MPI_Request *requests; // [capacity]
} mpi_comm;

static int piece_length(size_t total, size_t done) {
  return total - done < longest_piece ? (int)(total - done) : longest_piece;
}

static void reduce(const mf_comm *comm, mf_reduction reduction, double *values, size_t count) {
  const MPI_Op operations[] = {[MF_SUM] = MPI_SUM, [MF_MIN] = MPI_MIN, [MF_MAX] = MPI_MAX};
  for (size_t done = 0; done < count; done += longest_piece)
    MPI_Allreduce(MPI_IN_PLACE, values + done, piece_length(count, done), MPI_DOUBLE,
                  operations[reduction], mf_mpi_comm_handle(comm));
}

static void broadcast(const mf_comm *comm, int root, void *data, size_t bytes) {
  for (size_t done = 0; done < bytes; done += longest_piece)
    MPI_Bcast((char *)data + done, piece_length(bytes, done), MPI_BYTE, root,
              mf_mpi_comm_handle(comm));
}

static double sum_before(const mf_comm *comm, double value) {
  double sum = 0;
  MPI_Exscan(&value, &sum, 1, MPI_DOUBLE, MPI_SUM, mf_mpi_comm_handle(comm));
  return comm->rank == 0 ? 0 : sum;
}

static void all_to_all(const mf_comm *comm, const size_t *sent, size_t *received) {
  MPI_Alltoall(sent, sizeof *sent, MPI_BYTE, received, sizeof *sent, MPI_BYTE,
               mf_mpi_comm_handle(comm));
}

// A transfer has no status to return, so running out of memory here is an error like MPI's own.
static MPI_Request *next_request(mpi_comm *self) {
  if (self->pending == self->capacity) {
    self->capacity = 2 * self->capacity + 64;
    MPI_Request *grown = realloc(self->requests, self->capacity * sizeof(MPI_Request));
    if (grown)
      self->requests = grown;
    else
      MPI_Abort(self->handle, EXIT_FAILURE);
  }
  return &self->requests[self->pending++];
}

static void start_send(const mf_comm *comm, int rank, const void *data, size_t bytes) {
  mpi_comm *self = comm->context;
  for (size_t done = 0; done < bytes; done += longest_piece)
    MPI_Isend((const char *)data + done, piece_length(bytes, done), MPI_BYTE, rank, transfer_tag,
              self->handle, next_request(self));
}

static void start_receive(const mf_comm *comm, int rank, void *data, size_t bytes) {
  mpi_comm *self = comm->context;
  for (size_t done = 0; done < bytes; done += longest_piece)
    MPI_Irecv((char *)data + done, piece_length(bytes, done), MPI_BYTE, rank, transfer_tag,
              self->handle, next_request(self));
}

static void wait_for_all(const mf_comm *comm) {
  mpi_comm *self = comm->context;
  MPI_Waitall(self->pending, self->requests, MPI_STATUSES_IGNORE);
  self->pending = 0;
}

mf_status mf_mpi_comm_create(MPI_Comm parent, mf_comm **comm, mf_error *error) {
  *comm = NULL;
  mpi_comm *self = calloc(1, sizeof *self);
  int any_failed = !self;
  MPI_Allreduce(MPI_IN_PLACE, &any_failed, 1, MPI_INT, MPI_LOR, parent);
  if (!self || any_failed) {
    free(self);
    return mf_error_no_memory(error, "a communicator");
  }
  self->interface = (mf_comm){.context = self,
                              .reduce = reduce,
                              .broadcast = broadcast,
                              .sum_before = sum_before,
                              .all_to_all = all_to_all,
                              .send = start_send,
                              .receive = start_receive,
                              .wait = wait_for_all,
                              .files = mf_mpi_file_access()};
  MPI_Comm_dup(parent, &self->handle);
  MPI_Comm_set_errhandler(self->handle, MPI_ERRORS_ARE_FATAL);
  MPI_Comm_rank(self->handle, &self->interface.rank);
  MPI_Comm_size(self->handle, &self->interface.size);
  *comm = &self->interface;
  return MF_OK;
}

void mf_mpi_comm_destroy(mf_comm *comm) {
  if (!comm)
    return;
  mpi_comm *self = comm->context;
  MPI_Comm_free(&self->handle);
  free(self->requests);
  free(self);
}

MPI_Comm mf_mpi_comm_handle(const mf_comm *comm) {
  const mpi_comm *self = comm->context;
  return self ? self->handle : MPI_COMM_SELF;
}

int mf_mpi_comm_ranks_on_node(const mf_comm *comm) {
  int count = 1;
  if (comm->size > 1) {
    MPI_Comm node;
    MPI_Comm_split_type(mf_mpi_comm_handle(comm), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &count);
    MPI_Comm_free(&node);
  }
  return count;
}
