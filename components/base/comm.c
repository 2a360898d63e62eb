#include "components/base/comm.h"

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is mf_comm's
static void reduce_alone(const mf_comm *comm, mf_reduction reduction, double *values,
                         size_t count) {
  (void)comm, (void)reduction, (void)values, (void)count;
}

static void broadcast_alone(const mf_comm *comm, int root, void *data, size_t bytes) {
  (void)comm, (void)root, (void)data, (void)bytes;
}

static double sum_before_alone(const mf_comm *comm, double value) {
  (void)comm, (void)value;
  return 0;
}

static void all_to_all_alone(const mf_comm *comm, const size_t *sent, size_t *received) {
  (void)comm;
  *received = *sent;
}

static void wait_alone(const mf_comm *comm) {
  (void)comm;
}

const mf_comm *mf_comm_serial(void) {
  static const mf_comm serial = {.size = 1,
                                 .reduce = reduce_alone,
                                 .broadcast = broadcast_alone,
                                 .sum_before = sum_before_alone,
                                 .all_to_all = all_to_all_alone,
                                 .wait = wait_alone};
  return &serial;
}

double mf_comm_reduce_one(const mf_comm *comm, mf_reduction reduction, double value) {
  comm->reduce(comm, reduction, &value, 1);
  return value;
}

mf_status mf_comm_agree(const mf_comm *comm, mf_status status, mf_error *error) {
  // One reduction finds both the worst status and the lowest rank that has it.
  const int last = comm->size - 1;
  const long worst =
      (long)mf_comm_reduce_one(comm, MF_MAX, (double)status * comm->size + (last - comm->rank));
  status = (mf_status)(worst / comm->size);
  if (status != MF_OK)
    comm->broadcast(comm, last - (int)(worst % comm->size), error, sizeof *error);
  return status;
}

mf_status mf_comm_check_pool(const mf_comm *comm, const mf_pool *pool, const char *what,
                             mf_error *error) {
  return mf_comm_agree(comm, pool->failed ? mf_error_no_memory(error, what) : MF_OK, error);
}
