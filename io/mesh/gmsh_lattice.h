// The order in which Gmsh lists the nodes of an element of high order.
#ifndef MF_IO_MESH_GMSH_LATTICE_H
#define MF_IO_MESH_GMSH_LATTICE_H

#include "components/mesh/shape.h"

// Fills indices[node of Gmsh] with its index in the lattice of shape.h.
void mf_gmsh_lattice(mf_shape shape, int order, int indices[MF_MAX_LATTICE_NODES]);

#endif
