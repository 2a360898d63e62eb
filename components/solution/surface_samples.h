// The flow at points of a surface, each of which stands for a part of its area.
//
// In 2-D the points are evenly spaced along each side, from end to end, and the trapezoidal rule
// over them gives the side's force. In 3-D they are the quadrature points.
#ifndef MF_SOLUTION_SURFACE_SAMPLES_H
#define MF_SOLUTION_SURFACE_SAMPLES_H

#include "components/mesh/surface.h"
#include "components/solution/side_flux.h"

typedef struct {
  double position[3], normal[3], area; // the normal points out of the fluid
  double fields[MF_SIDE_FIELDS];
  double y_plus; // of the first node off a no-slip wall, and else 0
} mf_surface_sample;

int mf_surface_sample_count(const mf_space *space, const mf_surface *surface, mf_global side);
typedef void mf_surface_sample_visitor(void *context, const mf_surface_sample *sample);
void mf_surface_sample_side(const mf_space *space, const double *state, const mf_surface *surface,
                            mf_global side, mf_surface_sample_visitor *visit, void *context);

#endif
