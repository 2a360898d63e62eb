// The directions in which the forces on a body in the freestream are told.
#ifndef MF_APP_WIND_AXES_H
#define MF_APP_WIND_AXES_H

#include "io/deck/deck.h"

// Unit vectors along the mesh's axes. Drag, side and lift are a right-handed triad.
typedef struct {
  double drag[3]; // along the stream
  double side[3], lift[3];
  double pitch[3]; // fixed in the body; a positive moment about it raises the nose
} mf_wind_axes;

mf_wind_axes mf_wind_axes_of(const mf_deck_freestream *stream, int dimension);

#endif
