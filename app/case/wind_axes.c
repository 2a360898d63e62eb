#include "app/case/wind_axes.h"

#include "components/mesh/vector.h"

// The stream is cos(sideslip) (cos(attack) aft + sin(attack) up) + sin(sideslip) pitch.
mf_wind_axes mf_wind_axes_of(const mf_deck_freestream *stream, int dimension) {
  const double attack = stream->angle_of_attack * M_PI / 180, slip = stream->sideslip * M_PI / 180;
  const bool y_is_up = dimension == 2 || stream->up == MF_DECK_Y_UP;
  const double aft[3] = {1, 0, 0}, up[3] = {0, y_is_up, !y_is_up};
  mf_wind_axes axes = {0};
  mf_cross3(up, aft, axes.pitch);
  mf_add3(axes.drag, cos(slip) * cos(attack), aft);
  mf_add3(axes.drag, cos(slip) * sin(attack), up);
  mf_add3(axes.drag, sin(slip), axes.pitch);
  mf_add3(axes.lift, -sin(attack), aft);
  mf_add3(axes.lift, cos(attack), up);
  mf_cross3(axes.lift, axes.drag, axes.side);
  return axes;
}
