// The main of a test program that runs on several ranks.
#ifndef MF_TESTS_UNIT_WORLD_H
#define MF_TESTS_UNIT_WORLD_H

#include "components/base/comm.h"

extern mf_comm *world;

// The program's own. It returns the number of failures.
int run_suite(void);

#endif
