// Prints a drag coefficient against the Reynolds number. Each solve starts from the one before.
//
//   mpirun -n 2 ./sweep sphere.yaml sphere 50 100 150 200
//
// The deck must have the constant `reynolds`, and a force with a reference.
#include <macroflow.h>

static mf_result solve_at(mf_run *run, const char *reynolds, const char *name, bool prints,
                          mf_message *message) {
  char setting[64];
  snprintf(setting, sizeof setting, "constants.reynolds=%s", reynolds);
  const int64_t before = mf_run_get_status(run).step;
  mf_force force;
  mf_result result = mf_run_set(run, (const char *[]){setting, NULL}, message);
  if (result == MF_SUCCESS)
    result = mf_run_solve(run, message);
  if (result == MF_SUCCESS)
    result = mf_run_get_force(run, name, &force, message);
  if (result == MF_SUCCESS && prints)
    printf("Re %-6s drag %.5f after %d iterations\n", reynolds, force.coefficient[0],
           (int)(mf_run_get_status(run).step - before));
  return result;
}

int main(int argc, char **argv) {
  if (argc < 4) {
    fputs("usage: sweep DECK FORCE REYNOLDS...\n", stderr);
    return 2;
  }
  MPI_Init(&argc, &argv);
  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  mf_message message;
  mf_run *run;
  mf_result result =
      mf_run_create(MPI_COMM_WORLD, &(mf_run_options){.deck = argv[1]}, &run, &message);
  for (int i = 3; i < argc && result == MF_SUCCESS; i++)
    result = solve_at(run, argv[i], argv[2], rank == 0, &message);
  if (result != MF_SUCCESS && rank == 0)
    fprintf(stderr, "%s\n", message.text);
  mf_run_destroy(run);
  MPI_Finalize();
  return (int)result;
}
