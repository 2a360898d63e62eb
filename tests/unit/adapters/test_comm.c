#include "adapters/mpi_comm.h"
#include "tests/unit/adapters/harness.h"

static void reductions_and_broadcasts_reach_every_rank(void **state) {
  const mf_comm *comm = *state;
  double sums[] = {1, comm->rank};
  comm->reduce(comm, MF_SUM, sums, 2);
  assert_true(sums[0] == comm->size && 2 * sums[1] == comm->size * (comm->size - 1));
  assert_true(mf_comm_reduce_one(comm, MF_MIN, comm->rank + 5) == 5);
  assert_true(mf_comm_reduce_one(comm, MF_MAX, comm->rank) == comm->size - 1);
  int root = comm->rank;
  comm->broadcast(comm, comm->size - 1, &root, sizeof root);
  assert_int_equal(root, comm->size - 1);
}

static void messages_around_a_ring_arrive_in_order(void **state) {
  const mf_comm *comm = *state;
  enum { count = 300 };
  const int next = (comm->rank + 1) % comm->size, last = (comm->rank + comm->size - 1) % comm->size;
  int sent[count], received[count];
  comm->send(comm, next, NULL, 0);
  comm->receive(comm, last, NULL, 0);
  for (int i = 0; i < count; i++) {
    sent[i] = count * comm->rank + i;
    comm->send(comm, next, &sent[i], sizeof *sent);
    comm->receive(comm, last, &received[i], sizeof *received);
  }
  comm->wait(comm);
  comm->wait(comm);
  for (int i = 0; i < count; i++)
    assert_int_equal(received[i], count * last + i);
}

static void one_ranks_fault_is_everyones(void **state) {
  const mf_comm *comm = *state;
  mf_error error = {""};
  const mf_status own =
      comm->rank == comm->size - 1 ? mf_error_set(&error, MF_FAILED, "the last") : MF_OK;
  assert_int_equal(mf_comm_agree(comm, own, &error), MF_FAILED);
  assert_string_equal(error.text, "the last");
}

static void the_handle_is_a_duplicate(void **state) {
  int relation;
  MPI_Comm_compare(mf_mpi_comm_handle(*state), MPI_COMM_WORLD, &relation);
  assert_int_equal(relation, MPI_CONGRUENT);
  assert_true(mf_mpi_comm_handle(mf_comm_serial()) == MPI_COMM_SELF);
}

int run_comm_tests(CMFixtureFunction setup) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(reductions_and_broadcasts_reach_every_rank),
      cmocka_unit_test(messages_around_a_ring_arrive_in_order),
      cmocka_unit_test(one_ranks_fault_is_everyones),
      cmocka_unit_test(the_handle_is_a_duplicate),
  };
  return cmocka_run_group_tests(tests, setup, NULL);
}
