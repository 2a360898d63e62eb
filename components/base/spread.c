#include "components/base/spread.h"

#include <string.h>

#include "components/base/mail.h"

typedef struct {
  const mf_spread *spread;
  mf_indices indices;
  const char *values;
  mf_inbox questions;
} errand;

typedef struct {
  mf_global index;
  int rank, place; // of the one who asks, and among that one's questions
} question;

mf_spread mf_spread_create(mf_pool *pool, const mf_comm *comm, mf_global length, size_t size) {
  const mf_global span = length / comm->size + 1;
  const mf_global first = span * comm->rank < length ? span * comm->rank : length;
  const int count = (int)(first + span < length ? span : length - first);
  return (mf_spread){comm, span, first, count, size, mf_pool_allocate(pool, count, size)};
}

static char *entry_at(const mf_spread *spread, mf_global index) {
  return (char *)spread->entries + (index - spread->first) * spread->size;
}

// A letter of a number and a value.
static void add_value(mf_outbox *outbox, int rank, mf_global number, const char *value,
                      size_t size) {
  mf_global *letter = mf_outbox_add(outbox, rank, sizeof *letter + size);
  if (letter) {
    *letter = number;
    memcpy(letter + 1, value, size);
  }
}

static void write_entries(void *context, mf_outbox *outbox) {
  const errand *job = context;
  const size_t size = job->spread->size;
  for (int i = 0; i < job->indices.count; i++)
    add_value(outbox, (int)(job->indices.at[i] / job->spread->span), job->indices.at[i],
              job->values + i * size, size);
}

static mf_status put(const mf_spread *spread, mf_indices given, const void *values,
                     mf_error *error) {
  mf_pool pool = {.failed = !spread->entries};
  bool *is_taken = MF_ALLOCATE(&pool, bool, spread->count);
  errand job = {spread, given, .values = values};
  mf_inbox inbox;
  const mf_status status =
      mf_mail_exchange(spread->comm, write_entries, &job, &pool, &inbox, error);
  for (const mf_global *index; (index = mf_inbox_take(&inbox, sizeof *index + spread->size));) {
    if (!is_taken[*index - spread->first])
      memcpy(entry_at(spread, *index), index + 1, spread->size);
    is_taken[*index - spread->first] = true;
  }
  mf_pool_clear(&pool);
  return status;
}

static void write_questions(void *context, mf_outbox *outbox) {
  const errand *job = context;
  for (int i = 0; i < job->indices.count; i++) {
    question *letter =
        mf_outbox_add(outbox, (int)(job->indices.at[i] / job->spread->span), sizeof *letter);
    if (letter)
      *letter = (question){job->indices.at[i], job->spread->comm->rank, i};
  }
}

static void write_answers(void *context, mf_outbox *outbox) {
  const errand *job = context;
  mf_inbox unread = job->questions;
  for (const question *asked; (asked = mf_inbox_take(&unread, sizeof *asked));)
    add_value(outbox, asked->rank, asked->place, entry_at(job->spread, asked->index),
              job->spread->size);
}

mf_status mf_spread_get(const mf_spread *spread, mf_indices wanted, void *values, mf_error *error) {
  mf_pool pool = {.failed = !spread->entries};
  errand job = {spread, .indices = wanted};
  mf_inbox answers = {0};
  mf_status status =
      mf_mail_exchange(spread->comm, write_questions, &job, &pool, &job.questions, error);
  if (status == MF_OK)
    status = mf_mail_exchange(spread->comm, write_answers, &job, &pool, &answers, error);
  for (const mf_global *place; (place = mf_inbox_take(&answers, sizeof *place + spread->size));)
    memcpy((char *)values + *place * spread->size, place + 1, spread->size);
  mf_pool_clear(&pool);
  return status;
}

mf_status mf_spread_pass(mf_holdings holdings, const void *values, size_t size, mf_indices wanted,
                         void *found, mf_error *error) {
  mf_pool pool = {0};
  const mf_spread spread = mf_spread_create(&pool, holdings.comm, holdings.length, size);
  mf_status status = put(&spread, holdings.given, values, error);
  if (status == MF_OK)
    status = mf_spread_get(&spread, wanted, found, error);
  mf_pool_clear(&pool);
  return status;
}

// Replaces each entry by the sum of those before it, and returns the sum of all.
static mf_global accumulate(const mf_spread *spread) {
  mf_global *entries = spread->entries, own = 0;
  for (int i = 0; i < spread->count; i++)
    own += entries[i];
  mf_global next = (mf_global)spread->comm->sum_before(spread->comm, (double)own);
  for (int i = 0; i < spread->count; i++) {
    next += entries[i];
    entries[i] = next - entries[i];
  }
  return (mf_global)mf_comm_reduce_one(spread->comm, MF_SUM, (double)own);
}

mf_status mf_spread_line_up(mf_holdings holdings, mf_global *lengths, mf_global *total,
                            mf_error *error) {
  mf_pool pool = {0};
  const mf_spread spread = mf_spread_create(&pool, holdings.comm, holdings.length, sizeof *lengths);
  mf_status status = put(&spread, holdings.given, lengths, error);
  if (status == MF_OK) {
    *total = accumulate(&spread);
    status = mf_spread_get(&spread, holdings.given, lengths, error);
  }
  mf_pool_clear(&pool);
  return status;
}
