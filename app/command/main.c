// The program uses the library as any other would, through its header alone.
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "app/command/arguments.h"

static volatile sig_atomic_t interrupted;

// mpirun stops reading the log before it passes a signal on. The checkpoint must not wait for it.
static void note_signal(int number) {
  (void)number;
  const int earlier_error = errno;
  interrupted = 1;
  fcntl(STDOUT_FILENO, F_SETFL, fcntl(STDOUT_FILENO, F_GETFL) | O_NONBLOCK);
  errno = earlier_error;
}

// A run outlives the reader of its log. It stops when its terminal closes, unless nohup started it.
static void catch_signals(void) {
  const struct sigaction stop = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
  sigaction(SIGTERM, &stop, NULL);
  sigaction(SIGINT, &stop, NULL);
  sigaction(SIGUSR1, &stop, NULL);
  sigaction(SIGUSR2, &stop, NULL);
  if (signal(SIGHUP, SIG_IGN) != SIG_IGN)
    sigaction(SIGHUP, &stop, NULL);
  signal(SIGPIPE, SIG_IGN);
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

// The notes of a mesh go to standard error, so that the output can be saved as it is.
static mf_result answer(const mf_arguments *arguments, mf_message *message) {
  const char *const *files = arguments->files;
  mf_result result = MF_SUCCESS;
  switch (arguments->command) {
  case MF_COMMAND_VERSION:
    printf("macroflow %s\n%s\n", mf_version(), mf_version_libraries());
    break;
  case MF_COMMAND_INIT:
    result = mf_tool_draft_deck(files[0], stdout, stderr, message);
    break;
  case MF_COMMAND_MESH_INFO:
    result = mf_tool_describe_mesh(files[0], arguments->json, stdout, stderr, message);
    break;
  case MF_COMMAND_MESH_CONVERT:
    result = mf_tool_convert_mesh(files[0], files[1], stderr, message);
    if (result == MF_SUCCESS)
      printf("wrote %s\n", files[1]);
    break;
  case MF_COMMAND_REPORT:
    result = mf_tool_write_report(files[0], message);
    if (result == MF_SUCCESS)
      printf("wrote %s%sreport.html\n", files[0], files[0][strlen(files[0]) - 1] == '/' ? "" : "/");
    break;
  default:
    puts(arguments->help);
  }
  if (result != MF_SUCCESS || (fflush(stdout) == 0 && !ferror(stdout)))
    return result;
  snprintf(message->text, sizeof message->text, "cannot write the output: %s", strerror(errno));
  return MF_ERROR_SYSTEM;
}

static mf_result run_once(const mf_run_options *options, mf_message *message) {
  mf_run *run;
  mf_result result = mf_run_create(MPI_COMM_WORLD, options, &run, message);
  if (result == MF_SUCCESS)
    result = mf_run_solve(run, message);
  mf_run_destroy(run);
  return result;
}

static mf_result sweep(const mf_run_options *options, char *varied, mf_message *message) {
  const char *values[strlen(varied) + 1];
  const mf_result result = mf_arguments_split_values(varied, values, message);
  return result == MF_SUCCESS ? mf_sweep_solve(MPI_COMM_WORLD, options, varied, values, message)
                              : result;
}

static mf_result solve(const mf_run_options *options, char *varied, mf_message *message) {
  const int output_mode = fcntl(STDOUT_FILENO, F_GETFL);
  catch_signals();
  const mf_result result = varied ? sweep(options, varied, message) : run_once(options, message);
  fcntl(STDOUT_FILENO, F_SETFL, output_mode);
  return result;
}

static mf_result dispatch(int rank, const mf_arguments *arguments, double start,
                          mf_message *message) {
  const mf_run_options options = {.deck = arguments->files[0],
                                  .overrides = arguments->overrides,
                                  .directory = arguments->output,
                                  .restart = arguments->restart,
                                  .record = true,
                                  .log = arguments->quiet ? NULL : stdout,
                                  .interrupt = &interrupted,
                                  .elapsed = seconds() - start};
  if (arguments->command == MF_COMMAND_RUN || arguments->command == MF_COMMAND_SWEEP)
    return solve(&options, arguments->varied, message);
  if (arguments->command == MF_COMMAND_CHECK)
    return mf_run_check(MPI_COMM_WORLD, &options, message);
  int result = rank == 0 ? (int)answer(arguments, message) : 0;
  MPI_Bcast(&result, 1, MPI_INT, 0, MPI_COMM_WORLD);
  return (mf_result)result;
}

int main(int argc, char **argv) {
  const double start = seconds();
  // A file size limit then shows as a failed write.
  signal(SIGXFSZ, SIG_IGN);
  const char *overrides[argc + 1];
  memset(overrides, 0, sizeof overrides);
  mf_arguments arguments = {.overrides = overrides};
  mf_message message;
  int rank = 0;
  mf_result result = mf_initialize(&message);
  if (result == MF_SUCCESS) {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    result = mf_arguments_parse(argc - 1, argv + 1, &arguments, &message);
  }
  if (result == MF_SUCCESS)
    result = dispatch(rank, &arguments, start, &message);
  if (result != MF_SUCCESS && rank == 0)
    fprintf(stderr, "macroflow: %s\n", message.text);
  mf_finalize();
  return (int)result;
}
