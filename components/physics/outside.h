// The state beyond an open boundary: what the user gave, completed from the state inside. All
// energies are measured from the law's level.
#ifndef MF_PHYSICS_OUTSIDE_H
#define MF_PHYSICS_OUTSIDE_H

#include "components/physics/face_law.h"

// With its change for a change of the state inside.
typedef struct {
  mf_conserved value, change;
} mf_varied_state;

mf_varied_state mf_outside(const mf_face_law *law, mf_conserved inside, mf_conserved d_inside);

// The normal shock that would raise the flow at an outlet to the outlet's pressure. Its share is 1
// if it runs into a supersonic stream, and 0 if it is swept out or the stream is clearly subsonic.
typedef struct {
  mf_varied_state behind;
  mf_pack share, d_share;
} mf_entering_shock;

mf_entering_shock mf_outside_shock(const mf_face_law *law, mf_conserved inside,
                                   mf_conserved d_inside);

MF_INLINE mf_conserved mf_prescribed_state(const mf_face_law *law) {
  const mf_boundary_values *given = law->values;
  return mf_face_gauge(
      law, (mf_primitive){given->density, given->velocity, given->pressure, given->nu_tilde});
}

#endif
