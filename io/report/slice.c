#include "io/report/slice.h"

#include <math.h>

// Where the plane cuts a cell: corners in order, each with two coordinates and the value.
typedef struct {
  int count;
  double corners[4][3];
} polygon;

typedef struct {
  const mf_slice *slice;
  const mf_snapshot *snapshot;
  const double *values;
} scene;

static void add_corner(polygon *cut, scene in, mf_global a, mf_global b) {
  const double *along = in.snapshot->coordinates[in.slice->normal];
  const double share = a == b ? 0 : (in.slice->level - along[a]) / (along[b] - along[a]);
  const double *arrays[3] = {in.snapshot->coordinates[in.slice->axes[0]],
                             in.snapshot->coordinates[in.slice->axes[1]], in.values};
  for (int k = 0; k < 3; k++)
    cut->corners[cut->count][k] = arrays[k][a] + share * (arrays[k][b] - arrays[k][a]);
  cut->count++;
}

static polygon cut_cell(scene in, mf_global cell) {
  const mf_global *nodes = in.snapshot->cells + cell * (in.snapshot->dimension + 1);
  polygon cut = {0};
  if (in.snapshot->dimension == 2) {
    for (int i = 0; i < 3; i++)
      add_corner(&cut, in, nodes[i], nodes[i]);
    return cut;
  }
  mf_global sides[2][4];
  int counts[2] = {0};
  for (int i = 0; i < 4; i++) {
    const bool above = in.snapshot->coordinates[in.slice->normal][nodes[i]] > in.slice->level;
    sides[above][counts[above]++] = nodes[i];
  }
  for (int i = 0; i < counts[0]; i++)
    for (int j = 0; j < counts[1]; j++)
      add_corner(&cut, in, sides[0][i], sides[1][i % 2 ? counts[1] - 1 - j : j]);
  return cut;
}

static double variation(const polygon *cut) {
  double most = 0;
  for (int i = 1; i < cut->count; i++)
    most = fmax(most, fabs(cut->corners[i][2] - cut->corners[0][2]));
  return most;
}

static mf_slice whole_plane(const double low[3], const double high[3], int normal, double level) {
  mf_slice slice = {.normal = normal, .level = level, .axes = {normal == 0, normal == 2 ? 1 : 2}};
  const int across = slice.axes[0], up = slice.axes[1];
  if (high[up] - low[up] > 1.5 * (high[across] - low[across]) && normal != 2) {
    slice.axes[0] = up;
    slice.axes[1] = across;
  }
  for (int k = 0; k < 2; k++) {
    slice.low[k] = low[slice.axes[k]];
    slice.high[k] = high[slice.axes[k]];
  }
  return slice;
}

static double total_variation(scene in) {
  double total = 0;
  for (mf_global cell = 0; cell < in.snapshot->cell_count; cell++) {
    const polygon cut = cut_cell(in, cell);
    total += variation(&cut);
  }
  return total;
}

// A plane of symmetry is a boundary, or else most likely at 0 or in the middle.
static mf_slice choose_plane(const mf_snapshot *snapshot, const double *values) {
  double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
  for (int k = 0; k < snapshot->dimension; k++)
    for (mf_global i = 0; i < snapshot->node_count; i++) {
      low[k] = fmin(low[k], snapshot->coordinates[k][i]);
      high[k] = fmax(high[k], snapshot->coordinates[k][i]);
    }
  mf_slice best = whole_plane(low, high, 2, 0);
  double most = -1;
  for (int normal = 2; snapshot->dimension == 3 && normal >= 0; normal--) {
    const double nudge = 1e-7 * (high[normal] - low[normal]);
    const double levels[] = {(low[normal] + high[normal]) / 2 + nudge, nudge, low[normal] + nudge,
                             high[normal] - nudge};
    for (size_t i = 0; i < sizeof levels / sizeof *levels; i++) {
      const mf_slice slice = whole_plane(low, high, normal, levels[i]);
      const double total = total_variation((scene){&slice, snapshot, values});
      if (most < 0 || total > 1.2 * most + 1e-9 * fabs(values[0]) * (double)snapshot->cell_count) {
        best = slice;
        most = total;
      }
    }
  }
  return best;
}

// The bounds along one axis of the picture that leave out 4% of the variation on either side.
static void find_bulk(scene in, int k, double bounds[2]) {
  enum { bins = 4096 };
  const double low = in.slice->low[k], span = in.slice->high[k] - low;
  double sums[bins] = {0}, total = 0;
  for (mf_global cell = 0; cell < in.snapshot->cell_count; cell++) {
    const polygon cut = cut_cell(in, cell);
    sums[(int)fmin(fmax(bins * (cut.corners[0][k] - low) / span, 0), bins - 1)] += variation(&cut);
    total += variation(&cut);
  }
  int first = 0, last = bins - 1;
  for (double sum = 0; first < last && (sum += sums[first]) < 0.04 * total;)
    first++;
  for (double sum = 0; last > first && (sum += sums[last]) < 0.04 * total;)
    last--;
  bounds[0] = low + span * first / bins;
  bounds[1] = low + span * (last + 1) / bins;
}

mf_slice mf_slice_choose(const mf_snapshot *snapshot, const double *values) {
  enum { most_width = 1000, most_height = 620 };
  mf_slice slice = choose_plane(snapshot, values);
  double bulk[2][2], spans[2];
  for (int k = 0; k < 2; k++)
    find_bulk((scene){&slice, snapshot, values}, k, bulk[k]);
  const double reach = 0.85 * fmax(bulk[0][1] - bulk[0][0], 1.6 * (bulk[1][1] - bulk[1][0]));
  const bool zoom =
      reach < 0.25 * fmin(slice.high[0] - slice.low[0], 2 * (slice.high[1] - slice.low[1]));
  for (int k = 0; k < 2; k++) {
    const double middle = (bulk[k][0] + bulk[k][1]) / 2, half = k ? reach / 1.6 : reach;
    slice.low[k] = zoom ? fmax(slice.low[k], middle - half) : slice.low[k];
    slice.high[k] = zoom ? fmin(slice.high[k], middle + half) : slice.high[k];
    spans[k] = slice.high[k] - slice.low[k];
  }
  const double scale = fmin(most_width / spans[0], most_height / spans[1]);
  slice.width = (int)fmin(fmax(round(scale * spans[0]), 16), most_width);
  slice.height = (int)fmin(fmax(round(scale * spans[1]), 16), most_height);
  return slice;
}

// The corners are in pixels, whose centres have whole coordinates.
static void fill_triangle(const mf_slice *slice, const double *a, const double *b, const double *c,
                          double *pixels) {
  const double area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
  const double least = fmin(a[2], fmin(b[2], c[2])), most = fmax(a[2], fmax(b[2], c[2]));
  int first[2], last[2];
  for (int k = 0; k < 2; k++) {
    const double size = k ? slice->height : slice->width;
    first[k] = (int)fmin(fmax(ceil(fmin(a[k], fmin(b[k], c[k])) - 1e-6), 0), size);
    last[k] = (int)fmin(fmax(floor(fmax(a[k], fmax(b[k], c[k])) + 1e-6), -1), size - 1);
  }
  for (int y = first[1]; y <= last[1]; y++)
    for (int x = first[0]; x <= last[0]; x++) {
      const double s = ((x - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (y - a[1])) / area;
      const double t = ((b[0] - a[0]) * (y - a[1]) - (x - a[0]) * (b[1] - a[1])) / area;
      // Neighbours of different m part slightly on a curved face: a gap is filled, but only that.
      const double outside = fmax(fmax(-s, -t), s + t - 1);
      double *pixel = &pixels[y * slice->width + x];
      if (isfinite(s + t) && (outside < 1e-9 || (outside < 0.03 && isnan(*pixel))))
        *pixel = fmin(fmax(a[2] + s * (b[2] - a[2]) + t * (c[2] - a[2]), least), most);
    }
}

void mf_slice_paint(const mf_slice *slice, const mf_snapshot *snapshot, const double *values,
                    double *work, uint8_t *colours, double range[2]) {
  const int count = slice->width * slice->height;
  for (int i = 0; i < count; i++)
    work[i] = NAN;
  for (mf_global cell = 0; cell < snapshot->cell_count; cell++) {
    polygon cut = cut_cell((scene){slice, snapshot, values}, cell);
    for (int i = 0; i < cut.count; i++) {
      double *at = cut.corners[i];
      at[0] = slice->width * (at[0] - slice->low[0]) / (slice->high[0] - slice->low[0]) - 0.5;
      at[1] = slice->height * (slice->high[1] - at[1]) / (slice->high[1] - slice->low[1]) - 0.5;
    }
    for (int i = 2; i < cut.count; i++)
      fill_triangle(slice, cut.corners[0], cut.corners[i - 1], cut.corners[i], work);
  }
  range[0] = range[1] = NAN;
  for (int i = 0; i < count; i++) {
    range[0] = fmin(range[0], work[i]);
    range[1] = fmax(range[1], work[i]);
  }
  const double span = fmax(range[1] - range[0], 1e-10 * fabs(range[1]));
  for (int i = 0; i < count; i++)
    colours[i] = isnan(work[i]) ? 0 : (uint8_t)(1.5 + 254 * fmax((work[i] - range[0]) / span, 0));
}
