// Writes files into the current directory for test_readers.py.
//   write_sample solution DIMENSION CELLS DEGREE KEPT_STEPS NEW_STEPS KILL_AT_CALL LAST_SET_ID
//   write_sample checkpoint TIME KILL_AT_CALL
//   write_sample texts
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "adapters/mpi_comm.h"
#include "io/output/history.h"
#include "io/output/summary.h"
#include "tests/unit/output/sample.h"

static int64_t number(const char *text) {
  return strtoll(text, NULL, 10);
}

static mf_status write_solution(const mf_comm *comm, char **words, mf_error *error) {
  sample from = sample_make(comm, number(words[0]), number(words[1]), number(words[2]));
  from.calls_left = number(words[5]);
  from.mesh->side_sets[from.mesh->side_set_count - 1].id = number(words[6]);
  const mf_solution_options options = sample_solution(&from, "solution.exo", number(words[3]));
  mf_solution *solution;
  mf_status status = mf_solution_open(&options, &solution, &(mf_note){""}, error);
  for (int i = 0; i < number(words[4]) && status == MF_OK; i++)
    status = sample_write_step(&from, solution, (double)mf_solution_steps(solution) / 2, error);
  mf_solution_destroy(solution);
  mf_mesh_destroy(from.mesh);
  return status;
}

static mf_status write_checkpoint(const mf_comm *comm, char **words, mf_error *error) {
  sample from = sample_make(comm, 3, 2, 2);
  from.time = (double)number(words[0]);
  from.calls_left = number(words[1]);
  const mf_status status = sample_write_checkpoint(&from, "checkpoint.mfc", 10000, error);
  mf_mesh_destroy(from.mesh);
  return status;
}

static mf_status write_history(const mf_comm *comm, mf_error *error) {
  const char *const columns[] = {"time", "a,\"b\"\nc", "=1+1", " @x", "-y"};
  const mf_history_options options = {"history.csv", comm, 5, columns, -1};
  mf_history *history;
  MF_TRY(mf_history_open(&options, &history, &(mf_note){""}, error));
  const double row[] = {0.1 + 0.2, -2.2250738585072014e-308, -NAN, INFINITY, 3};
  const mf_status status = mf_history_write(history, 0, row, error);
  mf_history_destroy(history);
  return status;
}

static mf_status write_summaries(const mf_comm *comm, mf_error *error) {
  const mf_summary_load load = {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}, {10, 11, 12}};
  const mf_summary_force forces[] = {{.name = "plain", .force = load},
                                     {.name = "wing \"1\"",
                                      .force = {.total = {NAN}},
                                      .has_reference = true,
                                      .coefficient = load}};
  const mf_summary full = {.status = MF_RUN_STOPPED,
                           .message = "caf\xe9\n",
                           .version = "1.2.3",
                           .preconditioner = "face",
                           .deck = "gas:\n\tviscosity: 1\n",
                           .time = 0.1,
                           .residual = 1e-9,
                           .load_imbalance = 1.5,
                           .steps = 1,
                           .macro_elements = 2,
                           .local_unknowns = 3,
                           .trace_unknowns = 4,
                           .nonlinear_iterations = 5,
                           .linear_iterations = 6,
                           .operator_applications = 7,
                           .jacobians = 8,
                           .peak_memory_bytes = INT64_C(1) << 40,
                           .second_count = 2,
                           .error_count = 1,
                           .force_count = 2,
                           .probe_count = 1,
                           .seconds = (mf_named_value[]){{"total", 2}, {"local", 1}},
                           .errors = &(mf_named_value){"density", 2e-5},
                           .forces = forces,
                           .probes = &(mf_summary_probe){"wake", 1, {2, 3, 4}, 5, 6}};
  MF_TRY(mf_summary_write(comm, "full.json", &full, error));
  return mf_summary_write(comm, "bare.json", &(mf_summary){.status = MF_RUN_FAILED}, error);
}

static mf_status write_files(const mf_comm *comm, int count, char **words, mf_error *error) {
  if (count == 8 && strcmp(words[0], "solution") == 0)
    return write_solution(comm, words + 1, error);
  if (count == 3 && strcmp(words[0], "checkpoint") == 0)
    return write_checkpoint(comm, words + 1, error);
  if (count != 1 || strcmp(words[0], "texts") != 0)
    return mf_error_set(error, MF_BAD_INPUT, "the top of write_sample.c lists the arguments");
  MF_TRY(write_history(comm, error));
  return write_summaries(comm, error);
}

// Started without a launcher it leaves MPI alone, so that killing it leaves no daemon behind.
int main(int argc, char **argv) {
  mf_error error;
  mf_status status;
  if (getenv("MF_SAMPLE_USES_MPI")) {
    MPI_Init(NULL, NULL);
    mf_comm *world = NULL;
    status = mf_mpi_comm_create(MPI_COMM_WORLD, &world, &error);
    if (status == MF_OK)
      status = write_files(world, argc - 1, argv + 1, &error);
    mf_mpi_comm_destroy(world);
    MPI_Finalize();
  } else {
    status = write_files(mf_comm_serial(), argc - 1, argv + 1, &error);
  }
  if (status != MF_OK)
    fprintf(stderr, "%s\n", error.text);
  return status == MF_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
