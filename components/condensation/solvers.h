// What condensation needs of outside solvers. Adapters fill these in.
#ifndef MF_CONDENSATION_SOLVERS_H
#define MF_CONDENSATION_SOLVERS_H

#include <stdbool.h>

#include "components/base/comm.h"
#include "components/base/index.h"

// y = A x on this rank's part of two vectors that do not overlap. Collective.
typedef struct {
  void *context;
  void (*apply)(void *context, const double *x, double *y);
} mf_operator;

typedef struct {
  mf_operator matrix;
  mf_operator preconditioner; // from the right
  double tolerance;           // of the residual's 2-norm, relative to the right-hand side's
  int max_iterations;
  bool is_rough; // a flexible solver may round what the preconditioner gives to single precision
} mf_krylov_problem;

typedef struct {
  int iterations;
  double reduction; // the relative residual reached, as the method estimates it
} mf_krylov_result;

typedef struct {
  int size;      // this rank's entries; may be 0
  int basis;     // vectors before a restart
  bool flexible; // the preconditioner may change from one application to the next
} mf_krylov_options;

// Restarted GMRES. All calls are collective and give every rank the same status. A solver may be
// used inside the preconditioner of another.
typedef struct {
  mf_status (*create)(const mf_comm *comm, mf_krylov_options options, void **solver,
                      mf_error *error);
  // Starts from x = 0. Missing the tolerance is no failure: x is the best found. A breakdown or a
  // value that is not finite gives MF_RETRY.
  mf_status (*solve)(void *solver, const mf_krylov_problem *problem, const double *b, double *x,
                     mf_krylov_result *result, mf_error *error);
  void (*destroy)(void *solver);
} mf_krylov;

// Compressed rows, with the columns of a row in any order but each only once.
typedef struct {
  int rows;
  const mf_global *row_ids; // of a distributed matrix: the global index of each row
  const mf_global *starts;  // [rows + 1]
  const mf_global *columns;
  const double *values;
} mf_sparse_matrix;

// Sparse LU. A singular matrix gives MF_RETRY. The matrix is not needed after `factor`.
typedef struct {
  // *factors is null, or holds the factors of a matrix with the same pattern, which it replaces.
  mf_status (*factor)(const mf_sparse_matrix *matrix, void **factors, mf_error *error);
  void (*solve)(void *factors, const double *b, double *x); // allocates nothing
  void (*destroy)(void *factors);
  // Lists the rows of a symmetric pattern, with its diagonal, so that eliminating them in turn
  // makes little fill. It reads no values. False if there is no memory.
  bool (*order)(const mf_sparse_matrix *pattern, int *order);
} mf_local_lu;

// The same for a matrix that is the sum of one from each rank: a row may stand on several ranks,
// and each index from 0 to the largest stands on at least one. All calls are collective and give
// every rank the same status.
typedef struct {
  mf_status (*factor)(const mf_comm *comm, const mf_sparse_matrix *matrix, void **factors,
                      mf_error *error);
  // b and x have an entry for each of this rank's rows. The right-hand side is the sum of all
  // ranks' b, and each rank gets the solution at all its rows. A failure leaves NaN in x.
  void (*solve)(void *factors, const double *b, double *x);
  void (*destroy)(void *factors);
} mf_distributed_lu;

typedef struct {
  const mf_krylov *krylov;
  const mf_local_lu *local_lu;
  const mf_distributed_lu *distributed_lu;
  const mf_distributed_lu *coarse_lu; // null if every rank is to factor the coarse level itself
} mf_solvers;

#endif
