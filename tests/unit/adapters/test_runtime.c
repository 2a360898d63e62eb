#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "adapters/runtime.h"
#include "components/base/pool.h"
#include "tests/unit/adapters/harness.h"

static void a_second_start_owns_nothing(void **state) {
  const mf_comm *comm = *state;
  mf_runtime runtime;
  mf_error error;
  assert_int_equal(mf_runtime_start(&runtime, &error), MF_OK);
  assert_false(runtime.owns_mpi || runtime.owns_kokkos);
  mf_runtime_finish(&runtime);
  assert_true(mf_comm_reduce_one(comm, MF_SUM, 1) == comm->size);
}

static void versions_name_the_libraries(void **state) {
  (void)state;
  char text[1024];
  mf_runtime_versions(text, sizeof text);
  assert_true(strstr(text, "Trilinos ") && strstr(text, "UMFPACK ") && strstr(text, "MPI"));
}

static void the_shares_of_a_node_fit_in_it(void **state) {
  const mf_comm *comm = *state;
  const size_t share = mf_runtime_available_bytes(comm);
  const size_t installed = (size_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  assert_in_range(share, 1 << 20, installed / comm->size);
}

// A column of /proc/self/statm: 0 for all of the address space, and 5 for the data.
static size_t bytes_in_use(int column) {
  char pages[256], *rest = pages;
  FILE *file = fopen("/proc/self/statm", "r");
  assert_non_null(file);
  assert_non_null(fgets(pages, sizeof pages, file));
  fclose(file);
  while (column-- > 0)
    strtoull(rest, &rest, 10);
  return strtoull(rest, NULL, 10) * sysconf(_SC_PAGESIZE);
}

static void check_limit(int resource, size_t in_use) {
  struct rlimit usual;
  assert_int_equal(getrlimit(resource, &usual), 0);
  const size_t room = 1 << 26;
  const struct rlimit tight = {.rlim_cur = in_use + room, .rlim_max = usual.rlim_max};
  assert_int_equal(setrlimit(resource, &tight), 0);
  const size_t available = mf_runtime_available_bytes(mf_comm_serial());
  setrlimit(resource, &usual);
  assert_in_range(available, room / 2, 2 * room);
}

static void the_limits_of_the_process_count(void **state) {
  (void)state;
  check_limit(RLIMIT_AS, bytes_in_use(0));
  check_limit(RLIMIT_DATA, bytes_in_use(5));
}

static void the_ranks_share_what_slurm_grants(void **state) {
  const mf_comm *comm = *state;
  const size_t granted = (size_t)1800 << 20;
  setenv("SLURM_MEM_PER_NODE", "0", 1);
  setenv("SLURM_MEM_PER_CPU", "300", 1);
  setenv("SLURM_CPUS_ON_NODE", "6", 1);
  const size_t share = mf_runtime_available_bytes(comm);
  unsetenv("SLURM_MEM_PER_CPU");
  setenv("SLURM_MEM_PER_NODE", "1800", 1);
  const size_t of_node = mf_runtime_available_bytes(comm);
  unsetenv("SLURM_MEM_PER_NODE");
  assert_in_range(share, 1, granted / comm->size);
  assert_in_range(of_node, 1, granted / comm->size);
}

static void the_peak_remembers_freed_memory(void **state) {
  (void)state;
  const size_t bytes = mf_runtime_peak_bytes() + (1 << 24);
  mf_pool pool = {0};
  char *block = MF_ALLOCATE(&pool, char, bytes);
  assert_false(pool.failed);
  memset(block, 1, bytes);
  mf_pool_clear(&pool);
  assert_in_range(mf_runtime_peak_bytes(), bytes, 3 * bytes);
}

int run_runtime_tests(CMFixtureFunction setup) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_second_start_owns_nothing),
      cmocka_unit_test(versions_name_the_libraries),
      cmocka_unit_test(the_shares_of_a_node_fit_in_it),
      cmocka_unit_test(the_limits_of_the_process_count),
      cmocka_unit_test(the_ranks_share_what_slurm_grants),
      cmocka_unit_test(the_peak_remembers_freed_memory),
  };
  return cmocka_run_group_tests(tests, setup, NULL);
}
