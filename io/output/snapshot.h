// The last time step of a solution file, read back.
#ifndef MF_OUTPUT_SNAPSHOT_H
#define MF_OUTPUT_SNAPSHOT_H

#include "io/mesh/dataset.h"

typedef struct {
  mf_dataset file; // it owns the arrays
  int dimension;
  double time;
  mf_global node_count, cell_count;
  double *coordinates[3]; // the first `dimension`
  mf_global *cells;       // [cell][dimension + 1]: nodes
  size_t step;
} mf_snapshot;

// Of a file, or of the series in an output directory. MF_BAD_INPUT if there is no step that can be
// read. There is nothing to close then.
mf_status mf_snapshot_open_last(mf_snapshot *snapshot, const char *path, mf_error *error);
void mf_snapshot_close(mf_snapshot *snapshot);

bool mf_snapshot_has(mf_snapshot *snapshot, const char *nodal_variable);

// Fills values[node] with a nodal variable, or with the length of the vector of that name.
mf_status mf_snapshot_read(mf_snapshot *snapshot, const char *name, double *values);

// Gives subdivisions[cell], the m of its macro-element.
mf_status mf_snapshot_read_subdivisions(mf_snapshot *snapshot, const double **subdivisions);

#endif
