#include "components/mesh/lattice_cell.h"

#include <float.h>

#include "components/mesh/vector.h"

// Meshers place the nodes of a straight edge by iteration, to about this part of its length.
static const double mesher_precision = 1e-8;

// Each coordinate has its own round-off: a thin cell near y = 0 is known well in y at any x.
bool mf_node_is_off(const double node[3], const double straight[3], const double *ends[2],
                    double precision) {
  const double slack = mesher_precision * mf_distance3(ends[0], ends[1]);
  bool off = false;
  for (int k = 0; k < 3; k++)
    off |= fabs(node[k] - straight[k]) >
           slack + 2 * fmax(precision, DBL_EPSILON) * (fabs(ends[0][k]) + fabs(ends[1][k]));
  return off;
}

// ---- The lattice

// How many steps of the lattice a place is from each side. Returns the count of sides.
static int side_distances(mf_shape shape, int order, const double place[3], double distances[6]) {
  const double i = place[0], j = place[1], k = place[2], n = order;
  const double all[][6] = {
      [MF_TRIANGLE] = {i, j, n - i - j},           [MF_QUADRILATERAL] = {i, j, n - i, n - j},
      [MF_TETRAHEDRON] = {i, j, k, n - i - j - k}, [MF_PYRAMID] = {i, j, k, n - i - k, n - j - k},
      [MF_WEDGE] = {i, j, k, n - i - j, n - k},    [MF_HEXAHEDRON] = {i, j, k, n - i, n - j, n - k},
  };
  for (int s = 0; s < 6; s++)
    distances[s] = all[shape][s];
  return mf_shape_topology(shape)->side_count;
}

// Silvester's product: 1 at the node, and 0 on each layer of nodes between it and a side.
static double lagrange(mf_shape shape, int order, const int node[3], const double place[3]) {
  double own[6], here[6], product = 1;
  side_distances(shape, order, (double[3]){node[0], node[1], node[2]}, own);
  for (int s = side_distances(shape, order, place, here); s-- > 0;)
    for (int m = 0; m < (int)own[s]; m++)
      product *= (here[s] - m) / (m + 1);
  return product;
}

// In a pyramid the place must be that of a node.
static void find_position(const mf_lattice_cell *cell, const double place[3], double x[3]) {
  const int nearest[3] = {(int)lround(place[0]), (int)lround(place[1]), (int)lround(place[2])};
  if (place[0] == nearest[0] && place[1] == nearest[1] && place[2] == nearest[2]) {
    mf_copy3(x, cell->nodes[mf_shape_lattice_index(cell->shape, cell->order, nearest)]);
    return;
  }
  int places[MF_MAX_LATTICE_NODES][3];
  double sum[3] = {0};
  for (int n = mf_shape_lattice(cell->shape, cell->order, places); n-- > 0;) {
    double away[3];
    mf_subtract3(cell->nodes[n], cell->nodes[0], away);
    mf_add3(sum, lagrange(cell->shape, cell->order, places[n], place), away);
  }
  for (int k = 0; k < 3; k++)
    x[k] = cell->nodes[0][k] + sum[k];
}

static const double *corner_position(const mf_lattice_cell *cell, int corner) {
  const int *at = mf_shape_topology(cell->shape)->places[corner], n = cell->order;
  return cell
      ->nodes[mf_shape_lattice_index(cell->shape, n, (int[3]){n * at[0], n * at[1], n * at[2]})];
}

// The weights of the corners in the multilinear map. Returns the corners that have any, as bits.
static unsigned corner_weights(const mf_lattice_cell *cell, const double place[3],
                               double weights[MF_MAX_CORNERS]) {
  const mf_topology *topology = mf_shape_topology(cell->shape);
  const double unit[3] = {place[0] / cell->order, place[1] / cell->order, place[2] / cell->order};
  unsigned corners = 0;
  for (int c = 0; c < topology->corner_count; c++) {
    weights[c] = lagrange(cell->shape, 1, topology->places[c], unit);
    if (cell->shape == MF_PYRAMID && c < 4 && unit[2] < 1)
      weights[c] /= 1 - unit[2];
    corners |= (unsigned)(weights[c] > 1e-9) << c;
  }
  return corners;
}

// ---- Curved and straight parts

// Whether the edge or side of these corners, or an edge of it, is curved.
static bool is_curved(const mf_lattice_cell *cell, unsigned corners) {
  for (int i = 0; i < cell->curved_count; i++)
    if ((cell->curved[i] & ~corners) == 0)
      return true;
  return false;
}

static void note_if_curved(mf_lattice_cell *cell, int node, const int place[3], double precision) {
  double weights[MF_MAX_CORNERS], straight[3] = {0};
  const unsigned corners = corner_weights(cell, (double[3]){place[0], place[1], place[2]}, weights);
  if (is_curved(cell, corners))
    return;
  const double *first = corner_position(cell, __builtin_ctz(corners)), *ends[2] = {first, first};
  for (int c = 0; corners >> c; c++) {
    if (!(corners & 1U << c))
      continue;
    const double *corner = corner_position(cell, c);
    for (int k = 0; k < 3; k++)
      straight[k] += weights[c] * (corner[k] - first[k]);
    if (mf_distance3(first, corner) > mf_distance3(first, ends[1]))
      ends[1] = corner;
  }
  mf_add3(straight, 1, first);
  if (mf_node_is_off(cell->nodes[node], straight, ends, precision))
    cell->curved[cell->curved_count++] = corners;
}

void mf_lattice_cell_load(mf_lattice_cell *cell, const mf_grid *grid, mf_global index,
                          const double (*positions)[3]) {
  const mf_grid_cell *item = &grid->cells[index];
  const mf_topology *topology = mf_shape_topology(item->shape);
  const int corner_count = topology->corner_count;
  const mf_global *corners = grid->connectivity + item->first, *nodes = corners + corner_count;
  int places[MF_MAX_LATTICE_NODES][3];
  cell->shape = item->shape;
  cell->order = item->order;
  cell->count = mf_shape_lattice(item->shape, item->order, places);
  cell->curved_count = 0;
  for (int c = 0; c < corner_count; c++)
    for (int k = 0; k < 3; k++) {
      cell->collapsed[c][k] = false;
      for (int other = 0; other < corner_count; other++)
        cell->collapsed[c][k] |=
            corners[other] == corners[c] && topology->places[other][k] != topology->places[c][k];
    }
  for (int n = 0; n < cell->count; n++)
    mf_copy3(cell->nodes[n], positions[nodes[n]]);
  for (int n = 0; n < cell->count; n++)
    note_if_curved(cell, n, places[n], grid->precision);
}

// ---- Simplices

// The place in the lattice of a point of the simplex. Along the axis of a collapsed edge its corner
// is everywhere, and the other corners alone decide, as they do the angle in polar coordinates.
static void find_place(const mf_lattice_cell *cell, const int corners[4], mf_powers powers,
                       double place[3]) {
  const int(*places)[3] = mf_shape_topology(cell->shape)->places;
  for (int k = 0; k < 3; k++) {
    int sum = 0, total = 0;
    for (int b = 0; b < 4; b++)
      if (powers.at[b] > 0 && !cell->collapsed[corners[b]][k]) {
        sum += powers.at[b] * places[corners[b]][k];
        total += powers.at[b];
      }
    place[k] = total > 0 ? (double)(cell->order * sum) / total : 0;
  }
}

void mf_lattice_cell_offsets(const mf_lattice_cell *cell, const int corners[4],
                             const mf_interpolation *table, double (*offsets)[3]) {
  double values[MF_MAX_CONTROL_POINTS][3] = {{0}};
  bool curved[MF_MAX_CONTROL_POINTS] = {0};
  const double *points[4] = {0};
  for (int b = 0; b <= table->dimension; b++)
    points[b] = corner_position(cell, corners[b]);
  for (int i = 0; i < table->count; i++) {
    if (mf_powers_support(table->powers[i]) == 1)
      continue;
    double place[3], x[3], weights[MF_MAX_CORNERS];
    find_place(cell, corners, table->powers[i], place);
    find_position(cell, place, x);
    for (int b = 0; b <= table->dimension; b++)
      for (int k = 0; k < 3; k++)
        values[i][k] += (x[k] - points[b][k]) * table->powers[i].at[b] / table->degree;
    curved[i] = is_curved(cell, corner_weights(cell, place, weights));
  }
  mf_interpolation_apply(table, (const double(*)[3])values, offsets);
  for (int i = 0; i < table->count; i++)
    if (!curved[i])
      offsets[i][0] = offsets[i][1] = offsets[i][2] = 0;
}
