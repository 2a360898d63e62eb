#include "components/mesh/split.h"

#include <string.h>

#include "components/mesh/vector.h"

// Twice the pieces are worth having only if the worst of them is this much better.
static const double centre_gain = 10;

// No direction that a mesh is likely to have is at right angles to this one. It is positive, so a
// box along the axes is cut into Kuhn's tetrahedra.
double mf_split_height(const double position[3]) {
  return mf_dot3(position, (double[3]){0.7548776662466927, 0.5698402909980532, 0.3247179572447460});
}

static bool is_simplex(const mf_topology *topology) {
  return topology->corner_count == topology->dimension + 1;
}

static int place_in(const int side[4], int corner) {
  for (int i = 0; i < 4; i++)
    if (side[i] == corner)
      return i;
  return -1;
}

static int corners_in(const int side[4]) {
  int count = 1;
  while (count < 4 && side[count] >= 0)
    count++;
  return count;
}

// ---- The shape of a cell of second order

// The weight of the corners over which an edge's offset fades out like a parabola: its own ends,
// and the third corner of a triangular side at it.
static double edge_support(const mf_topology *topology, const int ends[2], const double *weights) {
  double support = weights[ends[0]] + weights[ends[1]];
  for (int s = 0; s < topology->side_count; s++) {
    const int *side = topology->sides[s];
    if (corners_in(side) == 3 && place_in(side, ends[0]) >= 0 && place_in(side, ends[1]) >= 0)
      support += weights[side[0] + side[1] + side[2] - ends[0] - ends[1]];
  }
  return support;
}

// The point that has these weights in the multilinear map of the corners, moved by the transfinite
// blend of the edges and sides. On a side that is the side's own quadratic map.
static void evaluate(const mf_splitter *splitter, const double *weights, double x[3]) {
  const mf_topology *topology = splitter->topology;
  x[0] = x[1] = x[2] = 0;
  for (int i = 0; i < topology->corner_count; i++)
    mf_add3(x, weights[i], splitter->points[i]);
  for (int e = 0; splitter->curved && e < topology->edge_count; e++) {
    const int *ends = topology->edges[e];
    const double product = weights[ends[0]] * weights[ends[1]];
    if (product > 0)
      mf_add3(x, 4 * product / edge_support(topology, ends, weights), splitter->edge_offsets[e]);
  }
  for (int s = 0; splitter->curved && s < topology->side_count; s++) {
    const int *c = topology->sides[s];
    if (c[3] < 0 || weights[c[0]] * weights[c[2]] == 0)
      continue;
    const double support = weights[c[0]] + weights[c[1]] + weights[c[2]] + weights[c[3]];
    mf_add3(x, 16 * weights[c[0]] * weights[c[2]] / support, splitter->bulges[s]);
  }
}

static void side_middle(const mf_splitter *splitter, int side, double x[3]) {
  double weights[MF_MAX_CORNERS] = {0};
  for (int i = 0; i < 4; i++)
    weights[splitter->topology->sides[side][i]] = 0.25;
  evaluate(splitter, weights, x);
}

// Halfway from a corner to the centre, a corner weighs a third as much for each edge further away.
static void spoke_middle(const mf_splitter *splitter, int corner, double x[3]) {
  const mf_topology *topology = splitter->topology;
  double weights[MF_MAX_CORNERS] = {0}, sum = 0;
  weights[corner] = 1;
  for (int sweep = 0; sweep < 3; sweep++)
    for (int e = 0; e < topology->edge_count; e++)
      for (int end = 0; end < 2; end++) {
        double *weight = &weights[topology->edges[e][end]];
        *weight = fmax(*weight, weights[topology->edges[e][1 - end]] / 3);
      }
  for (int i = 0; i < topology->corner_count; i++)
    sum += weights[i];
  for (int i = 0; i < topology->corner_count; i++)
    weights[i] /= sum;
  evaluate(splitter, weights, x);
}

static bool side_is_curved(const mf_splitter *splitter, int s) {
  const mf_topology *topology = splitter->topology;
  bool curved = !mf_is_zero3(splitter->bulges[s]);
  for (int e = 0; e < topology->edge_count; e++)
    if (place_in(topology->sides[s], topology->edges[e][0]) >= 0 &&
        place_in(topology->sides[s], topology->edges[e][1]) >= 0)
      curved |= !mf_is_zero3(splitter->edge_offsets[e]);
  return curved;
}

// The middle of a line between two points that is no edge. False if the line is straight.
static bool inner_middle(const mf_splitter *splitter, int a, int b, double x[3]) {
  if (a == MF_CENTRE || b == MF_CENTRE) {
    spoke_middle(splitter, a + b - MF_CENTRE, x);
    return true;
  }
  for (int s = 0; s < splitter->topology->side_count; s++)
    if (corners_in(splitter->sides[s]) == 4 && place_in(splitter->sides[s], a) >= 0 &&
        place_in(splitter->sides[s], b) >= 0) {
      side_middle(splitter, s, x);
      return side_is_curved(splitter, s);
    }
  mf_copy3(x, splitter->points[MF_CENTRE]);
  return true;
}

static void find_middle_offset(const mf_splitter *splitter, int a, int b, double offset[3]) {
  for (int e = 0; e < splitter->topology->edge_count; e++) {
    const int from = splitter->alias[splitter->topology->edges[e][0]];
    const int to = splitter->alias[splitter->topology->edges[e][1]];
    if ((from == a && to == b) || (from == b && to == a)) {
      mf_copy3(offset, splitter->edge_offsets[e]);
      return;
    }
  }
  double middle[3];
  const bool curved = inner_middle(splitter, a, b, middle);
  for (int k = 0; k < 3; k++)
    offset[k] = curved ? middle[k] - (splitter->points[a][k] + splitter->points[b][k]) / 2 : 0;
}

// The quadratic simplex through the middles of its edges.
static void find_quadratic_offsets(const mf_splitter *splitter, mf_piece piece,
                                   double (*offsets)[3]) {
  const mf_interpolation *table = splitter->table;
  double values[MF_MAX_CONTROL_POINTS][3] = {{0}};
  for (int e = 0; e < mf_simplex_edge_count(table->dimension); e++) {
    const int a = mf_mesh_edges[e][0], b = mf_mesh_edges[e][1];
    double middle[3];
    find_middle_offset(splitter, piece.points[a], piece.points[b], middle);
    for (int i = 0; i < table->count; i++)
      mf_add3(values[i],
              4.0 * table->powers[i].at[a] * table->powers[i].at[b] /
                  (table->degree * table->degree),
              middle);
  }
  mf_interpolation_apply(table, (const double(*)[3])values, offsets);
}

mf_simplex mf_splitter_simplex(const mf_splitter *splitter, mf_piece piece,
                               double offsets[MF_MAX_CONTROL_POINTS][3]) {
  mf_simplex simplex = {.dimension = splitter->topology->dimension,
                        .order = splitter->table->degree};
  for (int i = 0; i <= simplex.dimension; i++)
    mf_copy3(simplex.corners[i], splitter->points[piece.points[i]]);
  if (!splitter->curved)
    return simplex;
  if (splitter->lattice.order > 0)
    mf_lattice_cell_offsets(&splitter->lattice, piece.points, splitter->table, offsets);
  else
    find_quadratic_offsets(splitter, piece, offsets);
  simplex.offsets = (const double(*)[3])offsets;
  return simplex;
}

// ---- Loading

static void load_corners(mf_splitter *splitter, const mf_global *nodes) {
  const mf_topology *topology = splitter->topology;
  for (int i = 0; i < topology->corner_count; i++) {
    splitter->alias[i] = 0;
    while (nodes[splitter->alias[i]] != nodes[i])
      splitter->alias[i]++;
  }
  memset(splitter->sides, -1, sizeof splitter->sides);
  for (int s = 0; s < topology->side_count; s++)
    for (int i = 0, count = 0; i < corners_in(topology->sides[s]); i++)
      if (place_in(splitter->sides[s], splitter->alias[topology->sides[s][i]]) < 0)
        splitter->sides[s][count++] = splitter->alias[topology->sides[s][i]];
}

// How far a node lies from where it would lie on a straight line, unless that is round-off.
static bool measure_offset(const double node[3], const double straight[3], const double *ends[2],
                           double precision, double offset[3]) {
  const bool off = mf_node_is_off(node, straight, ends, precision);
  mf_subtract3(node, off ? straight : node, offset);
  return off;
}

static void load_curvature(mf_splitter *splitter, const mf_grid *grid, const mf_grid_cell *cell,
                           const double (*positions)[3]) {
  const mf_topology *topology = splitter->topology;
  const mf_global *nodes = grid->connectivity + cell->first;
  const double precision = grid->precision;
  double straight[3];
  memset(splitter->bulges, 0, sizeof splitter->bulges);
  for (int e = 0; e < topology->edge_count; e++) {
    const double *ends[2] = {splitter->points[topology->edges[e][0]],
                             splitter->points[topology->edges[e][1]]};
    for (int k = 0; k < 3; k++)
      straight[k] = (ends[0][k] + ends[1][k]) / 2;
    splitter->curved |= measure_offset(positions[nodes[topology->corner_count + e]], straight, ends,
                                       precision, splitter->edge_offsets[e]);
  }
  for (int s = 0; s < topology->side_count; s++) {
    const int node = mf_shape_side_node(cell->shape, cell->node_count, s);
    if (node < 0 || corners_in(splitter->sides[s]) < 4)
      continue;
    const double *ends[2] = {splitter->points[topology->sides[s][0]],
                             splitter->points[topology->sides[s][2]]};
    side_middle(splitter, s, straight);
    splitter->curved |=
        measure_offset(positions[nodes[node]], straight, ends, precision, splitter->bulges[s]);
  }
}

void mf_splitter_load(mf_splitter *splitter, const mf_grid *grid, mf_global cell,
                      const double (*positions)[3], const double *heights,
                      const mf_interpolation *table) {
  const mf_grid_cell *item = &grid->cells[cell];
  const mf_topology *topology = mf_shape_topology(item->shape);
  const mf_global *nodes = grid->connectivity + item->first;
  double weights[MF_MAX_CORNERS] = {0};
  splitter->topology = topology;
  splitter->table = table;
  splitter->curved = false;
  splitter->lattice.order = 0;
  load_corners(splitter, nodes);
  for (int i = 0; i < topology->corner_count; i++) {
    mf_copy3(splitter->points[i], positions[nodes[i]]);
    splitter->heights[i] = heights[nodes[i]];
    weights[i] = 1.0 / topology->corner_count;
  }
  if (item->order == 0 && item->node_count >= topology->corner_count + topology->edge_count)
    load_curvature(splitter, grid, item, positions);
  evaluate(splitter, weights, splitter->points[MF_CENTRE]);
  splitter->heights[MF_CENTRE] = mf_split_height(splitter->points[MF_CENTRE]);
  if (item->order > 0) {
    mf_lattice_cell_load(&splitter->lattice, grid, cell, positions);
    splitter->curved = splitter->lattice.curved_count > 0;
  }
}

// ---- Cutting

// Equal heights are all but impossible, and then the position decides alike for both cells.
static bool is_lower(const mf_splitter *splitter, int a, int b) {
  if (splitter->heights[a] != splitter->heights[b])
    return splitter->heights[a] < splitter->heights[b];
  int k = 0;
  while (k < 2 && splitter->points[a][k] == splitter->points[b][k])
    k++;
  return splitter->points[a][k] < splitter->points[b][k];
}

static int lowest_place(const mf_splitter *splitter, const int side[4]) {
  int lowest = 0;
  for (int i = 1; i < corners_in(side); i++)
    if (is_lower(splitter, side[i], side[lowest]))
      lowest = i;
  return lowest;
}

static void swap_points(mf_piece *piece, int i, int j) {
  const int point = piece->points[i];
  piece->points[i] = piece->points[j];
  piece->points[j] = point;
}

// In order of height the pieces of a box are Kuhn's paths, whose sub-elements are all alike.
// Returns whether that has changed the piece's handedness.
static bool sort_by_height(const mf_splitter *splitter, mf_piece *piece) {
  bool odd = false;
  const int count = splitter->topology->dimension == 3 ? 4 : 3;
  for (int i = 1; i < count; i++)
    for (int j = i; j > 0 && is_lower(splitter, piece->points[j], piece->points[j - 1]); j--) {
      swap_points(piece, j, j - 1);
      odd = !odd;
    }
  return odd;
}

int mf_splitter_cut(const mf_splitter *splitter, mf_cut cut, mf_piece pieces[MF_MAX_PIECES]) {
  const mf_topology *topology = splitter->topology;
  // Vertices 0 and 2 change places to turn a piece round: that keeps edges 0-2 and 1-3.
  if (is_simplex(topology)) {
    pieces[0] = cut.turned ? (mf_piece){{2, 1, 0, 3}} : (mf_piece){{0, 1, 2, 3}};
    return 1;
  }
  int count = 0;
  for (int s = 0; s < topology->side_count; s++) {
    const int *side = splitter->sides[s];
    const int corners = corners_in(side);
    if (corners < topology->dimension || place_in(side, cut.apex) >= 0)
      continue;
    const int from = corners == 4 ? lowest_place(splitter, side) : 0;
    for (int i = 0; i <= corners - topology->dimension; i++) {
      mf_piece piece = {
          {cut.apex, side[from], side[(from + i + 1) % corners], side[(from + i + 2) % corners]}};
      if (sort_by_height(splitter, &piece) != cut.turned)
        swap_points(&piece, 0, 2);
      pieces[count++] = piece;
    }
  }
  return count;
}

// The cones cut the sides at the apex through the apex, which must be as the neighbours cut them.
static bool can_be_apex(const mf_splitter *splitter, int corner) {
  for (int s = 0; s < splitter->topology->side_count; s++) {
    const int *side = splitter->sides[s];
    const int place = place_in(side, corner);
    if (place >= 0 && corners_in(side) == 4 && (place + lowest_place(splitter, side)) % 2 != 0)
      return false;
  }
  return splitter->alias[corner] == corner;
}

// A lattice has no node at its centre in general.
static bool can_be_centred(const mf_splitter *splitter) {
  return !splitter->curved || splitter->lattice.order == 0;
}

static double signed_volume(const mf_splitter *splitter, int apex) {
  mf_piece pieces[MF_MAX_PIECES];
  double volume = 0, offsets[MF_MAX_CONTROL_POINTS][3];
  for (int i = mf_splitter_cut(splitter, (mf_cut){.apex = apex}, pieces); i-- > 0;) {
    const mf_simplex simplex = mf_splitter_simplex(splitter, pieces[i], offsets);
    volume += mf_simplex_volume(&simplex);
  }
  return volume;
}

static double worst_quality(const mf_splitter *splitter, mf_cut cut) {
  mf_piece pieces[MF_MAX_PIECES];
  double worst = INFINITY, offsets[MF_MAX_CONTROL_POINTS][3];
  for (int i = mf_splitter_cut(splitter, cut, pieces); i-- > 0;) {
    const mf_simplex simplex = mf_splitter_simplex(splitter, pieces[i], offsets);
    worst = fmin(worst, mf_simplex_quality(&simplex));
  }
  return isinf(worst) ? -1 : worst;
}

// A thin cell that is inverted in part may have a volume of either sign. Its corners decide then.
static bool is_left_handed(const mf_splitter *splitter, int lowest) {
  const bool turned = signed_volume(splitter, can_be_centred(splitter) ? MF_CENTRE : lowest) < 0;
  if (!splitter->curved)
    return turned;
  mf_splitter straight = *splitter;
  straight.curved = false;
  if (turned == (signed_volume(&straight, lowest) < 0))
    return turned;
  bool sound = can_be_centred(splitter) &&
               worst_quality(splitter, (mf_cut){.apex = MF_CENTRE, .turned = turned}) > 0;
  for (int i = 0; i < splitter->topology->corner_count; i++)
    sound |= can_be_apex(splitter, i) &&
             worst_quality(splitter, (mf_cut){.apex = i, .turned = turned}) > 0;
  return sound ? turned : !turned;
}

mf_cut mf_splitter_choose(const mf_splitter *splitter) {
  int lowest = 0;
  for (int i = 1; i < splitter->topology->corner_count; i++)
    if (is_lower(splitter, i, lowest))
      lowest = i;
  const bool turned = is_left_handed(splitter, lowest);
  if (is_simplex(splitter->topology))
    return (mf_cut){.turned = turned};
  mf_cut best = {.apex = lowest, .turned = turned};
  double quality = worst_quality(splitter, best);
  for (int i = 0; i < splitter->topology->corner_count; i++) {
    if (i == lowest || !can_be_apex(splitter, i))
      continue;
    const double other = worst_quality(splitter, (mf_cut){.apex = i, .turned = turned});
    if (other > quality + 1e-3 * fabs(quality)) { // so that round-off never decides
      best.apex = i;
      quality = other;
    }
  }
  best.spoilt = quality < 0;
  if (!can_be_centred(splitter))
    return best;
  const mf_cut centred = {.apex = MF_CENTRE, .turned = turned};
  return worst_quality(splitter, centred) > centre_gain * fmax(quality, 0) ? centred : best;
}
