// What the tests of the output share. Every rank runs every test, in a new, empty current
// directory. Their state is the mf_comm of all ranks.
#ifndef MF_TESTS_OUTPUT_HARNESS_H
#define MF_TESTS_OUTPUT_HARNESS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "components/base/comm.h"

int enter_new_directory(void **state);
int remove_directory(void **state);
#define OUTPUT_TEST(test)                                                                          \
  cmocka_unit_test_setup_teardown(test, enter_new_directory, remove_directory)

int run_json_tests(void);
int run_directory_tests(void);
int run_history_tests(void);
int run_checkpoint_tests(void);
int run_solution_tests(void);

// Collective: rank 0 does it, after all ranks have arrived and before any goes on.
void put_text(const char *path, const char *mode, const char *text);
void set_length(const char *path, long length);
void flip_bit(const char *path, long offset, int bit);

// Collective. No file can grow beyond this many bytes, as on a full disk; -1 lifts the limit.
void limit_files(long bytes);

// Collective: no rank goes on before all have looked.
long length_of(const char *path); // -1 if there is no such file
int count_entries(const char *folder);
void assert_file_holds(const char *path, const char *text);

void assert_mentions(const mf_error *message, const char *part);

#endif
