// The numbers of a Plot3D file in sequence, whether it is text, a stream of bytes, or Fortran's
// unformatted records.
#ifndef MF_IO_MESH_PLOT3D_NUMBERS_H
#define MF_IO_MESH_PLOT3D_NUMBERS_H

#include "io/mesh/scanner.h"

// A copy keeps its place in the file. In binary files `scanner.raw` is set.
typedef struct {
  mf_scanner scanner;
  int real_bytes;  // of a coordinate in a binary file: 4 or 8
  int64_t repeats; // how often `value` is still to come, after Fortran's 3*1.5
  double value;
} mf_plot3d_numbers;

double mf_plot3d_real(mf_plot3d_numbers *numbers);

// -1 where the text has no plain integer.
int64_t mf_plot3d_integer(mf_plot3d_numbers *numbers);

// Whether nothing but separators is left on the line of text.
bool mf_plot3d_at_line_end(const mf_plot3d_numbers *numbers);

// How many numbers a text holds, and how many words they take.
void mf_plot3d_count(const mf_plot3d_numbers *numbers, double *values, int64_t *words);

// How far the file is a chain of Fortran records, each between two copies of its length.
typedef enum { MF_NO_RECORDS, MF_BROKEN_RECORDS, MF_WHOLE_RECORDS } mf_fortran_records;

// Takes the lengths out of a whole chain and sets the byte order. It leaves any other file as it
// is.
mf_fortran_records mf_plot3d_strip_records(mf_plot3d_numbers *numbers);

#endif
