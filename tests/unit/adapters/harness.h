// What the adapters' tests share. Every rank runs every test.
#ifndef MF_TESTS_ADAPTERS_HARNESS_H
#define MF_TESTS_ADAPTERS_HARNESS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "components/base/comm.h"

// Each file's tests. Their state is the mf_comm of all ranks.
int run_comm_tests(CMFixtureFunction setup);
int run_krylov_tests(CMFixtureFunction setup);
int run_lu_tests(CMFixtureFunction setup);
int run_partition_tests(CMFixtureFunction setup);
int run_runtime_tests(CMFixtureFunction setup);

#endif
