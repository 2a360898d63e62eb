// Preloaded into a run, it counts what each rank sends from its first Krylov iteration to its last,
// and writes that for one iteration, with its peak memory and its time in MUMPS, into the folder
// MF_MESSAGE_COUNTS.
//
// It takes the place of the PMPI_ functions too, since MUMPS reaches those directly from Fortran.
#include <cblas.h>
#include <dlfcn.h>
#include <math.h>
#include <mpi.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

typedef struct {
  double calls, bytes;
} tally;

typedef struct {
  tally messages, collectives;
} traffic;

static traffic running, counted;
static long iterations;
static double solve_seconds, factor_seconds; // of the processor, in MUMPS

static void add(tally *to, int count, MPI_Datatype type) {
  int size;
  PMPI_Type_size(type, &size);
  to->calls++;
  to->bytes += (double)count * size;
}

// Declares `next` as the function that this one hides.
#define FIND_HIDDEN(name)                                                                          \
  static __typeof__(name) *next;                                                                   \
  if (!next)                                                                                       \
  *(void **)&next = dlsym(RTLD_NEXT, #name)

#define ALSO_AS_MPI(name) __typeof__(P##name)(name) __attribute__((alias("P" #name)))

#pragma GCC visibility push(default)

// The orthogonalisation calls this once in each iteration, and nothing else does.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): each BLAS has its own
void cblas_dtpsv(enum CBLAS_ORDER order, enum CBLAS_UPLO triangle, enum CBLAS_TRANSPOSE transpose,
                 enum CBLAS_DIAG diagonal, int size, const double *matrix, double *x, int stride) {
  FIND_HIDDEN(cblas_dtpsv);
  if (iterations++ == 0)
    running = (traffic){0};
  counted = running;
  next(order, triangle, transpose, diagonal, size, matrix, x, stride);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

// MPI calls this while it waits. Dozens of ranks that only yield would still take the cores from
// the few that have work, so one that has waited for a while sleeps for a part of that time.
int sched_yield(void) {
  const double busy_gap = 3e-5, patience = 0.1, part = 0.05, longest_sleep = 0.02; // seconds
  static _Thread_local double idle_since, last_return;
  FIND_HIDDEN(sched_yield);
  const double start = now();
  idle_since = start - last_return > busy_gap ? start : idle_since;
  const double sleep = fmin(part * (start - idle_since), longest_sleep);
  const int status = start - idle_since < patience
                         ? next()
                         : nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * sleep)}, NULL);
  last_return = now();
  return status;
}

// How the argument of MUMPS begins.
typedef struct {
  int symmetry, host_works, job;
} mumps_call;

void dmumps_c(mumps_call *call);
void dmumps_c(mumps_call *call) {
  enum { factor_job = 2, solve_job = 3 };
  FIND_HIDDEN(dmumps_c);
  const clock_t start = clock();
  next(call);
  const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  factor_seconds += call->job == factor_job ? seconds : 0;
  solve_seconds += call->job == solve_job ? seconds : 0;
}

int PMPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
               MPI_Request *request) {
  FIND_HIDDEN(PMPI_Isend);
  add(&running.messages, count, datatype);
  return next(buf, count, datatype, dest, tag, comm, request);
}

int PMPI_Send(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm) {
  FIND_HIDDEN(PMPI_Send);
  add(&running.messages, count, datatype);
  return next(buf, count, datatype, dest, tag, comm);
}

// Its bytes are those of a reduction and of a broadcast.
int PMPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                   MPI_Comm comm) {
  FIND_HIDDEN(PMPI_Allreduce);
  add(&running.collectives, 2 * count, datatype);
  return next(sendbuf, recvbuf, count, datatype, op, comm);
}

int PMPI_Reduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                int root, MPI_Comm comm) {
  FIND_HIDDEN(PMPI_Reduce);
  add(&running.collectives, count, datatype);
  return next(sendbuf, recvbuf, count, datatype, op, root, comm);
}

int PMPI_Bcast(void *buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm) {
  FIND_HIDDEN(PMPI_Bcast);
  add(&running.collectives, count, datatype);
  return next(buffer, count, datatype, root, comm);
}

ALSO_AS_MPI(MPI_Isend);
ALSO_AS_MPI(MPI_Send);
ALSO_AS_MPI(MPI_Allreduce);
ALSO_AS_MPI(MPI_Reduce);
ALSO_AS_MPI(MPI_Bcast);

int MPI_Finalize(void) {
  int rank;
  PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  const char *folder = getenv("MF_MESSAGE_COUNTS");
  char path[4096];
  snprintf(path, sizeof path, "%s/%d", folder ? folder : ".", rank);
  FILE *file = iterations > 1 ? fopen(path, "w") : NULL;
  if (file) {
    const double share = 1 / (double)(iterations - 1);
    fprintf(file, "%g %g %g %g %ld %g %g\n", share * counted.messages.calls,
            share * counted.messages.bytes, share * counted.collectives.calls,
            share * counted.collectives.bytes, 1024 * usage.ru_maxrss, share * solve_seconds,
            share * factor_seconds);
    fclose(file);
  }
  return PMPI_Finalize();
}

#pragma GCC visibility pop
