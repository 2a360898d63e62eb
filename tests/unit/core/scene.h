// Packs of points on a face, at which the pointwise physics is tested. No value is 1, so that a
// missing factor shows, and each lane has its own normal and state.
#ifndef MF_TESTS_CORE_SCENE_H
#define MF_TESTS_CORE_SCENE_H

#include "components/physics/face.h"

typedef struct {
  double mach; // along the normal
  mf_gas gas;
  mf_boundary_values values;
  mf_face_law law; // it points into the scene
  mf_face_point point;
  mf_conserved other; // any vector
} scene;

// They run through inflow and outflow, below and above the speed of sound, with each wave's speed
// near zero and far from it; through inlets of both regimes; and through the laws of viscosity.
enum { scene_count = 9 * 2 * 3 };

void scene_set(scene *self, int number);

// Entries from -1 to 1.
mf_conserved random_conserved(int seed);
mf_face_point random_point(int seed);

#endif
