#include "components/mesh/resampling.h"

#include <string.h>

#include "components/mesh/shape.h"
#include "components/mesh/vector.h"

enum { max_order = 4 };

// Stretching is the ratio of a line's longest chord to its shortest. While it is mild, one
// polynomial goes through all points. Through points that crowd at one end that would swing wide,
// so where it is strong each chord gets the parabolas through its neighbours.
static const double mild_stretching = 3, strong_stretching = 8;
// The parameter grows with a power of each chord's length. The centripetal power 1/2 follows a
// curve best where the points crowd into its bends. The chordal power 1 cannot fold, and leaves a
// straight line's cells straight: it serves where the stretching is strong, or the line turns by
// less than this angle at a point.
static const double slight_turning = 0.02;

typedef struct {
  int order;
  double points[max_order + 1][3];
  double parameters[max_order + 1]; // from 0 to 1
  double mildness;                  // from 0 for strong stretching to 1
} grid_line;

double mf_turning_angle(const double a[3], const double b[3], const double c[3]) {
  double before[3], after[3], normal[3];
  mf_subtract3(b, a, before);
  mf_subtract3(c, b, after);
  mf_cross3(before, after, normal);
  return atan2(mf_norm3(normal), mf_dot3(before, after));
}

// False if two points coincide, as on an axis.
static bool choose_parameters(grid_line *line) {
  double chords[max_order], shortest = INFINITY, longest = 0, turning = 0;
  for (int i = 0; i < line->order; i++) {
    chords[i] = mf_distance3(line->points[i], line->points[i + 1]);
    shortest = fmin(shortest, chords[i]);
    longest = fmax(longest, chords[i]);
    if (i > 0)
      turning += mf_turning_angle(line->points[i - 1], line->points[i], line->points[i + 1]);
  }
  if (!(shortest > 0))
    return false;
  const double mildness =
      log(strong_stretching * shortest / longest) / log(strong_stretching / mild_stretching);
  line->mildness = fmin(fmax(mildness, 0), 1);
  const double bend = fmin(turning / (line->order - 1) / slight_turning, 1);
  const double power = 1 - 0.5 * line->mildness * bend * bend;
  for (int i = 0; i < line->order; i++)
    line->parameters[i + 1] = line->parameters[i] + pow(chords[i], power);
  for (int i = 1; i <= line->order; i++)
    line->parameters[i] /= line->parameters[line->order];
  return true;
}

// Adds a share of the polynomial through some of the points, taken from the line's start.
static void add_polynomial(const grid_line *line, int first, int last, double t, double share,
                           double x[3]) {
  const double *at = line->parameters;
  for (int i = first; i <= last; i++) {
    double weight = share, step[3];
    for (int j = first; j <= last; j++)
      weight *= j == i ? 1 : (t - at[j]) / (at[i] - at[j]);
    mf_subtract3(line->points[i], line->points[0], step);
    mf_add3(x, weight, step);
  }
}

static void evaluate(const grid_line *line, double t, double x[3]) {
  const double *at = line->parameters;
  int chord = 0;
  while (chord + 1 < line->order && at[chord + 1] < t)
    chord++;
  const double later = chord == 0                 ? 1
                       : chord + 1 == line->order ? 0
                                                  : (t - at[chord]) / (at[chord + 1] - at[chord]);
  double away[3] = {0};
  add_polynomial(line, 0, line->order, t, line->mildness, away);
  if (later < 1)
    add_polynomial(line, chord - 1, chord + 1, t, (1 - line->mildness) * (1 - later), away);
  if (later > 0)
    add_polynomial(line, chord, chord + 2, t, (1 - line->mildness) * later, away);
  mf_copy3(x, line->points[0]);
  mf_add3(x, 1, away);
}

// Slides the nodes along all lines of one direction, whose points lie `stride` apart.
static void slide(int order, int count, int stride, double (*points)[3]) {
  for (int first = 0; first < count; first++) {
    if (first / stride % (order + 1) != 0)
      continue;
    grid_line line = {.order = order};
    for (int i = 0; i <= order; i++)
      mf_copy3(line.points[i], points[first + i * stride]);
    if (choose_parameters(&line))
      for (int i = 1; i < order; i++)
        evaluate(&line, (double)i / order, points[first + i * stride]);
  }
}

// The result is the mean over all sequences of the directions, as neighbours number them otherwise.
void mf_resample_patch(int dimension, int order, double (*points)[3]) {
  static const int sequences[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                      {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
  const int row = order + 1, strides[4] = {1, row, row * row, row * row * row};
  const int count = strides[dimension], sequence_count = dimension == 3 ? 6 : 2;
  double shifts[MF_MAX_LATTICE_NODES][3] = {{0}}, slid[MF_MAX_LATTICE_NODES][3];
  for (int s = 0; s < sequence_count; s++) {
    memcpy(slid, points, count * sizeof *slid);
    for (int d = 0; d < dimension; d++)
      slide(order, count, strides[sequences[s][d]], slid);
    for (int n = 0; n < count; n++)
      for (int k = 0; k < 3; k++)
        shifts[n][k] += slid[n][k] - points[n][k];
  }
  for (int n = 0; n < count; n++)
    mf_add3(points[n], 1.0 / sequence_count, shifts[n]);
}
