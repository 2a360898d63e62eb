// The map from barycentric coordinates to space. Reference coordinate a is barycentric a + 1.
#ifndef MF_MESH_GEOMETRY_H
#define MF_MESH_GEOMETRY_H

#include "components/mesh/mesh.h"

// In 2-D the matrices are completed with a 1 for z.
typedef struct {
  double position[3];
  double inverse[3][3]; // [a][k]: the derivative of reference coordinate a by x_k
  double volume;        // that the element would have if the map were everywhere as it is here
} mf_map;

mf_map mf_mesh_map(const mf_mesh *mesh, mf_global element, const double barycentric[4]);

// The same at the centre.
mf_map mf_mesh_centre(const mf_mesh *mesh, mf_global element);

// The outward normal of a side at a point on it, as long as the area that the side would have if
// the map were everywhere as it is there.
void mf_map_normal(const mf_map *map, int dimension, int side, double normal[3]);

// These follow curved shapes.
double mf_mesh_element_volume(const mf_mesh *mesh, mf_global element);
double mf_mesh_side_area(const mf_mesh *mesh, mf_mesh_side side);

// Finds the element with the lowest index that holds a point, or failing that one that misses it
// by no more than the mesh can tell (a point on a curved wall). False if there is none.
bool mf_mesh_locate(const mf_mesh *mesh, const double point[3], mf_global *element,
                    double barycentric[4]);

#endif
