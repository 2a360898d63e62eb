// What the solver needs of message passing. An adapter fills it; mf_comm_serial needs none.
#ifndef MF_BASE_COMM_H
#define MF_BASE_COMM_H

#include <stddef.h>
#include <stdint.h>

#include "components/base/interrupt.h"
#include "components/base/pool.h"
#include "components/base/status.h"

typedef enum { MF_SUM, MF_MIN, MF_MAX } mf_reduction;

typedef struct mf_comm mf_comm;

// Writing to one file from all ranks. Opening and closing are collective.
typedef struct {
  // Of a file that exists. False on every rank if it cannot be written in this way.
  bool (*open)(const mf_comm *comm, const char *path, int64_t *handle);
  // These are false, with errno set, on a rank where they fail.
  bool (*write)(int64_t handle, int64_t offset, const void *data, size_t bytes);
  bool (*close)(const mf_comm *comm, int64_t handle);
} mf_file_access;

struct mf_comm {
  int rank, size;
  void *context;
  mf_interrupt interrupt; // this rank's, for work that keeps the other ranks waiting
  // Collective, in place.
  void (*reduce)(const mf_comm *comm, mf_reduction reduction, double *values, size_t count);
  void (*broadcast)(const mf_comm *comm, int root, void *data, size_t bytes);
  // Collective. The sum of the lower ranks' values; and a number from each rank to each, by [rank].
  double (*sum_before)(const mf_comm *comm, double value);
  void (*all_to_all)(const mf_comm *comm, const size_t *sent, size_t *received);
  // These start a transfer with another rank. Messages between two ranks arrive in the order sent.
  // The buffers belong to the transfer until `wait`, which completes all that were started.
  void (*send)(const mf_comm *comm, int rank, const void *data, size_t bytes);
  void (*receive)(const mf_comm *comm, int rank, void *data, size_t bytes);
  void (*wait)(const mf_comm *comm);
  const mf_file_access *files; // null if there is none
};

const mf_comm *mf_comm_serial(void);

// Collective. Every rank gets the worst status, with the message of the lowest rank that has it.
mf_status mf_comm_agree(const mf_comm *comm, mf_status status, mf_error *error);

// Collective. All ranks are out of memory for `what` if the pool has failed on any.
mf_status mf_comm_check_pool(const mf_comm *comm, const mf_pool *pool, const char *what,
                             mf_error *error);

// Collective.
double mf_comm_reduce_one(const mf_comm *comm, mf_reduction reduction, double value);

static inline bool mf_comm_any(const mf_comm *comm, bool condition) {
  return mf_comm_reduce_one(comm, MF_MAX, condition) > 0;
}

static inline bool mf_comm_all(const mf_comm *comm, bool condition) {
  return !mf_comm_any(comm, !condition);
}

#endif
