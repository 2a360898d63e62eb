// A side has a frame that moves with it: at the mean of its vertices, along its mean normal, and
// towards a vertex that is farthest from that line. Any such vertex of the second side may be the
// image of the one that is taken on the first.
#include "components/mesh/rotation.h"

#include <stdio.h>
#include <stdlib.h>

#include "components/mesh/vector.h"

// The part of a side's size by which an image's distance may differ, and still be tried.
static const double slack = 0.1;
// An axis that is this near to one of the coordinates is taken for it. The tilt that the rounding
// of a file gives it would not agree with a translation along it.
static const double least_tilt = 1e-5;
// Below this angle the centre is lost in round-off, and a translation serves.
static const double least_angle = 1e-6;

typedef struct {
  double origin[3], axes[3][3];
} frame;

void mf_rotation_move(const mf_rotation *rotation, int way, double x[3]) {
  mf_add3(x, -1, rotation->centre);
  mf_rotation_turn(rotation, way, x, 1);
  mf_add3(x, 1, rotation->centre);
}

mf_rotation_words mf_rotation_describe(const mf_rotation *rotation) {
  const double *a = rotation->axis, *c = rotation->centre;
  mf_rotation_words words;
  snprintf(words.text, sizeof words.text,
           "a rotation by %.7g degrees about (%g, %g, %g) through (%g, %g, %g)",
           rotation->angle * 180 / M_PI, a[0] + 0, a[1] + 0, a[2] + 0, c[0] + 0, c[1] + 0,
           c[2] + 0); // no -0
  return words;
}

// With only its first axis.
static frame frame_of(const mf_point_cloud *side, double sign) {
  frame made = {0};
  for (mf_global i = 0; i < side->count; i++)
    mf_add3(made.origin, 1, side->points[i].position);
  mf_scale3(made.origin, 1 / (double)side->count);
  mf_add3(made.axes[0], sign, side->normal);
  mf_normalize3(made.axes[0]);
  return made;
}

// Turns the second axis towards a point, and returns that point's distance from the first.
static double aim(frame *at, const double point[3]) {
  mf_subtract3(point, at->origin, at->axes[1]);
  mf_add3(at->axes[1], -mf_dot3(at->axes[1], at->axes[0]), at->axes[0]);
  const double distance = mf_normalize3(at->axes[1]);
  mf_cross3(at->axes[0], at->axes[1], at->axes[2]);
  return distance;
}

// The axis is at right angles to the change of each vector, which holds near half a turn too.
static void find_axis_and_angle(const frame *from, const frame *to, mf_rotation *rotation) {
  double changes[3][3], sines[3] = {0}, trace = 0, longest = 0;
  for (int a = 0; a < 3; a++) {
    double product[3];
    mf_subtract3(to->axes[a], from->axes[a], changes[a]);
    mf_cross3(from->axes[a], to->axes[a], product);
    mf_add3(sines, 0.5, product);
    trace += mf_dot3(from->axes[a], to->axes[a]);
  }
  for (int a = 0; a < 3; a++) {
    double product[3];
    mf_cross3(changes[a], changes[(a + 1) % 3], product);
    if (mf_norm3(product) > longest) {
      longest = mf_normalize3(product);
      mf_copy3(rotation->axis, product);
    }
  }
  for (int k = 0; k < 3; k++)
    rotation->axis[k] = fabs(rotation->axis[k]) < least_tilt ? 0 : rotation->axis[k];
  mf_scale3(rotation->axis, mf_dot3(rotation->axis, sines) < 0 ? -1 : 1);
  mf_normalize3(rotation->axis);
  rotation->angle = atan2(mf_dot3(rotation->axis, sines), (trace - 1) / 2);
}

// False if the frames differ by a translation. A shift along the axis is left out.
static bool find_rotation(const frame *from, const frame *to, double size, mf_rotation *rotation) {
  *rotation = (mf_rotation){0};
  find_axis_and_angle(from, to, rotation);
  const double *axis = rotation->axis, angle = rotation->angle;
  double chord[3], inwards[3];
  mf_subtract3(to->origin, from->origin, chord);
  if (!(angle > least_angle) || mf_is_zero3(axis))
    return false;
  mf_cross3(axis, chord, inwards);
  for (int k = 0; k < 3; k++)
    rotation->centre[k] = from->origin[k] + (chord[k] + inwards[k] / tan(angle / 2)) / 2;
  mf_add3(rotation->centre, -mf_dot3(rotation->centre, axis), axis);
  const double round_off = 1e-12 * (size + mf_norm3(from->origin)) / angle;
  for (int k = 0; k < 3; k++)
    rotation->centre[k] = fabs(rotation->centre[k]) < round_off ? 0 : rotation->centre[k];
  for (int l = 0; l < 3; l++) { // Rodrigues's formula
    double across[3];
    mf_cross3(axis, (double[3]){l == 0, l == 1, l == 2}, across);
    for (int k = 0; k < 3; k++)
      rotation->matrix[k][l] =
          axis[k] * axis[l] + cos(angle) * ((k == l) - axis[k] * axis[l]) + sin(angle) * across[k];
  }
  return true;
}

static int by_angle(const void *left, const void *right) {
  const double a = ((const mf_rotation *)left)->angle, b = ((const mf_rotation *)right)->angle;
  return (a > b) - (a < b);
}

// Keeps the points whose `misfit` is least, in order. Returns how many there are now.
static int keep_best(const double **points, double *misfits, int count, const double *point,
                     double misfit) {
  int place = count;
  for (; place > 0 && misfit < misfits[place - 1]; place--)
    if (place < MF_MAX_ROTATIONS) {
      points[place] = points[place - 1];
      misfits[place] = misfits[place - 1];
    }
  if (place < MF_MAX_ROTATIONS) {
    points[place] = point;
    misfits[place] = misfit;
  }
  return count + (count < MF_MAX_ROTATIONS);
}

int mf_rotation_list(int dimension, const mf_point_cloud sides[2],
                     mf_rotation found[MF_MAX_ROTATIONS]) {
  frame from = frame_of(&sides[0], 1), to = frame_of(&sides[1], -1);
  const double *farthest = from.origin;
  double size = 0;
  for (mf_global i = 0; i < sides[0].count; i++)
    if (aim(&from, sides[0].points[i].position) > size) {
      farthest = sides[0].points[i].position;
      size = aim(&from, farthest);
    }
  if (dimension == 2) {
    aim(&from, (double[3]){from.origin[0], from.origin[1], 1});
    aim(&to, (double[3]){to.origin[0], to.origin[1], 1});
    return find_rotation(&from, &to, size, found);
  }
  aim(&from, farthest);
  const double *images[MF_MAX_ROTATIONS];
  double misfits[MF_MAX_ROTATIONS];
  int image_count = 0, count = 0;
  for (mf_global i = 0; i < sides[1].count; i++) {
    const double misfit = fabs(aim(&to, sides[1].points[i].position) - size);
    if (misfit <= slack * size)
      image_count = keep_best(images, misfits, image_count, sides[1].points[i].position, misfit);
  }
  for (int i = 0; i < image_count; i++) {
    aim(&to, images[i]);
    count += find_rotation(&from, &to, size, &found[count]);
  }
  qsort(found, count, sizeof *found, by_angle);
  return count;
}
