// The state beyond an open boundary: what the user gave, completed from the state inside.
#ifndef MF_PHYSICS_OUTSIDE_H
#define MF_PHYSICS_OUTSIDE_H

#include "components/physics/face.h"

typedef struct {
  mf_conserved state, change;
} mf_outside_state;

// With its change for a change of the state inside.
mf_outside_state mf_outside(const mf_face_law *law, mf_conserved inside, mf_conserved d_inside);

MF_INLINE mf_conserved mf_prescribed_state(const mf_face_law *law) {
  const mf_boundary_values *given = law->values;
  return mf_conserve(law->gas, (mf_primitive){given->density, given->velocity, given->pressure});
}

#endif
