// The connected regions of a mesh: elements that share a face, periodic or not, are in one region.
#ifndef MF_MESH_REGIONS_H
#define MF_MESH_REGIONS_H

#include "components/mesh/mesh.h"

// Fills regions[element], numbered from 0 in the order of their first elements. Returns how many.
int mf_mesh_find_regions(const mf_mesh *mesh, int *regions);

#endif
