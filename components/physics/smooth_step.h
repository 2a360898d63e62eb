// A switch with a continuous derivative, as Newton's method needs.
#ifndef MF_PHYSICS_SMOOTH_STEP_H
#define MF_PHYSICS_SMOOTH_STEP_H

#include "components/base/pack.h"

// It is 0 up to `off`, and rises as a cubic to 1 at `on`.
typedef struct {
  double off, on;
} mf_ramp;

typedef struct {
  mf_pack value, slope;
} mf_smooth_step;

MF_INLINE mf_smooth_step mf_smooth_step_at(mf_ramp ramp, mf_pack x) {
  const double scale = 1 / (ramp.on - ramp.off);
  const mf_pack line = (x - ramp.off) * scale;
  const mf_pack t = mf_select(line < 1, mf_keep(line > 0, line), mf_splat(1));
  return (mf_smooth_step){t * t * (3 - 2 * t), 6 * scale * t * (1 - t)};
}

#endif
