#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/output/json.h"
#include "io/output/summary.h"
#include "tests/unit/output/harness.h"

static char written[256];

static mf_json start(void) {
  return (mf_json){.stream = fmemopen(written, sizeof written, "w")};
}

static const char *as_number(double value) {
  mf_json json = start();
  mf_json_number(&json, NULL, value);
  fclose(json.stream);
  return written;
}

static const char *as_string(const char *text) {
  mf_json json = start();
  mf_json_string(&json, NULL, text);
  fclose(json.stream);
  return written;
}

static void numbers_are_short_and_exact(void **state) {
  (void)state;
  assert_string_equal(as_number(0.1), "0.1");
  assert_string_equal(as_number(100), "100");
  assert_string_equal(as_number(1.0 / 3), "0.3333333333333333");
  assert_string_equal(as_number(DBL_TRUE_MIN), "5e-324");
  assert_string_equal(as_number(NAN), "null");
  assert_string_equal(as_number(-INFINITY), "null");
  uint64_t bits = 1;
  for (int i = 0; i < 10000; i++) {
    bits = bits * 6364136223846793005U + 1442695040888963407U;
    double value;
    memcpy(&value, &bits, sizeof value);
    assert_true(!isfinite(value) || strtod(as_number(value), NULL) == value);
  }
}

static void any_bytes_become_utf8(void **state) {
  (void)state;
  assert_string_equal(as_string("a\"\\\n\x01"), "\"a\\\"\\\\\\n\\u0001\"");
  assert_string_equal(as_string("\xc3\xa9\xe2\x82\xac\xf0\x9f\x98\x80"),
                      "\"\xc3\xa9\xe2\x82\xac\xf0\x9f\x98\x80\"");
  assert_string_equal(as_string("\xe2\x82"), "\"\\u00e2\\u0082\"");            // cut short
  assert_string_equal(as_string("\xc0\xaf"), "\"\\u00c0\\u00af\"");            // overlong
  assert_string_equal(as_string("\xed\xa0\x80"), "\"\\u00ed\\u00a0\\u0080\""); // a surrogate
  assert_string_equal(as_string("\xf4\x90\x80\x80"), "\"\\u00f4\\u0090\\u0080\\u0080\"");
}

static void containers_nest(void **state) {
  (void)state;
  mf_json json = start();
  mf_json_begin_array(&json, NULL);
  mf_json_begin_object(&json, NULL);
  mf_json_end_object(&json);
  mf_json_begin_object(&json, NULL);
  mf_json_boolean(&json, "a", true);
  mf_json_numbers(&json, "b", (double[]){1, 2}, 2);
  mf_json_end_object(&json);
  mf_json_end_array(&json);
  fclose(json.stream);
  assert_string_equal(written, "[\n  {},\n  {\n    \"a\": true,\n    \"b\": [1, 2]\n  }\n]\n");
}

static void a_full_disk_keeps_the_last_summary(void **state) {
  mf_error error;
  put_text("summary.json", "w", "{}");
  limit_files(100);
  const mf_status status = mf_summary_write(*state, "summary.json", &(mf_summary){0}, &error);
  limit_files(-1);
  assert_int_equal(status, MF_SYSTEM_ERROR);
  assert_mentions(&error, "cannot write summary.json: File too large");
  assert_file_holds("summary.json", "{}");
  assert_int_equal(count_entries("."), 1);
}

int run_json_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(numbers_are_short_and_exact),
      cmocka_unit_test(any_bytes_become_utf8),
      cmocka_unit_test(containers_nest),
      OUTPUT_TEST(a_full_disk_keeps_the_last_summary),
  };
  return cmocka_run_group_tests_name("json", tests, NULL, NULL);
}
