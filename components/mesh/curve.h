// Recovers smooth boundaries from the vertices of a straight mesh, as cubic elements.
//
// The boundary is cut at its creases (skin.h). Lines get a tangent at each vertex (polyline.h) and
// surfaces a normal (normals.h), from which each edge becomes a cubic. Springs carry these offsets
// through thin layers (springs.h), and what would still invert an element is taken back (easing.h).
// No vertex moves.
#ifndef MF_MESH_CURVE_H
#define MF_MESH_CURVE_H

#include "components/mesh/mesh.h"

// Sides are given by name or id, as in sets.h. Names that are unknown are passed over.
typedef struct {
  double feature_angle; // in degrees: faces that meet at more make a sharp edge
  int side_count;
  const char *const *sides; // none stands for the whole boundary and the walls
  int wall_count;
  const char *const *walls; // side sets whose inner faces will become a boundary
} mf_curve_options;

enum { MF_DEFAULT_FEATURE_ANGLE = 30 };

typedef struct {
  bool was_curved;          // the mesh kept its own boundaries, and was only eased
  mf_global curved_faces;   // of the boundary
  mf_global inverted_count; // of the elements that came curved
  mf_global eased_count;    // of the elements that could not keep all of their curvature
} mf_curve_report;

// A mesh that is curved already only has its inverted elements eased. One that is inverted even
// when it is straight stays so. Periodic sides must not have been joined yet.
mf_status mf_mesh_curve(mf_mesh *mesh, const mf_curve_options *options, mf_curve_report *report,
                        mf_error *error);

// Whether the mesh is straight, and curving it with the defaults would change it.
mf_status mf_mesh_is_faceted(const mf_mesh *mesh, bool *faceted, mf_error *error);

#endif
