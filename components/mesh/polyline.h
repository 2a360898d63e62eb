// Smooth curves through chains of straight segments: a 2-D boundary, or the creases of a 3-D one.
#ifndef MF_MESH_POLYLINE_H
#define MF_MESH_POLYLINE_H

#include "components/mesh/mesh.h"

// A kink is a corner if it is this many times what the curvature beside it explains. Where a smooth
// curve is resolved at all, its curvature does not change so fast from vertex to vertex.
enum { MF_CORNER_CONTRAST = 3 };

typedef struct {
  mf_global vertices[2];
  double tangents[2][3]; // at each end, of unit length and towards the other
} mf_segment;

// The angle below which two faces lie in one line or plane, if they are this wide at this place.
double mf_flat_angle(const mf_mesh *mesh, const double position[3], double width);

// Sets the tangents. They are continuous except at corners, and exact on lines and circles.
// A corner turns by more than `feature_angle`, in radians, or stands out by its contrast, or ends a
// straight stretch, or has other than two segments.
mf_status mf_polyline_find_tangents(const mf_mesh *mesh, double feature_angle, mf_segment *segments,
                                    mf_global count, mf_error *error);

#endif
