// What the solver needs of message passing. An adapter fills it; mf_comm_serial needs none.
#ifndef MF_BASE_COMM_H
#define MF_BASE_COMM_H

#include <stddef.h>

#include "components/base/interrupt.h"
#include "components/base/status.h"

typedef enum { MF_SUM, MF_MIN, MF_MAX } mf_reduction;

typedef struct mf_comm mf_comm;
struct mf_comm {
  int rank, size;
  void *context;
  mf_interrupt interrupt; // this rank's, for work that keeps the other ranks waiting
  // Collective, in place.
  void (*reduce)(const mf_comm *comm, mf_reduction reduction, double *values, size_t count);
  void (*broadcast)(const mf_comm *comm, int root, void *data, size_t bytes);
  // These start a transfer with another rank. Messages between two ranks arrive in the order sent.
  // The buffers belong to the transfer until `wait`, which completes all that were started.
  void (*send)(const mf_comm *comm, int rank, const void *data, size_t bytes);
  void (*receive)(const mf_comm *comm, int rank, void *data, size_t bytes);
  void (*wait)(const mf_comm *comm);
};

const mf_comm *mf_comm_serial(void);

// Collective. Every rank gets the worst status, with the message of the lowest rank that has it.
mf_status mf_comm_agree(const mf_comm *comm, mf_status status, mf_error *error);

// Collective.
double mf_comm_reduce_one(const mf_comm *comm, mf_reduction reduction, double value);

#endif
