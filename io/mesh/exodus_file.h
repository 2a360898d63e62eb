// One Exodus file while it is being read.
#ifndef MF_IO_MESH_EXODUS_FILE_H
#define MF_IO_MESH_EXODUS_FILE_H

#include "io/mesh/dataset.h"
#include "io/mesh/notes.h"

typedef struct {
  mf_label label;
  mf_dataset_name type;
  int dimension;  // of its elements
  mf_shape shape; // if that is 2 or 3
  bool shell;     // sides 1 and 2 are its two faces, and the edges count from 3
  mf_global node_count, count;
  mf_global start;      // of its elements among the file's
  mf_global first_cell; // in the grid; -1 if it is set aside
  long long *nodes;     // [count][node_count]; nodes of the grid once the cells are read
} mf_exodus_block;

typedef struct {
  mf_dataset dataset;
  mf_grid *grid;
  mf_mesh_notes *notes;
  int dimension; // of the mesh's cells
  mf_global node_count, element_count, block_count;
  mf_exodus_block *blocks;
  mf_global *nodes;          // [node of the file]: that of the grid
  long long *element_ids;    // the user's
  long long *element_places; // which put the elements of a decomposed set in order
} mf_exodus_file;

// Of the blocks ("eb"), side sets ("ss") or node sets ("ns"). An id that repeats is replaced.
mf_status mf_exodus_read_labels(mf_exodus_file *file, const char *kind, mf_global count,
                                mf_label **labels);

// Once the cells are read.
mf_status mf_exodus_read_sets(mf_exodus_file *file);

#endif
