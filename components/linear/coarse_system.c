#include "components/linear/coarse_system.h"

#include <string.h>

#include "components/base/mail.h"

static const char subject[] = "the coarse level";

// Numbers only the functions on this rank's faces. Returns the numbers that they had.
static const mf_global *keep_own(mf_pool *pool, const mf_mesh *mesh, mf_coarse_space *space) {
  const size_t count = mesh->face_count * space->per_face;
  mf_global *ids = MF_ALLOCATE(pool, mf_global, count);
  if (!ids)
    return NULL;
  for (size_t i = 0; i < count; i++)
    ids[i] = space->functions[i / space->per_face][i % space->per_face];
  space->count = (int)mf_indices_sort(ids, count);
  for (size_t i = 0; i < count; i++) {
    int *function = &space->functions[i / space->per_face][i % space->per_face];
    *function = mf_indices_find((mf_indices){space->count, ids}, *function);
  }
  return ids;
}

// Each two functions on one element, as the first times their count plus the second. Without
// `pairs` it only counts them.
static size_t list_pairs(const mf_mesh *mesh, const mf_coarse_space *space, mf_global *pairs) {
  size_t count = 0;
  for (mf_global e = 0; e < mesh->element_count; e++) {
    mf_function_set set = {0};
    for (int s = 0; s <= mesh->dimension; s++)
      for (int i = 0; i < space->per_face; i++)
        mf_function_set_include(&set, space->functions[mesh->elements[e].faces[s]][i]);
    for (int i = 0; i < set.count * set.count; i++, count++)
      if (pairs)
        pairs[count] = (mf_global)set.at[i / set.count] * space->count + set.at[i % set.count];
  }
  return count;
}

typedef struct {
  size_t count;
  mf_global *at;
} pair_list;

static void write_pairs(void *context, mf_outbox *outbox) {
  const pair_list *pairs = context;
  void *letter = mf_outbox_add(outbox, 0, pairs->count * sizeof *pairs->at);
  if (letter)
    memcpy(letter, pairs->at, pairs->count * sizeof *pairs->at);
}

// Collective. Replaces this rank's pairs by those of all ranks.
static mf_status unite_pairs(const mf_comm *comm, pair_list *pairs, mf_pool *scratch,
                             mf_error *error) {
  mf_inbox inbox;
  MF_TRY(mf_mail_exchange(comm, write_pairs, pairs, scratch, &inbox, error));
  pairs->at = (mf_global *)inbox.next;
  pairs->count = mf_indices_sort(pairs->at, mf_inbox_count(&inbox, sizeof *pairs->at));
  comm->broadcast(comm, 0, &pairs->count, sizeof pairs->count);
  if (comm->rank != 0)
    pairs->at = MF_ALLOCATE(scratch, mf_global, pairs->count);
  MF_TRY(mf_comm_check_pool(comm, scratch, subject, error));
  comm->broadcast(comm, 0, pairs->at, pairs->count * sizeof *pairs->at);
  return MF_OK;
}

static mf_status find_pattern(mf_coarse_system *system, mf_pool *pool, const mf_coarse_space *space,
                              mf_pool *scratch, mf_error *error) {
  const mf_comm *comm = system->space->comm;
  const int variables = system->space->variables;
  const mf_mesh *mesh = system->space->layout.mesh;
  pair_list pairs = {.at = MF_ALLOCATE(scratch, mf_global, list_pairs(mesh, space, NULL))};
  MF_TRY(mf_comm_check_pool(comm, scratch, subject, error));
  pairs.count = mf_indices_sort(pairs.at, list_pairs(mesh, space, pairs.at));
  if (comm->size > 1 && !system->solvers->coarse_lu)
    MF_TRY(unite_pairs(comm, &pairs, scratch, error));
  mf_global *starts = MF_ALLOCATE(pool, mf_global, space->count + 1);
  mf_global *columns = MF_ALLOCATE(pool, mf_global, pairs.count);
  system->values = MF_ALLOCATE(pool, double, pairs.count *variables *variables);
  MF_TRY(mf_comm_check_pool(comm, pool, subject, error));
  for (size_t i = 0; i < pairs.count; i++) {
    starts[pairs.at[i] / space->count + 1] = (mf_global)i + 1;
    columns[i] = pairs.at[i] % space->count;
  }
  system->sparse =
      (mf_sparse_matrix){space->count, system->sparse.row_ids, starts, columns, system->values};
  return MF_OK;
}

static void plan_fronts(mf_coarse_system *system, mf_pool *pool, mf_pool *scratch) {
  int *order = MF_ALLOCATE(scratch, int, system->sparse.rows);
  if (order && system->solvers->local_lu->order(&system->sparse, order))
    system->frontal = mf_frontal_create(pool, &system->sparse, system->space->variables, order);
  else
    pool->failed = true;
}

mf_status mf_coarse_system_prepare(mf_coarse_system *system, mf_pool *pool,
                                   mf_coarse_space *functions, mf_precision precision,
                                   mf_error *error) {
  const mf_space *space = system->space;
  if (system->solvers->coarse_lu)
    system->sparse.row_ids = keep_own(pool, space->layout.mesh, functions);
  system->b = MF_ALLOCATE(pool, double, space->variables * functions->count);
  system->x = MF_ALLOCATE(pool, double, space->variables * functions->count);
  mf_pool scratch = {0};
  const mf_status status = find_pattern(system, pool, functions, &scratch, error);
  if (status == MF_OK && precision == MF_SINGLE && !system->solvers->coarse_lu)
    plan_fronts(system, pool, &scratch);
  mf_pool_clear(&scratch);
  return status == MF_OK ? mf_comm_check_pool(space->comm, pool, subject, error) : status;
}

void mf_coarse_system_release(mf_coarse_system *system) {
  const mf_solvers *solvers = system->solvers;
  (solvers->coarse_lu ? solvers->coarse_lu->destroy : solvers->local_lu->destroy)(system->factors);
}

double *mf_coarse_system_block(const mf_coarse_system *system, int row, int column) {
  const int variables = system->space->variables;
  mf_global at = system->sparse.starts[row];
  while (system->sparse.columns[at] != column)
    at++;
  return system->values + at * variables * variables;
}

// The libraries take single entries in place of blocks. The caller checks the pool.
static mf_sparse_matrix unblock(mf_pool *pool, const mf_sparse_matrix *blocks, int size) {
  const int rows = size * blocks->rows;
  const size_t entries = blocks->starts[blocks->rows] * size * size;
  const mf_global *ids = blocks->row_ids;
  mf_global *row_ids = MF_ALLOCATE(pool, mf_global, rows),
            *starts = MF_ALLOCATE(pool, mf_global, rows + 1);
  mf_global *columns = MF_ALLOCATE(pool, mf_global, entries), next = 0;
  double *values = MF_ALLOCATE(pool, double, entries);
  for (int row = 0; !pool->failed && row < rows; starts[++row] = next) {
    row_ids[row] = ids ? ids[row / size] * size + row % size : row;
    for (mf_global at = blocks->starts[row / size]; at < blocks->starts[row / size + 1]; at++)
      for (int v = 0; v < size; v++, next++) {
        columns[next] = (ids ? ids[blocks->columns[at]] : blocks->columns[at]) * size + v;
        values[next] = blocks->values[(at * size + row % size) * size + v];
      }
  }
  return (mf_sparse_matrix){rows, row_ids, starts, columns, values};
}

// The ranks that it involves are those of `comm`.
static mf_status factor_with_pivoting(mf_coarse_system *system, const mf_comm *comm,
                                      mf_error *error) {
  const mf_solvers *solvers = system->solvers;
  mf_pool scratch = {0};
  const mf_sparse_matrix matrix = unblock(&scratch, &system->sparse, system->space->variables);
  mf_status status = mf_comm_check_pool(comm, &scratch, subject, error);
  if (status == MF_OK)
    status = solvers->coarse_lu ? solvers->coarse_lu->factor(comm, &matrix, &system->factors, error)
                                : solvers->local_lu->factor(&matrix, &system->factors, error);
  mf_pool_clear(&scratch);
  return status == MF_RETRY ? mf_error_set(error, status, "the coarse level is singular") : status;
}

mf_status mf_coarse_system_factor(mf_coarse_system *system, mf_error *error) {
  const mf_comm *comm = system->space->comm;
  if (system->solvers->coarse_lu)
    return factor_with_pivoting(system, comm, error);
  comm->reduce(comm, MF_SUM, system->values, mf_coarse_system_entries(system));
  if (system->frontal && !mf_frontal_factor(system->frontal))
    system->frontal = NULL;
  return mf_comm_agree(
      comm, system->frontal ? MF_OK : factor_with_pivoting(system, mf_comm_serial(), error), error);
}

void mf_coarse_system_solve(const mf_coarse_system *system) {
  const mf_solvers *solvers = system->solvers;
  if (solvers->coarse_lu) {
    solvers->coarse_lu->solve(system->factors, system->b, system->x);
    return;
  }
  system->space->comm->reduce(system->space->comm, MF_SUM, system->b,
                              mf_coarse_system_unknowns(system));
  if (system->frontal)
    mf_frontal_solve(system->frontal, system->b, system->x);
  else
    solvers->local_lu->solve(system->factors, system->b, system->x);
}
