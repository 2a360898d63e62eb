#include "io/output/gather.h"

#include <string.h>

// What a chunk may hold. It always has room for the largest element.
enum { chunk_values = 1 << 19, chunk_elements = 1 << 14 };

typedef struct {
  size_t capacity;
  double *values;          // of one chunk, rank after rank; only rank 0 has the others' too
  size_t *shares, *starts; // [rank]: how many of the values are its, and where they are on rank 0
  double **places;         // [element of the chunk]
} buffers;

static buffers allocate_buffers(const mf_gather *gather, mf_pool *pool) {
  size_t capacity = chunk_values;
  for (mf_global e = 0; e < gather->element_count; e++) {
    const size_t size = gather->size(gather->context, e);
    capacity = size > capacity ? size : capacity;
  }
  buffers made = {.capacity = capacity};
  made.values = MF_ALLOCATE(pool, double, capacity);
  made.shares = MF_ALLOCATE(pool, size_t, gather->comm->size);
  made.starts = MF_ALLOCATE(pool, size_t, gather->comm->size);
  made.places = MF_ALLOCATE(pool, double *, chunk_elements);
  return made;
}

// Takes the elements from `first` on that fit, and fetches those that this rank owns.
static mf_chunk pack(const mf_gather *gather, mf_global first, const buffers *work) {
  memset(work->shares, 0, gather->comm->size * sizeof *work->shares);
  mf_chunk chunk = {.first = first, .values = work->places};
  size_t total = 0;
  for (mf_global e = first; e < gather->element_count && chunk.count < chunk_elements; e++) {
    const size_t size = gather->size(gather->context, e);
    if (total + size > work->capacity)
      break;
    const int owner = gather->owners[e];
    if (owner == gather->comm->rank)
      gather->source.get(gather->source.context, e, work->values + work->shares[owner]);
    work->shares[owner] += size;
    total += size;
    chunk.count++;
  }
  return chunk;
}

static void send_share(const mf_comm *comm, const buffers *work) {
  if (work->shares[comm->rank] > 0)
    comm->send(comm, 0, work->values, work->shares[comm->rank] * sizeof(double));
  comm->wait(comm);
}

static void receive_shares(const mf_gather *gather, const mf_chunk *chunk, const buffers *work) {
  const mf_comm *comm = gather->comm;
  work->starts[0] = 0;
  for (int rank = 1; rank < comm->size; rank++) {
    work->starts[rank] = work->starts[rank - 1] + work->shares[rank - 1];
    if (work->shares[rank] > 0)
      comm->receive(comm, rank, work->values + work->starts[rank],
                    work->shares[rank] * sizeof(double));
  }
  for (int i = 0; i < chunk->count; i++) {
    size_t *next = &work->starts[gather->owners[chunk->first + i]];
    work->places[i] = work->values + *next;
    *next += gather->size(gather->context, chunk->first + i);
  }
  comm->wait(comm);
}

// The others pack a chunk while rank 0 writes the one before. Agreeing on how that went also keeps
// them from running further ahead and flooding it.
static mf_status pass_chunks(const mf_gather *gather, const buffers *work, mf_error *error) {
  const mf_comm *comm = gather->comm;
  mf_status status = MF_OK;
  for (mf_global first = 0; first < gather->element_count;) {
    const mf_chunk chunk = pack(gather, first, work);
    MF_TRY(mf_comm_agree(comm, status, error));
    if (comm->rank == 0) {
      receive_shares(gather, &chunk, work);
      status = gather->write(gather->context, &chunk, error);
    } else {
      send_share(comm, work);
    }
    first += chunk.count;
  }
  return mf_comm_agree(comm, status, error);
}

mf_status mf_gather_run(const mf_gather *gather, mf_status status, mf_error *error) {
  mf_pool pool = {0};
  const buffers work = allocate_buffers(gather, &pool);
  if (status == MF_OK && pool.failed)
    status = mf_error_no_memory(error, "the output buffers");
  status = mf_comm_agree(gather->comm, status, error);
  if (status == MF_OK)
    status = pass_chunks(gather, &work, error);
  mf_pool_clear(&pool);
  return status;
}
