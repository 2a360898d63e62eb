// A small mesh with all that makes output hard, and fields that are known everywhere on it.
// test_readers.py has the same facts.
#ifndef MF_TESTS_OUTPUT_SAMPLE_H
#define MF_TESTS_OUTPUT_SAMPLE_H

#include "io/output/checkpoint.h"
#include "io/output/solution.h"

// The unit square or cube, bent by x += y^2 / 4. It has three blocks, the second of them empty,
// and an empty side set after the box's own. m is 1, 2 or 3. Of three ranks, rank 0 owns nothing.
typedef struct {
  mf_mesh *mesh; // this rank's part
  int *subdivisions;
  mf_distribution distribution;
  int variable_count;
  double time;
  int calls_left; // the process is killed in the call that takes this to 0
} sample;

// Aborts on failure. mf_mesh_destroy(mesh) frees it.
sample sample_make(const mf_comm *comm, int dimension, int cells, int degree);

mf_solution_options sample_solution(const sample *from, const char *path, int64_t steps);

// Variable v is (v + 1) (x + 2 y + 3 z) + time.
mf_status sample_write_step(sample *from, mf_solution *solution, double time, mf_error *error);

// Element e has `scale` (e % 5) values, and value i is e + i / 8 + time.
enum { sample_fingerprint = 12345 };
mf_status sample_write_checkpoint(sample *from, const char *path, int scale, mf_error *error);

#endif
