// The normals of a smooth patch at its vertices, from a surface that is fitted to those nearby.
#ifndef MF_MESH_NORMALS_H
#define MF_MESH_NORMALS_H

#include "components/mesh/skin.h"

// Starts as {0}.
typedef struct {
  double tangents[2][3]; // of unit length; the caller sets those of the creases that bound it
  double normal[3];
} mf_fan_frame;

// Sets frames[fan].normal for the chosen faces, with unit length and at right angles to the
// creases. It is all but exact on planes, cylinders and spheres. The tip of a cone, whose faces
// turn far beyond `feature_angle`, gets 0.
void mf_skin_find_normals(const mf_skin *skin, double feature_angle, mf_fan_frame *frames);

#endif
