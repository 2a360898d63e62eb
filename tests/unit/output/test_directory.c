#include <sys/stat.h>
#include <unistd.h>

#include "io/output/directory.h"
#include "tests/unit/output/harness.h"

static mf_directory *open_directory(const mf_comm *comm, const char *path) {
  mf_directory *directory;
  assert_int_equal(mf_directory_open(comm, path, &directory, &(mf_error){""}), MF_OK);
  return directory;
}

static mf_note set_aside(mf_directory *directory) {
  mf_note note;
  assert_int_equal(mf_directory_set_aside(directory, &note, &(mf_error){""}), MF_OK);
  return note;
}

static void assert_refused(const mf_comm *comm, const char *path, mf_status status,
                           const char *cause) {
  mf_directory *directory;
  mf_error error;
  assert_int_equal(mf_directory_open(comm, path, &directory, &error), status);
  assert_null(directory);
  assert_mentions(&error, path);
  assert_mentions(&error, cause);
}

static void parents_are_created(void **state) {
  mf_directory *directory = open_directory(*state, "a//b c/d/");
  assert_string_equal(directory->checkpoint, "a//b c/d/checkpoint.mfc");
  assert_false(directory->has_checkpoint);
  assert_string_equal(set_aside(directory).text, "");
  assert_int_equal(count_entries("a/b c/d"), 1); // the lock
  mf_directory_destroy(directory);
}

static void earlier_files_are_kept(void **state) {
  put_text("checkpoint.mfc", "w", "first");
  put_text("solution.exo-s0002", "w", "series");
  put_text("solution.exo.mine", "w", "mine");
  mf_directory *directory = open_directory(*state, ".");
  assert_true(directory->has_checkpoint);
  assert_string_equal(set_aside(directory).text,
                      "moved earlier files to ./previous-1: checkpoint.mfc, solution.exo-s0002");
  assert_false(directory->has_checkpoint);
  assert_file_holds("previous-1/checkpoint.mfc", "first");
  assert_file_holds("solution.exo.mine", "mine");

  put_text("previous-4", "w", "a file");
  put_text("history.csv", "w", "second");
  set_aside(directory);
  assert_file_holds("previous-5/history.csv", "second");
  assert_int_equal(count_entries("."), 5);
  mf_directory_destroy(directory);
}

static void a_file_is_no_directory(void **state) {
  put_text("file", "w", "mine");
  assert_refused(*state, "file", MF_BAD_INPUT, "not a directory");
  assert_refused(*state, "file/below", MF_BAD_INPUT, "not a directory");
  assert_refused(*state, "", MF_BAD_INPUT, "empty");
  assert_file_holds("file", "mine");
}

static void a_read_only_directory_is_refused(void **state) {
  if (geteuid() == 0)
    return; // nothing is closed to root
  mkdir("closed", 0555);
  assert_refused(*state, "closed", MF_SYSTEM_ERROR, "Permission denied");
  assert_refused(*state, "closed/below", MF_SYSTEM_ERROR, "Permission denied");
}

static void one_run_holds_it_at_a_time(void **state) {
  const mf_comm *comm = *state;
  mf_directory *first = open_directory(comm, "out");
  if (comm->size == 2) // once is enough: the refusal comes after a wait
    assert_refused(comm, "./out", MF_BAD_INPUT, "in use by another run");
  mf_directory_destroy(first);
  mf_directory_destroy(open_directory(comm, "out"));
}

int run_directory_tests(void) {
  const struct CMUnitTest tests[] = {
      OUTPUT_TEST(parents_are_created),        OUTPUT_TEST(earlier_files_are_kept),
      OUTPUT_TEST(a_file_is_no_directory),     OUTPUT_TEST(a_read_only_directory_is_refused),
      OUTPUT_TEST(one_run_holds_it_at_a_time),
  };
  return cmocka_run_group_tests_name("directory", tests, NULL, NULL);
}
