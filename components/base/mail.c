#include "components/base/mail.h"

#include <string.h>

static const char subject[] = "messages between the ranks";

struct mf_outbox {
  char *letters;
  size_t *places; // [rank]: where its next letter goes; while counting, the bytes so far
};

static size_t padded(size_t bytes) {
  return (bytes + sizeof(double) - 1) / sizeof(double) * sizeof(double);
}

void *mf_outbox_add(mf_outbox *outbox, int rank, size_t bytes) {
  const size_t place = outbox->places[rank];
  outbox->places[rank] += padded(bytes);
  return outbox->letters ? outbox->letters + place : NULL;
}

static void deliver(const mf_comm *comm, const size_t *sent, const char *from,
                    const size_t *received, char *to) {
  for (int rank = 0; rank < comm->size; from += sent[rank], to += received[rank], rank++) {
    if (rank == comm->rank) {
      memcpy(to, from, sent[rank]);
      continue;
    }
    if (received[rank] > 0)
      comm->receive(comm, rank, to, received[rank]);
    if (sent[rank] > 0)
      comm->send(comm, rank, from, sent[rank]);
  }
  comm->wait(comm);
}

static mf_status exchange(const mf_comm *comm, mf_mail_writer *writer, void *context, mf_pool *pool,
                          mf_pool *scratch, mf_inbox *inbox, mf_error *error) {
  size_t *sent = MF_ALLOCATE(scratch, size_t, comm->size), all_sent = 0;
  size_t *received = MF_ALLOCATE(scratch, size_t, comm->size), all_received = 0;
  size_t *places = MF_ALLOCATE(scratch, size_t, comm->size);
  scratch->failed |= pool->failed;
  MF_TRY(mf_comm_check_pool(comm, scratch, subject, error));
  writer(context, &(mf_outbox){.places = sent});
  comm->all_to_all(comm, sent, received);
  for (int rank = 0; rank < comm->size; rank++) {
    places[rank] = all_sent;
    all_sent += sent[rank];
    all_received += received[rank];
  }
  mf_outbox outbox = {mf_pool_allocate(scratch, all_sent, 1), places};
  inbox->next = mf_pool_allocate(pool, all_received, 1);
  scratch->failed |= pool->failed;
  MF_TRY(mf_comm_check_pool(comm, scratch, subject, error));
  inbox->end = inbox->next + all_received;
  writer(context, &outbox);
  deliver(comm, sent, outbox.letters, received, inbox->next);
  return MF_OK;
}

mf_status mf_mail_exchange(const mf_comm *comm, mf_mail_writer *writer, void *context,
                           mf_pool *pool, mf_inbox *inbox, mf_error *error) {
  mf_pool scratch = {0};
  const mf_status status = exchange(comm, writer, context, pool, &scratch, inbox, error);
  mf_pool_clear(&scratch);
  if (status != MF_OK)
    *inbox = (mf_inbox){0};
  return status;
}

void *mf_inbox_take(mf_inbox *inbox, size_t bytes) {
  char *letter = inbox->next;
  if (letter == inbox->end)
    return NULL;
  inbox->next += padded(bytes);
  return letter;
}

size_t mf_inbox_count(const mf_inbox *inbox, size_t bytes) {
  return (size_t)(inbox->end - inbox->next) / padded(bytes);
}
