#include "components/mesh/mesh_lines.h"

#include "components/mesh/vector.h"

enum { most_spokes = 16 }; // a pole has more, and no line
// An edge is long if it is this many times the shortest at its vertex.
static const double long_ratio = 2;

// The long edges at a fan, other than creases and the diagonals of quadrilaterals.
typedef struct {
  int count;
  bool at_crease;
  mf_global fans[most_spokes];
  double chords[most_spokes][3];
} spokes;

static spokes find_spokes(const mf_skin *skin, mf_global fan) {
  const mf_global *first = skin->fan_corners + skin->fan_starts[fan];
  const mf_global count = skin->fan_starts[fan + 1] - skin->fan_starts[fan];
  const double *centre = mf_skin_position(skin, *first);
  spokes found = {0};
  double shortest = INFINITY;
  for (mf_global i = 0; i < 2 * count && count <= most_spokes / 2; i++)
    shortest =
        fmin(shortest,
             mf_distance3(centre, mf_skin_position(skin, mf_skin_turn(first[i / 2], 1 + i % 2))));
  for (mf_global i = 0; i < 2 * count && count <= most_spokes / 2; i++) {
    const mf_global end = mf_skin_turn(first[i / 2], 1 + i % 2);
    const mf_global edge = mf_skin_turn(first[i / 2], 2 - i % 2),
                    other = mf_skin_across(skin, edge);
    found.at_crease |= other < 0;
    if (other < edge || skin->faces[other / 3].cell == skin->faces[edge / 3].cell)
      continue;
    mf_subtract3(mf_skin_position(skin, end), centre, found.chords[found.count]);
    found.fans[found.count] = mf_skin_fan(skin, end);
    found.count += mf_norm3(found.chords[found.count]) > long_ratio * shortest;
  }
  return found;
}

// Of the circle through the origin and two points. Inversion in the origin makes it a line.
static void tangent_of_circle(const double a[3], const double b[3], double tangent[3]) {
  for (int k = 0; k < 3; k++)
    tangent[k] = a[k] / mf_dot3(a, a) - b[k] / mf_dot3(b, b);
  mf_normalize3(tangent);
}

// A line that goes no further than one edge is taken to be straight.
static bool find_ending_line(const mf_skin *skin, const spokes *own, double least_turn,
                             double tangent[3]) {
  bool found = false;
  for (int i = 0; i < own->count; i++) {
    const spokes next = find_spokes(skin, own->fans[i]);
    if (own->count == 1 && next.count == 1 && next.at_crease) {
      mf_copy3(tangent, own->chords[i]);
      mf_normalize3(tangent);
      return true;
    }
    for (int j = 0; j < next.count; j++) {
      const double turn = mf_angle3(own->chords[i], next.chords[j]);
      if (!(turn < least_turn))
        continue;
      double far[3];
      mf_copy3(far, own->chords[i]);
      mf_add3(far, 1, next.chords[j]);
      tangent_of_circle(own->chords[i], far, tangent);
      least_turn = turn;
      found = true;
    }
  }
  return found;
}

bool mf_skin_find_line(const mf_skin *skin, mf_global fan, double feature_angle,
                       double tangent[3]) {
  const spokes own = find_spokes(skin, fan);
  if (own.at_crease)
    return find_ending_line(skin, &own, feature_angle, tangent);
  double least_turn = feature_angle;
  for (int i = 0; i < own.count; i++)
    for (int j = 0; j < i; j++) {
      const double turn = M_PI - mf_angle3(own.chords[i], own.chords[j]);
      if (turn < least_turn) {
        tangent_of_circle(own.chords[i], own.chords[j], tangent);
        least_turn = turn;
      }
    }
  return least_turn < feature_angle;
}
