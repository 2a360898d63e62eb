// A Gmsh file while it is being read.
#ifndef MF_IO_MESH_GMSH_FILE_H
#define MF_IO_MESH_GMSH_FILE_H

#include "components/mesh/table.h"
#include "io/mesh/notes.h"
#include "io/mesh/scanner.h"

// The physical groups that an entity or an element is in.
typedef struct {
  int64_t count;
  const int64_t *tags;
  int64_t partition; // that it belongs to; 0 if the mesh has none
} mf_gmsh_groups;

// The tables' keys are {tag, dimension}, with dimension 0 for nodes.
typedef struct {
  mf_pool pool;
  mf_scanner scanner;
  mf_grid *grid;
  mf_mesh_notes *notes;
  int version;       // 2 or 4
  mf_table nodes;    // mf_global: the node of the grid
  mf_table names;    // const char *: of a physical group
  mf_table entities; // mf_gmsh_groups
  // The elements are gone through twice: first only to find the next two.
  bool first_pass;
  int dimension;
  int64_t largest_tag[4];  // of the physical groups of each dimension
  bool shared_cells;       // some are in several physical groups
  int64_t partition_count; // as the file states it; 0 if it does not
  int64_t partition;       // that all cells so far are in; -1 if they are in several
} mf_gmsh_file;

// From the start of an $Elements section's content to its end.
void mf_gmsh_read_elements(mf_gmsh_file *file);

#endif
