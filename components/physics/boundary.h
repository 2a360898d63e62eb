// The equation for the trace on a boundary, in the units of a flux. Used by face.c.
#ifndef MF_PHYSICS_BOUNDARY_H
#define MF_PHYSICS_BOUNDARY_H

#include "components/physics/face_law.h"

// `flux` is the numerical flux at the point, with or without the trace's pressure, and `d_flux` its
// change.
mf_conserved mf_boundary_condition(const mf_face_law *law, const mf_face_point *point,
                                   const mf_conserved *flux);
mf_conserved mf_boundary_condition_change(const mf_face_law *law, const mf_face_point *point,
                                          const mf_face_point *change, const mf_conserved *d_flux);

#endif
