// A picture of a nodal variable on a plane through the mesh.
#ifndef MF_REPORT_SLICE_H
#define MF_REPORT_SLICE_H

#include <stdint.h>

#include "io/output/snapshot.h"

typedef struct {
  int normal;   // the axis; 2 in 2-D
  double level; // of the plane along it
  int axes[2];  // across the picture, and up
  double low[2], high[2];
  int width, height; // in pixels
} mf_slice;

// Takes the plane across an axis, and the part of it, on which values[node] vary most from node to
// node. That finds a small body in a wide far field.
mf_slice mf_slice_choose(const mf_snapshot *snapshot, const double *values);

// Fills colours[height][width] as an mf_picture has them, and gives the values at the ends of the
// scale. `work` has as many entries.
void mf_slice_paint(const mf_slice *slice, const mf_snapshot *snapshot, const double *values,
                    double *work, uint8_t *colours, double range[2]);

#endif
