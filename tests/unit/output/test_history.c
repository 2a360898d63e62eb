#include <string.h>

#include "io/output/history.h"
#include "tests/unit/output/harness.h"

static const char path[] = "history.csv";

static mf_history *open_history(const mf_comm *comm, const char *const columns[2], int last_step,
                                mf_note *note) {
  const mf_history_options options = {path, comm, 2, columns, last_step};
  mf_history *history;
  assert_int_equal(mf_history_open(&options, &history, note, &(mf_error){""}), MF_OK);
  return history;
}

static void add_row(mf_history *history, int step, double first, double second) {
  mf_error error;
  assert_int_equal(mf_history_write(history, step, (double[]){first, second}, &error), MF_OK);
}

static mf_note go_on(const mf_comm *comm, const char *const columns[2], int last_step) {
  mf_note note;
  mf_history *history = open_history(comm, columns, last_step, &note);
  add_row(history, last_step + 1, 7, 8);
  assert_int_equal(mf_history_sync(history, &(mf_error){""}), MF_OK);
  mf_history_destroy(history);
  return note;
}

static const char *const plain[] = {"a", "b"};

static void rows_appear_at_once(void **state) {
  mf_note note;
  mf_history *history = open_history(*state, plain, -1, &note);
  assert_string_equal(note.text, "");
  add_row(history, 0, 0.1, -2);
  assert_file_holds(path, "step,a,b\n0,0.10000000000000001,-2\n");
  mf_history_destroy(history);
}

// Wherever a kill cut the file after the checkpoint's row, the restart gives the same file.
static void a_restart_drops_later_and_half_rows(void **state) {
  const char text[] = "step,a,b\n9,1,2\n10,3,4\n11,5,6\n12,5,6\n";
  for (long length = strstr(text, "11,") - text; length < (long)sizeof text; length++) {
    put_text(path, "w", text);
    set_length(path, length);
    assert_string_equal(go_on(*state, plain, 10).text, "");
    assert_file_holds(path, "step,a,b\n9,1,2\n10,3,4\n11,7,8\n");
  }
  assert_int_equal(count_entries("."), 1);
}

static void changed_columns_lose_nothing(void **state) {
  go_on(*state, (const char *[]){"a", "b,\"\n"}, -1);
  const mf_note note = go_on(*state, (const char *[]){"=c", "b,\"\n"}, 0);
  assert_mentions(&note, "columns");
  go_on(*state, (const char *[]){"=c", "a"}, 1);
  assert_file_holds(path, "step,a,\"b,\"\"\n\",'=c\n0,7,8,nan\n1,nan,8,7\n2,8,nan,7\n");
}

static void an_edited_file_loses_nothing(void **state) {
  put_text(path, "w", "step,a,b\r\n0,1,2\r\n# a remark\r\n1,3,4\r\n");
  assert_string_equal(go_on(*state, plain, 1).text, "");
  assert_file_holds(path, "step,a,b\n0,1,2\n# a remark\n1,3,4\n2,7,8\n");

  put_text(path, "w", "steps taken\n");
  const mf_note note = go_on(*state, plain, 1);
  assert_mentions(&note, "previous-1");
  assert_file_holds("previous-1/history.csv", "steps taken\n");
  assert_file_holds(path, "step,a,b\n2,7,8\n");
}

static void missing_rows_are_reported(void **state) {
  const mf_note note = go_on(*state, plain, 4);
  assert_mentions(&note, "steps 0 to 4");
}

static void a_full_disk_leaves_whole_rows(void **state) {
  mf_error error;
  mf_history *history = open_history(*state, plain, -1, &(mf_note){""});
  add_row(history, 0, 1, 2);
  limit_files(18);
  const mf_status status = mf_history_write(history, 1, (double[]){3, 4}, &error);
  limit_files(-1);
  assert_int_equal(status, MF_SYSTEM_ERROR);
  assert_mentions(&error, "cannot write history.csv: File too large");
  assert_file_holds(path, "step,a,b\n0,1,2\n");
  mf_history_destroy(history);

  limit_files(12);
  const mf_history_options options = {path, *state, 2, plain, 0};
  const mf_status reopened = mf_history_open(&options, &history, &(mf_note){""}, &error);
  limit_files(-1);
  assert_int_equal(reopened, MF_SYSTEM_ERROR);
  assert_file_holds(path, "step,a,b\n0,1,2\n");
}

int run_history_tests(void) {
  const struct CMUnitTest tests[] = {
      OUTPUT_TEST(rows_appear_at_once),          OUTPUT_TEST(a_restart_drops_later_and_half_rows),
      OUTPUT_TEST(changed_columns_lose_nothing), OUTPUT_TEST(an_edited_file_loses_nothing),
      OUTPUT_TEST(missing_rows_are_reported),    OUTPUT_TEST(a_full_disk_leaves_whole_rows),
  };
  return cmocka_run_group_tests_name("history", tests, NULL, NULL);
}
