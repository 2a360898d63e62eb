// Letters from any rank to any other, where the receivers do not know what to expect.
#ifndef MF_BASE_MAIL_H
#define MF_BASE_MAIL_H

#include "components/base/comm.h"

typedef struct mf_outbox mf_outbox;

// Room for one letter, zeroed and aligned as a double. Null while the letters are only counted.
void *mf_outbox_add(mf_outbox *outbox, int rank, size_t bytes);

// Adds all of this rank's letters. It is run twice: to count them, and to fill them.
typedef void mf_mail_writer(void *context, mf_outbox *outbox);

// The letters lie in the order of their senders, and then in that of their writing.
typedef struct {
  char *next, *end;
} mf_inbox;

// Collective. The letters that come live in the pool. If that has failed on any rank, the writer is
// not run, and all ranks are out of memory.
mf_status mf_mail_exchange(const mf_comm *comm, mf_mail_writer *writer, void *context,
                           mf_pool *pool, mf_inbox *inbox, mf_error *error);

// The next so many bytes, which are a letter or a part of one; null after the last.
void *mf_inbox_take(mf_inbox *inbox, size_t bytes);

// How many letters are left, if all have this size.
size_t mf_inbox_count(const mf_inbox *inbox, size_t bytes);

#endif
