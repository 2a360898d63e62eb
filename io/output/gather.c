#include "io/output/gather.h"

#include <math.h>

#include "components/base/mail.h"

// The values follow it.
typedef struct {
  mf_global index;
  int size;
} heading;

// In a round, each of a few ranks gets one chunk. They are far apart, and so on different nodes.
typedef struct {
  const mf_gather *gather;
  int span, writers; // the elements of a chunk, and the chunks of a round
  mf_global first;   // of this round
  int next;          // the first of this rank's that no earlier round has taken
} round_plan;

static mf_global end_of(const round_plan *plan) {
  return plan->first + (mf_global)plan->writers * plan->span;
}

static void write_letters(void *context, mf_outbox *outbox) {
  const round_plan *plan = context;
  const mf_gather *gather = plan->gather;
  const mf_indices given = gather->holdings.given;
  for (int i = plan->next; i < given.count && given.at[i] < end_of(plan); i++) {
    const mf_global chunk = (given.at[i] - plan->first) / plan->span;
    const int rank = (int)(chunk * gather->holdings.comm->size / plan->writers);
    const int size = gather->size(gather->context, i);
    heading *letter = mf_outbox_add(outbox, rank, sizeof *letter + size * sizeof(double));
    if (letter) {
      *letter = (heading){given.at[i], size};
      gather->get(gather->context, i, (double *)(letter + 1));
    }
  }
}

static mf_status pass_round(round_plan *plan, mf_error *error) {
  const mf_gather *gather = plan->gather;
  mf_pool pool = {0};
  mf_chunk chunk = {.values = MF_ALLOCATE(&pool, double *, plan->span),
                    .sizes = MF_ALLOCATE(&pool, int, plan->span)};
  mf_inbox inbox;
  const mf_status status =
      mf_mail_exchange(gather->holdings.comm, write_letters, plan, &pool, &inbox, error);
  for (heading *letter; (letter = mf_inbox_take(&inbox, sizeof *letter)); chunk.count++) {
    const int place = (int)(letter->index % plan->span);
    chunk.first = letter->index - place;
    chunk.values[place] = (double *)(letter + 1);
    chunk.sizes[place] = letter->size;
    mf_inbox_take(&inbox, letter->size * sizeof(double));
  }
  if (chunk.count > 0)
    gather->write(gather->context, &chunk);
  mf_pool_clear(&pool);
  return status;
}

mf_status mf_gather_run(const mf_gather *gather, mf_error *error) {
  const mf_comm *comm = gather->holdings.comm;
  const mf_indices given = gather->holdings.given;
  const double length = (double)gather->holdings.length;
  double most = 0;
  for (int i = 0; i < given.count; i++)
    most = fmax(most, gather->size(gather->context, i));
  const double bytes = sizeof(heading) + sizeof(double) * mf_comm_reduce_one(comm, MF_MAX, most);
  round_plan plan = {gather, .span = (int)fmax(1, fmin(length, MF_CHUNK_BYTES / bytes))};
  plan.writers = gather->is_shared ? (int)fmin(comm->size, ceil(length / plan.span)) : 1;
  for (; plan.first < gather->holdings.length; plan.first = end_of(&plan)) {
    while (plan.next < given.count && given.at[plan.next] < plan.first)
      plan.next++;
    MF_TRY(pass_round(&plan, error));
  }
  return MF_OK;
}
