// What the writers have in common. Throughout io/output a collective call returns the same status,
// error and note on every rank. A write that fails is MF_SYSTEM_ERROR.
// A limit on the size of files is reported so too, if the program ignores SIGXFSZ.
#ifndef MF_OUTPUT_TYPES_H
#define MF_OUTPUT_TYPES_H

#include "components/mesh/part.h"

// Something that was done and that the user should be told. The text is empty if there is nothing.
typedef mf_error mf_note;

typedef struct {
  const char *name;
  double value;
} mf_named_value;

// This rank's part of a solution, which may be empty.
typedef struct {
  const mf_part *part;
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
