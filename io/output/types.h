// What the writers have in common. Throughout io/output a collective call returns the same status,
// error and note on every rank. Rank 0 does the writing; a write that fails is MF_SYSTEM_ERROR.
// A limit on the size of files is reported so too, if the program ignores SIGXFSZ.
#ifndef MF_OUTPUT_TYPES_H
#define MF_OUTPUT_TYPES_H

#include "components/base/comm.h"
#include "components/mesh/mesh.h"

// Something that was done and that the user should be told. The text is empty if there is nothing.
typedef mf_error mf_note;

typedef struct {
  const char *name;
  double value;
} mf_named_value;

// How a solution is spread over the mesh and the ranks. It is the same on every rank.
typedef struct {
  const mf_comm *comm;
  const mf_mesh *mesh;
  const int *owners;       // [element]: its rank; a rank may own none
  const int *subdivisions; // [element]: m
  int degree;              // p
} mf_distribution;

// Gives the values of one macro-element. It is called on the owner, once for each element and in
// ascending order, and must not communicate.
typedef struct {
  void *context;
  void (*get)(void *context, mf_global element, double *values);
} mf_element_source;

#endif
