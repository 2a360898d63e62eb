// The built-in mesh of a rectangle or a box.
#ifndef MF_MESH_BOX_H
#define MF_MESH_BOX_H

#include "components/mesh/mesh.h"

typedef struct {
  int dimension; // 2 or 3
  int cells[3];
  double lower[3], upper[3];
} mf_box;

// Two triangles or Kuhn's six tetrahedra to a cell, around the diagonal from its lower to its upper
// corner. The side sets are xmin, xmax, ymin, ymax, zmin, zmax with ids 1 to 6, and the block is
// fluid with id 1. Element ids count the cells from 1, with x running fastest.
mf_status mf_mesh_create_box(const mf_box *box, mf_mesh **mesh, mf_error *error);

#endif
