// benchmark_kernels [CELLS [KEY=VALUE]...]
//
// Times, on one core, the trace operator against the speed of memory, and the set-up with two
// layers against that with one. The box has CELLS cells along each edge: the default of 4 stores
// over 1 GB. The other arguments change the deck, as --set does.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "adapters/runtime.h"
#include "adapters/umfpack.h"
#include "app/case/deck_functions.h"
#include "components/base/clock.h"
#include "components/condensation/condensed.h"
#include "components/models/kernels.h"
#include "tests/benchmarks/bandwidth.h"

enum { rounds = 9, setup_rounds = 3, sweeps = 8 };

static const char taylor_green[] =
    "constants: {p0: 1/(1.4*0.1^2)}\n"
    "mesh: {box: {cells: [%d, %d, %d], lower: [0, 0, 0], upper: [2*pi, 2*pi, 2*pi]}}\n"
    "periodic: [[xmin, xmax], [ymin, ymax], [zmin, zmax]]\n"
    "discretization: {subdivisions: %d, degree: %d}\n"
    "gas: {gas_constant: p0, viscosity: 0.01}\n"
    "initial:\n"
    "  velocity: [sin(x)*cos(y)*cos(z), -cos(x)*sin(y)*cos(z), 0]\n"
    "  pressure: p0 + (cos(2*x) + cos(2*y))*(cos(2*z) + 2)/16\n"
    "  temperature: 1\n";

typedef struct {
  int cells[3], subdivisions, degree;
  int override_count;
  const char *const *overrides;
} request;

typedef struct {
  mf_pool pool;
  mf_case *flow;
  mf_space *space;
  mf_condensed *condensed[2]; // by mf_layers
  mf_linearization at;
} bench;

static mf_status prepare(bench *self, const request *wanted, mf_error *error) {
  char text[1024];
  snprintf(text, sizeof text, taylor_green, wanted->cells[0], wanted->cells[1], wanted->cells[2],
           wanted->subdivisions, wanted->degree);
  const mf_deck_input input = {NULL, text, wanted->override_count, wanted->overrides};
  MF_TRY(mf_case_create(mf_comm_serial(), &input, INFINITY, &self->flow, error));
  const mf_layout layout = mf_case_layout(self->flow);
  MF_TRY(mf_space_create(mf_comm_serial(), &self->flow->problem, layout, &self->space, error));
  MF_TRY(mf_space_set_time(self->space, 0, true, error));
  double *state = MF_ALLOCATE(&self->pool, double, self->space->size);
  if (!state)
    return mf_error_no_memory(error, "the state");
  self->at = (mf_linearization){.state = state, .stage = {.rate = 40, .past = state}};
  mf_state_function initial = {.flow = self->flow, .state = &self->flow->deck->initial.state};
  return self->space->kernels->project(self->space, mf_state_function_sampler(&initial), state,
                                       error);
}

static mf_status condense(bench *self, mf_layers layers, mf_error *error) {
  const mf_linear_options options = {.layers = layers, .precision = MF_SINGLE};
  self->condensed[layers] = mf_condensed_create(self->space, mf_umfpack_lu(), options);
  return self->condensed[layers] ? mf_condensed_setup(self->condensed[layers], &self->at,
                                                      (mf_condensed_parts){0}, error)
                                 : mf_error_no_memory(error, "the factors");
}

static void release(bench *self) {
  mf_condensed_destroy(self->condensed[MF_TWO_LAYER]);
  mf_condensed_destroy(self->condensed[MF_ONE_LAYER]);
  mf_space_destroy(self->space);
  mf_case_destroy(self->flow);
  mf_pool_clear(&self->pool);
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void report(const char *what, double *values, int count, const char *unit) {
  qsort(values, count, sizeof *values, ascending);
  printf("  %-28s %8.3f %-4s (%.3f to %.3f)\n", what, values[count / 2], unit, values[0],
         values[count - 1]);
}

static mf_status time_operator(bench *self, mf_error *error) {
  MF_TRY(condense(self, MF_TWO_LAYER, error));
  mf_condensed *condensed = self->condensed[MF_TWO_LAYER];
  const size_t bytes = mf_condensed_bytes(condensed), size = self->space->trace_size;
  mf_pack *data = mf_pool_allocate(&self->pool, 1, bytes);
  double *x = MF_ALLOCATE(&self->pool, double, size), *y = MF_ALLOCATE(&self->pool, double, size);
  if (self->pool.failed)
    return mf_error_no_memory(error, "the data to read");
  memset(data, 0x3f, bytes); // pages that were never written would all be one page
  for (size_t i = 0; i < size; i++)
    x[i] = sin((double)i);
  // The bandwidth is the best of eight sweeps, so the operator has as many.
  double memory[rounds], streamed[rounds] = {0}, ratio[rounds], each[rounds * sweeps];
  for (int i = 0; i < rounds; i++) {
    memory[i] = 1e-9 * best_bandwidth(mf_comm_serial(), data, bytes / sizeof *data);
    for (int j = 0; j < sweeps; j++) {
      const double start = mf_clock_seconds();
      mf_condensed_apply(condensed, x, y);
      const double rate = 1e-9 * (double)bytes / (mf_clock_seconds() - start);
      streamed[i] = fmax(streamed[i], rate);
      each[i * sweeps + j] = rate / memory[i];
    }
    ratio[i] = streamed[i] / memory[i];
  }
  printf(" %d macro-elements, %.0f MB\n", self->space->macro_count, 1e-6 * (double)bytes);
  report("read bandwidth, best of 8", memory, rounds, "GB/s");
  report("trace operator, best of 8", streamed, rounds, "GB/s");
  report("operator / bandwidth", ratio, rounds, "");
  report("the same, of all sweeps", each, rounds * sweeps, "");
  return MF_OK;
}

// The first set-up is not timed: it touches the memory, and analyses the sparse matrices.
static mf_status time_setup(bench *self, mf_error *error) {
  MF_TRY(condense(self, MF_TWO_LAYER, error));
  MF_TRY(condense(self, MF_ONE_LAYER, error));
  double each[2][setup_rounds], ratio[setup_rounds];
  for (int i = 0; i < setup_rounds; i++) {
    for (int layers = 0; layers < 2; layers++) {
      const double start = mf_clock_seconds();
      MF_TRY(
          mf_condensed_setup(self->condensed[layers], &self->at, (mf_condensed_parts){0}, error));
      each[layers][i] = 1e3 * (mf_clock_seconds() - start) / self->space->macro_count;
    }
    ratio[i] = each[MF_ONE_LAYER][i] / each[MF_TWO_LAYER][i];
  }
  printf(" set-up of each of %d macro-elements\n", self->space->macro_count);
  report("two layers", each[MF_TWO_LAYER], setup_rounds, "ms");
  report("one layer", each[MF_ONE_LAYER], setup_rounds, "ms");
  report("one layer / two layers", ratio, setup_rounds, "");
  return MF_OK;
}

static mf_status measure(const request *wanted, mf_status (*timing)(bench *, mf_error *),
                         mf_error *error) {
  bench self = {0};
  mf_status status = prepare(&self, wanted, error);
  if (status == MF_OK)
    status = timing(&self, error);
  release(&self);
  fflush(stdout);
  return status;
}

static mf_status run(int argc, char **argv, mf_error *error) {
  char *rest = "";
  const long cells = argc > 1 ? strtol(argv[1], &rest, 10) : 4;
  if (*rest || cells < 1 || cells > 100)
    return mf_error_set(error, MF_BAD_INPUT, "usage: %s [CELLS [KEY=VALUE]...]", argv[0]);
  printf("Medians and ranges of repeated timings. %d lanes, single-precision inverses.\n",
         MF_LANES);
  for (int m = 4; m >= 2; m /= 2) {
    request wanted = {{(int)cells, (int)cells, (int)cells}, m, 8 / m, 0, NULL};
    if (argc > 2) {
      wanted.override_count = argc - 2;
      wanted.overrides = (const char *const *)argv + 2;
    }
    printf("(m, p) = (%d, %d)\n", wanted.subdivisions, wanted.degree);
    MF_TRY(measure(&wanted, time_operator, error));
    memcpy(wanted.cells, (int[3]){2, 1, 1}, sizeof wanted.cells);
    MF_TRY(measure(&wanted, time_setup, error));
  }
  return MF_OK;
}

int main(int argc, char **argv) {
  mf_runtime runtime;
  mf_error error;
  mf_status status = mf_runtime_start(&runtime, &error);
  if (status == MF_OK)
    status = run(argc, argv, &error);
  if (status != MF_OK)
    fprintf(stderr, "benchmark_kernels: %s\n", error.text);
  mf_runtime_finish(&runtime);
  return status == MF_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
