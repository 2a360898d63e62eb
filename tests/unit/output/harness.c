#include "tests/unit/output/harness.h"

#include <dirent.h>
#include <fts.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "adapters/mpi_comm.h"

static mf_comm *world;
static char directory[PATH_MAX];

static void meet(void) {
  MPI_Barrier(MPI_COMM_WORLD);
}

int enter_new_directory(void **state) {
  const char *temporary = getenv("TMPDIR");
  snprintf(directory, sizeof directory, "%s/macroflow-XXXXXX", temporary ? temporary : "/tmp");
  if (world->rank == 0)
    assert_non_null(mkdtemp(directory));
  world->broadcast(world, 0, directory, sizeof directory);
  *state = world;
  return chdir(directory);
}

int remove_directory(void **state) {
  (void)state;
  assert_int_equal(chdir("/"), 0);
  meet();
  if (world->rank != 0)
    return 0;
  FTS *tree = fts_open((char *[]){directory, NULL}, FTS_PHYSICAL | FTS_NOCHDIR, NULL);
  for (const FTSENT *entry; (entry = fts_read(tree));)
    if (entry->fts_info != FTS_D)
      remove(entry->fts_path);
  return fts_close(tree);
}

void put_text(const char *path, const char *mode, const char *text) {
  meet();
  if (world->rank == 0) {
    FILE *stream = fopen(path, mode);
    assert_non_null(stream);
    fputs(text, stream);
    fclose(stream);
  }
  meet();
}

void set_length(const char *path, long length) {
  meet();
  if (world->rank == 0)
    assert_int_equal(truncate(path, length), 0);
  meet();
}

void flip_bit(const char *path, long offset, int bit) {
  meet();
  if (world->rank == 0) {
    FILE *stream = fopen(path, "r+b");
    assert_non_null(stream);
    fseek(stream, offset, SEEK_SET);
    const int byte = fgetc(stream);
    fseek(stream, offset, SEEK_SET);
    fputc(byte ^ 1 << bit, stream);
    fclose(stream);
  }
  meet();
}

void limit_files(long bytes) {
  struct rlimit limit;
  assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
  limit.rlim_cur = bytes < 0 ? limit.rlim_max : (rlim_t)bytes;
  assert_int_equal(setrlimit(RLIMIT_FSIZE, &limit), 0);
  meet();
}

long length_of(const char *path) {
  struct stat entry;
  const long length = stat(path, &entry) == 0 ? entry.st_size : -1;
  meet();
  return length;
}

int count_entries(const char *folder) {
  DIR *entries = opendir(folder);
  int count = -2; // . and ..
  while (entries && readdir(entries))
    count++;
  if (entries)
    closedir(entries);
  meet();
  return count;
}

void assert_file_holds(const char *path, const char *text) {
  char held[4096] = "";
  FILE *stream = fopen(path, "r");
  assert_non_null(stream);
  held[fread(held, 1, sizeof held - 1, stream)] = '\0';
  fclose(stream);
  assert_string_equal(held, text);
  meet();
}

void assert_mentions(const mf_error *message, const char *part) {
  if (!strstr(message->text, part))
    fail_msg("'%s' is not in '%s'", part, message->text);
}

int main(void) {
  setenv("CMOCKA_TEST_ABORT", "1", 1); // the other ranks would wait for one that left a test
  signal(SIGXFSZ, SIG_IGN);
  MPI_Init(NULL, NULL);
  int failures = 1;
  if (mf_mpi_comm_create(MPI_COMM_WORLD, &world, &(mf_error){""}) == MF_OK)
    failures = run_json_tests() + run_directory_tests() + run_history_tests() +
               run_checkpoint_tests() + run_solution_tests();
  mf_mpi_comm_destroy(world);
  MPI_Finalize();
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
