#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "adapters/mpi_comm.h"
#include "adapters/runtime.h"
#include "app/command/mesh_commands.h"
#include "app/library/run.h"
#include "components/base/clock.h"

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

// The commands that only print, or that one rank can do alone.
static mf_status answer(const mf_arguments *arguments, mf_error *error) {
  if (arguments->command == MF_COMMAND_HELP) {
    puts(arguments->help);
  } else if (arguments->command == MF_COMMAND_VERSION) {
    char libraries[2048];
    mf_runtime_versions(libraries, sizeof libraries);
    printf("macroflow %s\n%s\n", MF_VERSION, libraries);
  } else {
    MF_TRY(mf_mesh_command(arguments, error));
  }
  if (fflush(stdout) != 0 || ferror(stdout))
    return mf_error_set(error, MF_SYSTEM_ERROR, "cannot write the output: %s", strerror(errno));
  return MF_OK;
}

static mf_status dispatch(const mf_comm *comm, const mf_arguments *arguments, double start,
                          mf_error *error) {
  if (arguments->command != MF_COMMAND_RUN && arguments->command != MF_COMMAND_CHECK)
    return mf_comm_agree(comm, comm->rank == 0 ? answer(arguments, error) : MF_OK, error);
  mf_console console = mf_console_create(comm->rank == 0 && !arguments->quiet ? stdout : NULL);
  const mf_run_options options = {
      .deck = {arguments->files[0], NULL, arguments->override_count, arguments->overrides},
      .directory = arguments->output,
      .restart = arguments->restart,
      .console = &console,
      .interrupt = &interrupted,
      .start = start};
  if (arguments->command == MF_COMMAND_CHECK)
    return mf_check(comm, &options, error);
  const int output_mode = fcntl(STDOUT_FILENO, F_GETFL);
  catch_signals();
  const mf_status status = mf_run(comm, &options, error);
  fcntl(STDOUT_FILENO, F_SETFL, output_mode);
  return status;
}

int main(int argc, char **argv) {
  const double start = mf_clock_seconds();
  // A file size limit then shows as a failed write.
  signal(SIGXFSZ, SIG_IGN);
  mf_runtime runtime;
  mf_comm *comm = NULL;
  mf_error error;
  mf_arguments arguments = {.overrides = calloc(argc, sizeof *arguments.overrides)};
  mf_status status = mf_runtime_start(&runtime, &error);
  if (status == MF_OK)
    status = mf_mpi_comm_create(MPI_COMM_WORLD, &comm, &error);
  if (status == MF_OK)
    status = mf_comm_agree(comm,
                           arguments.overrides
                               ? mf_arguments_parse(argc - 1, argv + 1, &arguments, &error)
                               : mf_error_no_memory(&error, "the command line"),
                           &error);
  if (status == MF_OK)
    status = dispatch(comm, &arguments, start, &error);
  if (status != MF_OK && (!comm || comm->rank == 0))
    fprintf(stderr, "macroflow: %s\n", error.text);
  free(arguments.overrides);
  mf_mpi_comm_destroy(comm);
  mf_runtime_finish(&runtime);
  static const int exit_codes[] = {
      [MF_OK] = 0, [MF_RETRY] = 3, [MF_FAILED] = 3, [MF_BAD_INPUT] = 2, [MF_SYSTEM_ERROR] = 1};
  return exit_codes[status];
}
