#include "components/element/lattice.h"

#include <stdbool.h>

int mf_lattice_size(int dimension, int order) {
  int size = 1;
  for (int d = 1; d <= dimension; d++)
    size = size * (order + d) / d;
  return size;
}

int mf_lattice_index(int dimension, int order, mf_node node) {
  int index = 0;
  for (int d = dimension; d > 0; d--) {
    index += mf_lattice_size(d, order) - mf_lattice_size(d, order - node.at[d]);
    order -= node.at[d];
  }
  return index;
}

void mf_lattice_nodes(int dimension, int order, mf_node *nodes) {
  for (int k = 0; k <= (dimension > 2 ? order : 0); k++)
    for (int j = 0; j <= (dimension > 1 ? order - k : 0); j++)
      for (int i = 0; i <= order - j - k; i++)
        *nodes++ = (mf_node){{order - i - j - k, i, j, k}};
}

int mf_lattice_cell_count(int dimension, int order) {
  int count = 1;
  for (int d = 0; d < dimension; d++)
    count *= order;
  return count;
}

// Walks from a corner of a unit cube along each axis in turn. The whole simplex is
// order >= x[0] >= x[1] >= x[2] >= 0; false if the walk leaves it.
static bool walk(int dimension, int order, int cube, const int axes[3], mf_cell *cell) {
  int x[3] = {0};
  for (int d = 0; d < dimension; d++, cube /= order)
    x[d] = cube % order;
  for (int corner = 0; corner <= dimension; corner++) {
    if (x[0] < x[1] || x[1] < x[2])
      return false;
    cell->corners[corner] = (mf_node){{order - x[0], x[0] - x[1], x[1] - x[2], x[2]}};
    if (corner < dimension)
      x[axes[corner]]++;
  }
  return true;
}

void mf_lattice_cells(int dimension, int order, mf_cell *cells) {
  // Even and odd alternate, and the first d! of them move only the first d axes.
  static const int axes[6][3] = {{0, 1, 2}, {1, 0, 2}, {1, 2, 0}, {2, 1, 0}, {2, 0, 1}, {0, 2, 1}};
  const int walks = dimension == 3 ? 6 : dimension;
  for (int cube = 0; cube < mf_lattice_cell_count(dimension, order); cube++)
    for (int w = 0; w < walks; w++) {
      mf_cell cell = {0};
      if (!walk(dimension, order, cube, axes[w], &cell))
        continue;
      *cells = cell;
      if (w % 2) {
        cells->corners[0] = cell.corners[1];
        cells->corners[1] = cell.corners[0];
      }
      cells++;
    }
}

mf_node mf_lattice_from_side(int side, mf_node node) {
  mf_node inside = {{0}};
  for (int i = 0; i < 3; i++)
    inside.at[i + (i >= side)] = node.at[i];
  return inside;
}
