// Grids for tests: the unit square or cube in cells of one shape, carried through a map.
#ifndef MF_TESTS_MESH_LATTICES_H
#define MF_TESTS_MESH_LATTICES_H

#include "components/mesh/build.h"

typedef struct {
  mf_shape shape; // six pyramids or two wedges make a cube; tetrahedra are not offered
  int node_count;
  int cells;                // along each axis
  void (*map)(double x[3]); // null leaves the points as they are
  uint64_t seed;            // unless it is 0, shuffles the nodes and turns each cube at random
} lattice;

// Side sets and ids are those of the built-in box. Element ids count from 1001.
mf_grid lattice_grid(lattice layout);

// From 0 to 1.
double random_number(uint64_t *state);

#endif
