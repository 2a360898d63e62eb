#include <math.h>

#include "tests/unit/output/harness.h"
#include "tests/unit/output/sample.h"

static const char path[] = "checkpoint.mfc";

typedef struct {
  const mf_checkpoint_contents *contents;
  double time;
  int calls;
} checker;

static void check_values(void *context, mf_global element, const double *values) {
  checker *check = context;
  bool same = true;
  for (int i = 0; i < check->contents->elements[element].value_count; i++)
    same = same && values[i] == (double)element + i / 8.0 + check->time;
  assert_true(same);
  check->calls++;
}

static void select_all(mf_checkpoint *checkpoint) {
  mf_global all[48];
  const int count = (int)mf_checkpoint_describe(checkpoint)->element_count;
  for (int e = 0; e < count; e++)
    all[e] = e;
  assert_int_equal(mf_checkpoint_select(checkpoint, (mf_indices){count, all}, &(mf_error){""}),
                   MF_OK);
}

// Reads it all, backwards and with other owners than it was written by.
static mf_status read_back(const mf_comm *comm, double time, mf_error *error) {
  mf_checkpoint *checkpoint;
  MF_TRY(mf_checkpoint_open(comm, path, sample_fingerprint, &checkpoint, error));
  select_all(checkpoint);
  checker check = {.contents = mf_checkpoint_describe(checkpoint), .time = time};
  mf_global elements[48];
  mf_checkpoint_request request = {0, elements, &check, check_values};
  for (mf_global e = check.contents->element_count - 1 - comm->rank; e >= 0; e -= comm->size)
    elements[request.count++] = e;
  const mf_status status = mf_checkpoint_read(checkpoint, &request, error);
  assert_true(status != MF_OK || check.calls == request.count);
  assert_true(mf_checkpoint_scalar(checkpoint, "time", NAN) == time);
  mf_checkpoint_destroy(checkpoint);
  return status;
}

static void write_small(const mf_comm *comm) {
  sample from = sample_make(comm, 2, 2, 1);
  assert_int_equal(sample_write_checkpoint(&from, path, 1, &(mf_error){""}), MF_OK);
  mf_mesh_destroy(from.mesh);
}

static void assert_refused(const mf_comm *comm, const char *cause) {
  mf_error error;
  assert_int_equal(read_back(comm, 0, &error), MF_BAD_INPUT);
  assert_mentions(&error, path);
  assert_mentions(&error, cause);
}

static void the_description_comes_back(void **state) {
  write_small(*state);
  mf_checkpoint *checkpoint;
  mf_error error;
  assert_int_equal(mf_checkpoint_open(*state, path, sample_fingerprint, &checkpoint, &error),
                   MF_OK);
  select_all(checkpoint);
  const mf_checkpoint_contents *contents = mf_checkpoint_describe(checkpoint);
  assert_true(contents->dimension == 2 && contents->degree == 1 && contents->element_count == 8);
  const mf_checkpoint_element last = {2, {3, 4, 5, 7}, 2};
  assert_memory_equal(&contents->elements[7], &last, sizeof last);
  assert_true(mf_checkpoint_scalar(checkpoint, "step", NAN) == 7);
  assert_true(mf_checkpoint_scalar(checkpoint, "absent", -1) == -1);
  mf_checkpoint_destroy(checkpoint);
}

// The first size takes several chunks; with the second, one element is larger than a chunk.
static void values_come_back(void **state) {
  mf_error error;
  for (int dimension = 3; dimension >= 2; dimension--) {
    sample from = sample_make(*state, dimension, 2, 1);
    from.time = dimension;
    assert_int_equal(sample_write_checkpoint(&from, path, dimension == 3 ? 15000 : 140000, &error),
                     MF_OK);
    assert_int_equal(read_back(*state, from.time, &error), MF_OK);
    mf_mesh_destroy(from.mesh);
  }
  assert_int_equal(count_entries("."), 1);
}

static void damage_to_any_byte_is_noticed(void **state) {
  write_small(*state);
  const long length = length_of(path);
  for (long offset = 0; offset < length; offset++) {
    flip_bit(path, offset, offset % 8);
    assert_refused(*state, offset < 8 ? "not a macroflow checkpoint" : "damaged");
    flip_bit(path, offset, offset % 8);
  }
  put_text(path, "a", "x");
  assert_refused(*state, "damaged");
  for (long kept = length - 1; kept >= 8; kept--) {
    set_length(path, kept);
    assert_refused(*state, "cut short");
  }
}

static void other_files_are_refused(void **state) {
  assert_refused(*state, "No such file");
  put_text(path, "w", "");
  assert_refused(*state, "empty");
  put_text(path, "w", "mesh: {file: a.exo}");
  assert_refused(*state, "not a macroflow checkpoint");

  write_small(*state);
  mf_checkpoint *checkpoint;
  mf_error error;
  assert_int_equal(mf_checkpoint_open(*state, path, 1, &checkpoint, &error), MF_BAD_INPUT);
  assert_mentions(&error, "another mesh");
  assert_int_equal(mf_checkpoint_open(*state, ".", 1, &checkpoint, &error), MF_BAD_INPUT);
  flip_bit(path, 8, 0);
  assert_refused(*state, "format version 3");
}

static void a_full_disk_keeps_the_last_one(void **state) {
  write_small(*state);
  sample from = sample_make(*state, 3, 2, 1);
  mf_error error;
  assert_int_equal(sample_write_checkpoint(&from, "trial", 15000, &error), MF_OK);
  const long length = length_of("trial"), limits[] = {0, 100000, length / 2, length - 1};
  for (int i = 0; i < 4; i++) {
    from.time = 1;
    limit_files(limits[i]);
    const mf_status status = sample_write_checkpoint(&from, path, 15000, &error);
    limit_files(-1);
    assert_int_equal(status, MF_SYSTEM_ERROR);
    assert_mentions(&error, "cannot write checkpoint.mfc: File too large");
    assert_int_equal(read_back(*state, 0, &error), MF_OK);
    assert_int_equal(count_entries("."), 2);
  }
  assert_int_equal(sample_write_checkpoint(&from, "absent/a", 1, &error), MF_SYSTEM_ERROR);
  assert_mentions(&error, "absent/a: No such file");
  mf_mesh_destroy(from.mesh);
}

int run_checkpoint_tests(void) {
  const struct CMUnitTest tests[] = {
      OUTPUT_TEST(the_description_comes_back),     OUTPUT_TEST(values_come_back),
      OUTPUT_TEST(damage_to_any_byte_is_noticed),  OUTPUT_TEST(other_files_are_refused),
      OUTPUT_TEST(a_full_disk_keeps_the_last_one),
  };
  return cmocka_run_group_tests_name("checkpoint", tests, NULL, NULL);
}
