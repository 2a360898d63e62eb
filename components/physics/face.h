// What happens at points on a side of a macro-element: the numerical flux out of it, and its share
// of the equation that determines the trace.
#ifndef MF_PHYSICS_FACE_H
#define MF_PHYSICS_FACE_H

#include "components/physics/face_law.h"

// The pressure in the flux is measured from that of the law's energy level. On an inner face the
// fluxes out of both sides sum to zero: the condition is the flux less the trace's pressure, which
// cancels in that sum. Its change is the flux's own, since that of the pressure cancels too.
typedef struct {
  mf_conserved flux, condition;
} mf_face_terms;

mf_face_terms mf_face_evaluate(const mf_face_law *law, const mf_face_point *point);
mf_face_terms mf_face_change(const mf_face_law *law, const mf_face_point *point,
                             const mf_face_point *change);

// The unknowns of a point. The last is followed by those for the other directions.
enum { MF_BY_TRACE, MF_BY_STATE, MF_BY_GRADIENT };

typedef struct {
  mf_conserved by[MF_BY_GRADIENT + MF_DIMENSION];
} mf_face_changes;

// For each of some changes, that of the flux when it is made in each unknown in turn, and on a
// boundary that of the condition. Inviscid flow leaves those by the gradient unset.
void mf_face_differentiate(const mf_face_law *law, const mf_face_point *point, int count,
                           const mf_conserved *changes, mf_face_changes *fluxes,
                           mf_face_changes *conditions);

#endif
