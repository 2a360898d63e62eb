// The whole state of a run, in a file that any number of ranks can read. docs/output.md has the
// format.
#ifndef MF_OUTPUT_CHECKPOINT_H
#define MF_OUTPUT_CHECKPOINT_H

#include "io/output/types.h"

typedef struct {
  int subdivisions;
  int side_subdivisions[4]; // in 2-D the last is 0
  int value_count;
} mf_checkpoint_element;

// All that a checkpoint holds but the elements' values.
typedef struct {
  uint64_t fingerprint; // of the mesh
  int dimension, degree;
  mf_global element_count;               // of the whole mesh
  const mf_checkpoint_element *elements; // those that this rank writes, or has selected
  int scalar_count;
  const mf_named_value *scalars; // step, time and so on; a name has at most 55 bytes
} mf_checkpoint_contents;

typedef struct {
  const char *path;
  mf_holdings holdings; // this rank's elements
  mf_checkpoint_contents contents;
  const char *version, *deck; // of the program and the run, for people to read
} mf_checkpoint_options;

// Collective. The source gives values[value_count]. The file is replaced in one step, once the new
// one is on disk; a failure leaves the old one as it was.
mf_status mf_checkpoint_write(const mf_checkpoint_options *options, mf_element_source source,
                              mf_error *error);

typedef struct mf_checkpoint mf_checkpoint;

// Collective; every rank opens the file. MF_BAD_INPUT if it is missing, no checkpoint, damaged, cut
// short, of a newer format, or from a mesh with another fingerprint.
mf_status mf_checkpoint_open(const mf_comm *comm, const char *path, uint64_t fingerprint,
                             mf_checkpoint **checkpoint, mf_error *error);

// Collective. Fills the contents' `elements` with these of the mesh, in place of any earlier ones.
mf_status mf_checkpoint_select(mf_checkpoint *checkpoint, mf_indices wanted, mf_error *error);

// These belong to the checkpoint.
const char *mf_checkpoint_path(const mf_checkpoint *checkpoint);
const mf_checkpoint_contents *mf_checkpoint_describe(const mf_checkpoint *checkpoint);

// `fallback` if the file has none of that name.
double mf_checkpoint_scalar(const mf_checkpoint *checkpoint, const char *name, double fallback);

// The elements that one rank wants, in any order and by their places among those selected; and the
// taker of each one's values[value_count].
typedef struct {
  int count;
  const mf_global *elements;
  void *context;
  void (*put)(void *context, mf_global element, const double *values);
} mf_checkpoint_request;

// Collective. MF_BAD_INPUT if an element that some rank wants is damaged; so read them before
// opening the history and the solution, which drop what is later than the checkpoint.
mf_status mf_checkpoint_read(const mf_checkpoint *checkpoint, const mf_checkpoint_request *request,
                             mf_error *error);

void mf_checkpoint_destroy(mf_checkpoint *checkpoint);

#endif
