// What the file holds is checked by test_readers.py; here, what happens to it over several runs.
#include <exodusII.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "tests/unit/output/harness.h"
#include "tests/unit/output/sample.h"

static const char path[] = "solution.exo";

// Adds one step for each digit in `times`.
static mf_note run_with(sample *from, const mf_solution_options *options, const char *times) {
  mf_solution *solution;
  mf_note note;
  mf_error error;
  assert_int_equal(mf_solution_open(options, &solution, &note, &error), MF_OK);
  for (const char *time = times; *time; time++)
    assert_int_equal(sample_write_step(from, solution, *time - '0', &error), MF_OK);
  assert_int_equal(mf_solution_sync(solution, &error), MF_OK);
  assert_int_equal(mf_solution_steps(solution), options->steps + strlen(times));
  mf_solution_destroy(solution);
  return note;
}

static mf_note run(sample *from, int steps, const char *times) {
  const mf_solution_options options = sample_solution(from, path, steps);
  return run_with(from, &options, times);
}

static void assert_times(const char *file_path, const char *expected) {
  int word_size = sizeof(double), stored_size = 0;
  float version;
  const int file = ex_open(file_path, EX_READ, &word_size, &stored_size, &version);
  assert_true(file >= 0);
  assert_int_equal(ex_inquire_int(file, EX_INQ_TIME), strlen(expected));
  for (int step = 0; expected[step]; step++) {
    double time;
    assert_int_equal(ex_get_time(file, step + 1, &time), 0);
    assert_true(time == expected[step] - '0');
  }
  ex_close(file);
  length_of(file_path); // waits for the other ranks
}

static void a_restart_keeps_exactly_its_steps(void **state) {
  sample from = sample_make(*state, 3, 2, 2);
  assert_string_equal(run(&from, 0, "012").text, "");
  const long three_steps = length_of(path);
  run(&from, 3, "34");
  assert_times(path, "01234");
  set_length(path, length_of(path) - 1000);
  assert_string_equal(run(&from, 2, "7").text, "");
  assert_times(path, "017");
  assert_int_equal(length_of(path), three_steps);
  assert_string_equal(run(&from, 0, "").text, "");
  assert_times(path, "");
  assert_int_equal(count_entries("."), 1);
  mf_mesh_destroy(from.mesh);
}

static void a_new_file_counts_from_where_it_began(void **state) {
  sample from = sample_make(*state, 2, 2, 2);
  const mf_note note = run(&from, 2, "3456");
  assert_mentions(&note, "missing");
  assert_string_equal(run(&from, 3, "9").text, "");
  assert_times(path, "39");
  mf_mesh_destroy(from.mesh);
}

static void assert_set_aside(mf_note note, const char *cause, const char *folder) {
  assert_mentions(&note, cause);
  assert_mentions(&note, folder);
  assert_int_equal(count_entries(folder), 1);
}

static void a_file_that_does_not_fit_is_kept(void **state) {
  sample from = sample_make(*state, 2, 2, 2);
  put_text(path, "w", "mine");
  assert_set_aside(run(&from, 0, "01"), "not a solution", "previous-1");
  assert_file_holds("previous-1/solution.exo", "mine");

  from.distribution.degree = 1;
  assert_set_aside(run(&from, 2, "2"), "other", "previous-2");
  assert_times("previous-2/solution.exo", "01");
  for (int e = 0; e < 2; e++) // the same numbers of nodes and cells, in other places
    if (mf_part_find(from.distribution.part, e) >= 0)
      from.subdivisions[mf_part_find(from.distribution.part, e)] = 2 - e;
  assert_set_aside(run(&from, 3, "3"), "other", "previous-3");
  assert_set_aside(run(&from, 5, "5"), "lacks", "previous-4");
  set_length(path, length_of(path) - 1);
  assert_set_aside(run(&from, 6, "6"), "lacks", "previous-5");
  from.variable_count--;
  const mf_solution_options options = sample_solution(&from, path, 7);
  assert_set_aside(run_with(&from, &options, "7"), "other", "previous-6");
  assert_times(path, "7");
  mf_mesh_destroy(from.mesh);
}

static void any_path_will_do(void **state) {
  sample from = sample_make(*state, 2, 2, 1);
  const char *const folders[] = {" a b", "\xc3\xa9\xe9", "c:", "d\\e", "[f]#g?"};
  for (int i = 0; i < 5; i++) {
    char file[64];
    snprintf(file, sizeof file, "%s/%s", folders[i], path);
    mkdir(folders[i], 0777);
    for (int steps = 0; steps < 2; steps++) {
      const mf_solution_options options = sample_solution(&from, file, steps);
      assert_string_equal(run_with(&from, &options, "0").text, "");
    }
    assert_int_equal(count_entries(folders[i]), 1);
  }
  mf_mesh_destroy(from.mesh);
}

static void a_full_disk_leaves_no_half_file(void **state) {
  sample from = sample_make(*state, 3, 2, 3);
  const mf_solution_options trial = sample_solution(&from, "trial", 0);
  run_with(&from, &trial, "");
  const long length = length_of("trial"), limits[] = {0, 1000, length / 2, length - 1};
  for (int i = 0; i < 4; i++) {
    const mf_solution_options options = sample_solution(&from, path, 0);
    mf_solution *solution;
    mf_error error;
    limit_files(limits[i]);
    const mf_status status = mf_solution_open(&options, &solution, &(mf_note){""}, &error);
    limit_files(-1);
    assert_int_equal(status, MF_SYSTEM_ERROR);
    assert_mentions(&error, "cannot write solution.exo: File too large");
    assert_int_equal(count_entries("."), 1);
  }
  mf_mesh_destroy(from.mesh);
}

static void a_full_disk_keeps_the_earlier_steps(void **state) {
  sample from = sample_make(*state, 3, 2, 2);
  run(&from, 0, "01");
  const long length = length_of(path);
  const mf_solution_options options = sample_solution(&from, path, 2);
  mf_solution *solution;
  mf_error error;
  assert_int_equal(mf_solution_open(&options, &solution, &(mf_note){""}, &error), MF_OK);
  limit_files(length + 5000);
  const mf_status status = sample_write_step(&from, solution, 2, &error);
  limit_files(-1);
  assert_int_equal(status, MF_SYSTEM_ERROR);
  assert_mentions(&error, "cannot write solution.exo: File too large");
  assert_times(path, "01");
  assert_int_equal(length_of(path), length);
  assert_int_equal(sample_write_step(&from, solution, 3, &error), MF_OK);
  assert_times(path, "013");
  mf_solution_destroy(solution);
  mf_mesh_destroy(from.mesh);
}

int run_solution_tests(void) {
  const struct CMUnitTest tests[] = {
      OUTPUT_TEST(a_restart_keeps_exactly_its_steps),
      OUTPUT_TEST(a_new_file_counts_from_where_it_began),
      OUTPUT_TEST(a_file_that_does_not_fit_is_kept),
      OUTPUT_TEST(any_path_will_do),
      OUTPUT_TEST(a_full_disk_leaves_no_half_file),
      OUTPUT_TEST(a_full_disk_keeps_the_earlier_steps),
  };
  return cmocka_run_group_tests_name("solution", tests, NULL, NULL);
}
