#include "components/base/comm.h"

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is mf_comm's
static void reduce_alone(const mf_comm *comm, mf_reduction reduction, double *values,
                         size_t count) {
  (void)comm, (void)reduction, (void)values, (void)count;
}

static void broadcast_alone(const mf_comm *comm, int root, void *data, size_t bytes) {
  (void)comm, (void)root, (void)data, (void)bytes;
}

static void wait_alone(const mf_comm *comm) {
  (void)comm;
}

const mf_comm *mf_comm_serial(void) {
  static const mf_comm serial = {
      .size = 1, .reduce = reduce_alone, .broadcast = broadcast_alone, .wait = wait_alone};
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
